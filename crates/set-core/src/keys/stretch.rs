//! Keys that are held in words, singly or as runs.

use crate::Run;
use alloc::vec::Vec;
use core::ops::Range;
use spillover::cpu::accelerated;

/// One unpacked chunk of a spool. Indices count from its first key.
#[derive(Debug, Default)]
pub(super) struct Stretch {
    /// The keys, or the first key of each maximal run.
    pub firsts: Vec<u64>,
    /// Nothing if those are the keys. Otherwise the keys before each run, and then the number of all.
    pub ranks: Vec<u64>,
}

impl Stretch {
    fn run_of(&self, index: u64) -> usize {
        self.ranks.partition_point(|&rank| rank <= index) - 1
    }

    pub fn get(&self, index: u64) -> u64 {
        if self.ranks.is_empty() {
            return self.firsts[index as usize];
        }
        let run = self.run_of(index);
        self.firsts[run] + (index - self.ranks[run])
    }

    /// How many keys are at most `x`.
    pub fn count_up_to(&self, x: u64) -> u64 {
        let begun = self.firsts.partition_point(|&first| first <= x);
        match begun.checked_sub(1).filter(|_| !self.ranks.is_empty()) {
            Some(run) => (self.ranks[run] + (x - self.firsts[run])).min(self.ranks[begun] - 1) + 1,
            None => begun as u64,
        }
    }

    /// How many runs begin after the first key, and not after key `index`.
    pub fn breaks_up_to(&self, index: u64) -> u64 {
        match self.ranks.is_empty() {
            true => breaks(&self.firsts[..=index as usize]),
            false => self.run_of(index) as u64,
        }
    }

    /// Calls `visit` with runs that together are the keys at `indices`, of which there is one or more.
    pub fn for_each_run(&self, indices: Range<u64>, mut visit: impl FnMut(Run)) {
        if self.ranks.is_empty() {
            let keys = &self.firsts[indices.start as usize..indices.end as usize];
            return keys.iter().for_each(|&key| visit(Run::new(key, 1)));
        }
        for run in self.run_of(indices.start)..=self.run_of(indices.end - 1) {
            let (start, end) = (self.ranks[run], self.ranks[run + 1].min(indices.end));
            let skipped = indices.start.saturating_sub(start);
            visit(Run::new(self.firsts[run] + skipped, end - start - skipped));
        }
    }

    /// Appends the keys at `indices`.
    pub fn load(&self, indices: Range<u64>, out: &mut Vec<u64>) {
        if self.ranks.is_empty() {
            out.extend_from_slice(&self.firsts[indices.start as usize..indices.end as usize]);
        } else {
            self.for_each_run(indices, |run| out.extend(run.first..=run.last));
        }
    }
}

/// How many keys do not directly follow the one before.
pub(super) fn breaks(keys: &[u64]) -> u64 {
    let count = || {
        keys.iter().zip(keys.iter().skip(1)).map(|(a, b)| u64::from(b.wrapping_sub(*a) != 1)).sum()
    };
    accelerated(count)
}
