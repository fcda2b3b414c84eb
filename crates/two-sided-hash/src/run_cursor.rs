//! A place among the keys of a set, which moves on a run at a time.

use crate::batches::BATCH_KEYS;
use crate::body::AnyBody;
use crate::embedded::EmbeddedSet;
use crate::layout::Layout;
use alloc::vec::Vec;
use core::fmt;
use set_core::{Run, Side};
use sorted_merge::{Cursor, Searchable};
use spillover::Bits;

/// The smallest batch, for a cursor that keeps seeking far ahead.
const FEWEST_KEYS: u64 = 8;

/// Whatever the bits, its runs ascend strictly, lie in the universe, and have no more keys than the set.
#[derive(Clone)]
pub(crate) struct RunCursor<'a> {
    set: &'a EmbeddedSet,
    bits: Bits<'a>,
    /// Decoded runs, of which the first `taken` are gone.
    runs: Vec<Run>,
    taken: usize,
    /// The rank of the key after them, and the least that it can be.
    next_rank: u64,
    next_key: u64,
    batch: u64,
}

impl<'a> RunCursor<'a> {
    pub fn new((set, bits): (&'a EmbeddedSet, Bits<'a>)) -> Self {
        let batch = BATCH_KEYS.start;
        Self { set, bits, runs: Vec::new(), taken: 0, next_rank: 0, next_key: 0, batch }
    }

    /// Decodes the next batch. It is empty at the end, to which damaged bits lead at once.
    #[cold]
    fn refill(&mut self) {
        let (mut ahead, mut next_key) = (self.total() - self.next_rank, self.next_key);
        self.runs.clear();
        if ahead > 0 {
            self.decode(self.batch.min(ahead));
        }
        let last = self.set.last();
        let is_sound = |run: &&Run| {
            let sound = next_key <= run.first && run.first <= run.last && run.last <= last;
            let sound = sound && run.last - run.first < ahead;
            ahead = if sound && run.last < last { ahead - run.keys() } else { 0 };
            next_key = run.last.wrapping_add(1);
            sound
        };
        let sound = self.runs.iter().take_while(is_sound).count();
        self.runs.truncate(sound);
        self.next_rank = self.total() - if sound > 0 { ahead } else { 0 };
        (self.taken, self.next_key) = (0, next_key);
        self.batch = BATCH_KEYS.end.min(self.batch * 2);
    }

    fn decode(&mut self, count: u64) {
        let Self { set, bits, next_rank: rank, .. } = *self;
        if let AnyBody::Blocked(blocked) = &set.body {
            blocked.read_runs(bits, rank, count, &mut self.runs);
        } else {
            let mut keys = Vec::new();
            set.read(bits, Side::Keys, rank..rank + count, &mut keys);
            Run::group(&keys, &mut self.runs);
        }
        // A batch that is all one run may be the start of a huge one. The next non-key ends that.
        if let [run] = &mut self.runs[..]
            && (FEWEST_KEYS..=count).contains(&run.keys())
        {
            let end = set.select(bits, Side::NonKeys, run.first.wrapping_sub(rank));
            run.last = end.map_or(set.last(), |end| end.wrapping_sub(1));
        }
    }

    /// Drops the decoded keys below `key`, and says whether any are left.
    #[inline(always)]
    fn skip_decoded(&mut self, key: u64) -> bool {
        while let Some(run) = self.runs.get_mut(self.taken) {
            if key <= run.last {
                run.first = run.first.max(key);
                return true;
            }
            self.taken += 1;
        }
        false
    }

    /// Moves on to `key`, which is beyond the decoded keys.
    #[cold]
    fn jump(&mut self, key: u64) {
        if self.next_key < key && self.next_rank < self.total() {
            let rank = self.set.probe(self.bits, key).rank.max(self.next_rank);
            if rank - self.next_rank > FEWEST_KEYS {
                self.batch = FEWEST_KEYS.max(self.batch / 8);
            }
            (self.next_rank, self.next_key) = (rank, key);
        }
    }
}

impl Cursor for RunCursor<'_> {
    type Key = u64;
    type Taken = Run;

    #[inline(always)]
    fn head(&mut self) -> Option<(&u64, u64)> {
        if self.taken == self.runs.len() && self.next_rank < self.total() {
            self.refill();
        }
        self.runs.get(self.taken).map(|run| (&run.first, run.last - run.first + 1))
    }

    #[inline(always)]
    fn take(&mut self, count: u64) -> Option<Run> {
        let run = self.runs.get_mut(self.taken)?;
        let taken = Run { first: run.first, last: run.first + (count - 1) };
        if taken.last == run.last {
            self.taken += 1;
        } else {
            run.first += count;
        }
        Some(taken)
    }

    #[inline(always)]
    fn distance(from: &u64, to: &u64) -> u64 {
        to - from
    }
}

impl Searchable for RunCursor<'_> {
    #[inline(always)]
    fn total(&self) -> u64 {
        self.set.len()
    }

    fn lookup_cost(&self) -> u64 {
        if self.set.layout() == Layout::Blocked { 3 } else { 8 }
    }

    fn contains_many(&self, keys: &[Run], found: &mut [bool]) {
        let keys = Vec::from_iter(keys.iter().map(|run| run.first));
        self.set.contains_many(self.bits, &keys, found);
    }

    #[inline(always)]
    fn seek(&mut self, key: &u64) {
        if !self.skip_decoded(*key) {
            self.jump(*key);
        }
    }
}

impl Iterator for RunCursor<'_> {
    type Item = Run;

    #[inline]
    fn next(&mut self) -> Option<Run> {
        let (_, keys) = self.head()?;
        Cursor::take(self, keys)
    }
}

impl fmt::Debug for RunCursor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RunCursor").field("len", &self.total()).finish_non_exhaustive()
    }
}
