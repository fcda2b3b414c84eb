//! Collecting ascending keys, singly or in runs.

use crate::keys::{CHUNK_ITEMS, Keys, LOAD_KEYS, Spool};
use crate::{BuildError, Run};
use alloc::vec::Vec;

/// Runs that have more keys than this on average pack smaller as runs than as keys.
const SHORT_RUN_KEYS: u64 = 2;

/// Collects strictly ascending keys. Many of them take about as much memory as their finished set.
#[derive(Debug, Default)]
pub struct KeyStore {
    spool: Spool,
    /// The keys after those of the spool.
    recent: Vec<u64>,
    /// The keys after those, as maximal runs: at most a chunk of them.
    runs: Vec<Run>,
    largest: Option<u64>,
}

impl KeyStore {
    /// The last key that was added, or `u64::MAX` once the store is [finished](Self::finish).
    #[inline]
    pub fn largest(&self) -> Option<u64> {
        self.largest
    }

    /// Adds `key`. It is ignored if it is not above all before it, or if the store would then hold
    /// all 2^64 numbers.
    #[inline]
    pub fn push(&mut self, key: u64) {
        if !self.runs.is_empty() {
            self.push_run(Run::new(key, 1)).ok();
        } else if self.largest.is_none_or(|largest| largest < key) {
            self.largest = Some(key);
            self.hold(key);
        }
    }

    /// Adds those keys of `run` that are above all before them, in constant time.
    ///
    /// # Errors
    /// If the store would then hold all 2^64 numbers. It stays as it was.
    #[inline]
    pub fn push_run(&mut self, mut run: Run) -> Result<(), BuildError> {
        match self.largest {
            _ if run.last < run.first => return Ok(()),
            Some(largest) if run.last <= largest => return Ok(()),
            Some(largest) => run.first = run.first.max(largest + 1),
            None => {}
        }
        if run.last == u64::MAX && self.len() == run.first {
            return Err(BuildError::EveryNumber);
        }
        self.largest = Some(run.last);
        if !self.runs.last_mut().is_some_and(|previous| previous.absorb(run)) {
            if self.runs.len() == CHUNK_ITEMS {
                self.pack_runs();
            }
            self.runs.push(run);
        }
        Ok(())
    }

    fn keys_in_runs(&self) -> u64 {
        self.runs.iter().map(|run| run.keys()).sum()
    }

    #[cold]
    fn len(&self) -> u64 {
        self.spool.len() + self.recent.len() as u64 + self.keys_in_runs()
    }

    #[inline]
    fn hold(&mut self, key: u64) {
        if self.recent.len() as u64 == LOAD_KEYS {
            self.pack_recent();
        }
        self.recent.push(key);
    }

    #[cold]
    fn pack_recent(&mut self) {
        self.spool.extend(&self.recent);
        self.recent.clear();
    }

    #[cold]
    fn pack_runs(&mut self) {
        let are_short = self.keys_in_runs() <= SHORT_RUN_KEYS * CHUNK_ITEMS as u64;
        let mut runs = core::mem::take(&mut self.runs);
        if are_short {
            runs.iter().for_each(|run| (run.first..=run.last).for_each(|key| self.hold(key)));
        } else {
            self.pack_recent();
            self.spool.push_runs(&runs);
        }
        runs.clear();
        self.runs = runs;
    }

    /// All keys: a slice, if there are at most [`LOAD_KEYS`]. The store takes no more afterwards.
    pub fn finish(&mut self) -> Keys<'_> {
        self.largest = Some(u64::MAX);
        self.pack_runs();
        if self.spool.len() > 0 {
            self.pack_recent();
            self.recent = Vec::new();
            if self.spool.len() > LOAD_KEYS {
                return Keys::of_spool(&self.spool);
            }
            self.recent = Keys::of_spool(&core::mem::take(&mut self.spool)).load().into_owned();
        }
        Keys::Slice(&self.recent)
    }
}

impl Keys<'_> {
    /// The numbers of `first..=last` that are not among these keys, which are released. If there
    /// are none, the interval must lack some number.
    pub fn complement(self, first: u64, last: u64) -> KeyStore {
        let (mut store, mut next) = (KeyStore::default(), Some(first));
        let mut add = |first: Option<u64>, last: Option<u64>| {
            if let Some((first, last)) = first.zip(last).filter(|(first, last)| first <= last) {
                store.push_run(Run { first, last }).ok();
            }
        };
        self.drain_runs(|run| {
            add(next, run.first.checked_sub(1));
            next = run.last.checked_add(1);
        });
        add(next, Some(last));
        store
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finished_store_keeps_its_keys_and_takes_no_more() {
        for keys in [5, 100_000, 1 << 40] {
            let mut store = KeyStore::default();
            store.push_run(Run::new(7, keys)).unwrap();
            for _ in 0..2 {
                let all = store.finish();
                assert_eq!((all.len(), all.largest()), (keys, Some(6 + keys)));
                store.push(1 << 50);
            }
        }
    }

    #[test]
    fn a_run_that_goes_backward_adds_nothing() {
        let mut store = KeyStore::default();
        store.push_run(Run { first: 9, last: 3 }).unwrap();
        store.push(1);
        assert_eq!(*store.finish().load(), [1]);
    }
}
