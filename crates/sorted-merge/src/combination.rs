//! The four operations on sets.

use crate::{Met, Searchable, step};
use alloc::vec::Vec;

/// A run of more keys is worth a seek, which costs several lookups.
const SHORT_RUN_KEYS: u64 = 4;
/// Batches of lookups grow from few, for a caller who stops early, to enough that they overlap well.
const FEWEST_LOOKUPS: usize = 16;
const MOST_LOOKUPS: usize = 256;

/// Which keys of two sets are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// Those of either.
    Union,
    /// Those of both.
    Intersection,
    /// Those of the left that the right lacks.
    Difference,
    /// Those of exactly one.
    SymmetricDifference,
}

/// An iterator over the keys that an [`Operation`] keeps, in ascending runs. A run may touch the
/// next. It reads its two cursors only as far as it is asked.
#[derive(Clone, Debug)]
#[must_use]
pub struct Combination<C: Searchable> {
    operation: Operation,
    /// In an intersection, this is the smaller set.
    left: C,
    right: C,
    /// Whether the right set is so much larger that the keys of the left are looked up in it.
    looks_up: bool,
    /// The keys that the last batch of lookups has kept, the next one last.
    kept: Vec<C::Taken>,
    lookups: usize,
    /// Whether that batch found none. A seek then tries to skip on both sides.
    missed_all: bool,
}

impl<C: Searchable> Combination<C> {
    /// The combination of two cursors that are at their starts.
    pub fn new(left: C, operation: Operation, right: C) -> Self {
        let swap = operation == Operation::Intersection && right.total() < left.total();
        let (left, right) = if swap { (right, left) } else { (left, right) };
        let looks_up = left.total() <= right.total() / right.lookup_cost().max(1);
        Self {
            operation,
            left,
            right,
            looks_up,
            kept: Vec::new(),
            lookups: FEWEST_LOOKUPS,
            missed_all: false,
        }
    }

    /// The most keys that the whole combination can have.
    pub fn most_keys(&self) -> u128 {
        let [left, right] = [&self.left, &self.right].map(|side| u128::from(side.total()));
        match self.operation {
            Operation::Intersection | Operation::Difference => left,
            Operation::Union | Operation::SymmetricDifference => left + right,
        }
    }

    /// The next keys of either side. Those of both are dropped unless `SHARED`.
    #[inline(always)]
    fn next_of_either<const SHARED: bool>(&mut self) -> Option<C::Taken> {
        loop {
            match step(&mut self.left, &mut self.right)? {
                Met::Both(..) if !SHARED => {}
                Met::Left(keys) | Met::Right(keys) | Met::Both(keys, _) => return Some(keys),
            }
        }
    }

    /// Takes a batch of keys from the left, and keeps those for which the right says `shared`.
    #[inline(never)]
    fn look_up(&mut self, shared: bool) {
        while self.kept.len() < self.lookups
            && self.left.head().is_some_and(|(_, keys)| keys <= SHORT_RUN_KEYS)
            && let Some(key) = self.left.take(1)
        {
            self.kept.push(key);
        }
        let found = &mut [false; MOST_LOOKUPS][..self.kept.len()];
        self.right.contains_many(&self.kept, found);
        self.missed_all = found.len() >= FEWEST_LOOKUPS && !found.contains(&true);
        self.lookups = MOST_LOOKUPS.min(self.lookups * 4);
        let mut found = found.iter();
        self.kept.retain(|_| found.next() == Some(&shared));
        self.kept.reverse();
    }

    /// The next keys of the left that the right has, if `SHARED`, or else that it lacks.
    #[inline(always)]
    fn next_of_left<const SHARED: bool>(&mut self) -> Option<C::Taken> {
        loop {
            if let Some(key) = self.kept.pop() {
                return Some(key);
            }
            let (key, keys) = self.left.head()?;
            if self.looks_up && !core::mem::take(&mut self.missed_all) && keys <= SHORT_RUN_KEYS {
                self.look_up(SHARED);
                continue;
            }
            self.right.seek(key);
            match self.right.head() {
                Some((successor, their_keys)) if successor <= key => {
                    let count = keys.min(their_keys);
                    let (taken, _) = (self.left.take(count)?, self.right.take(count));
                    if SHARED {
                        return Some(taken);
                    }
                }
                Some((successor, _)) if SHARED => self.left.seek(successor),
                Some((successor, _)) => {
                    let count = keys.min(C::distance(key, successor));
                    return self.left.take(count);
                }
                None if SHARED => return None,
                None => return self.left.take(keys),
            }
        }
    }
}

impl<C: Searchable> Iterator for Combination<C> {
    type Item = C::Taken;

    #[inline]
    fn next(&mut self) -> Option<C::Taken> {
        match self.operation {
            Operation::Union => self.next_of_either::<true>(),
            Operation::SymmetricDifference => self.next_of_either::<false>(),
            Operation::Intersection => self.next_of_left::<true>(),
            Operation::Difference => self.next_of_left::<false>(),
        }
    }
}
