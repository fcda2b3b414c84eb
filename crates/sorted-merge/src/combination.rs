//! The four operations on sets.

use crate::{Met, Searchable, step};

/// A lookup costs about as much as decoding and merging this many keys.
const LOOKUP_KEYS: u64 = 8;
/// A run of more keys is worth a seek, which costs several lookups.
const SHORT_RUN_KEYS: u64 = 4;
/// After this many lookups in vain, and each doubling of that, a seek tries to skip on both sides.
const FIRST_SEEK_MISSES: u64 = 32;

/// Which keys of two sets are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// The keys that an [`Operation`] keeps, in ascending runs. A run may touch the next.
#[derive(Clone, Debug)]
#[must_use]
pub struct Combination<C> {
    operation: Operation,
    /// In an intersection, this is the smaller set.
    left: C,
    right: C,
    /// Whether the right set is so much larger that the keys of the left are looked up in it.
    looks_up: bool,
    /// The keys of the left that the right has lacked, since the last that it had.
    misses: u64,
}

impl<C: Searchable> Combination<C> {
    /// The combination of two cursors that are at their starts.
    pub fn new(left: C, operation: Operation, right: C) -> Self {
        let swap = operation == Operation::Intersection && right.total() < left.total();
        let (left, right) = if swap { (right, left) } else { (left, right) };
        let looks_up = left.total() <= right.total() / LOOKUP_KEYS;
        Self { operation, left, right, looks_up, misses: 0 }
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

    /// The next keys of the left that the right has, if `SHARED`, or else that it lacks.
    #[inline(always)]
    fn next_of_left<const SHARED: bool>(&mut self) -> Option<C::Taken> {
        loop {
            let (key, keys) = self.left.head()?;
            if self.looks_up && keys <= SHORT_RUN_KEYS {
                self.misses += 1;
                if self.misses < FIRST_SEEK_MISSES || !self.misses.is_power_of_two() {
                    let shared = self.right.contains(key);
                    self.misses = if shared { 0 } else { self.misses };
                    let taken = self.left.take(1)?;
                    if shared == SHARED {
                        return Some(taken);
                    }
                    continue;
                }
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
