//! Union, intersection and the differences.

use crate::options::SetBuilder;
use crate::ranges::next_maximal;
use crate::run_cursor::RunCursor;
use crate::set::Set;
use core::iter::{self, FusedIterator};
use core::ops::{BitAnd, BitOr, BitXor, RangeInclusive, Sub};
use set_core::{BuildError, KeyStore, Run};
use sorted_merge::{Combination, Operation};

/// The keys of a [`union`](Set::union), an [`intersection`](Set::intersection) or a difference of
/// two sets, in ascending order. They are found as they are asked for.
/// Its `count` stops at `usize::MAX`.
///
/// It passes over runs whole. An intersection and a difference skip what cannot matter, and look
/// the keys of a far smaller set up in the larger. [`SetBuilder::build_combined`] stores the result.
#[derive(Clone, Debug)]
#[must_use]
pub struct Combined<'a> {
    runs: Combination<RunCursor<'a>>,
    /// What is left of the run before those.
    begun: Option<Run>,
    /// The larger of the two universes.
    universe: u128,
}

impl<'a> Combined<'a> {
    fn into_runs(self) -> impl Iterator<Item = Run> + Clone + 'a {
        self.begun.into_iter().chain(self.runs)
    }

    /// The remaining keys as maximal runs. A long run takes no more time than a short one.
    ///
    /// ```
    /// use two_sided_hash::Set;
    /// let (all, holes) = (Set::builder().build_ranges([0..=1 << 50])?, Set::from_iter([7]));
    /// assert!(all.difference(&holes).runs().eq([0..=6, 8..=1 << 50]));
    /// # Ok::<(), two_sided_hash::BuildError>(())
    /// ```
    pub fn runs(self) -> impl Iterator<Item = RangeInclusive<u64>> + Clone + 'a {
        let mut runs = self.into_runs().peekable();
        iter::from_fn(move || next_maximal(&mut runs))
    }

    /// The number of remaining keys, or one fewer if they are all 2^64 numbers.
    fn total(self) -> u64 {
        self.into_runs().fold(0, |total, run| total.saturating_add(run.keys()))
    }
}

impl Iterator for Combined<'_> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let Run { first, last } = self.begun.take().or_else(|| self.runs.next())?;
        if first < last {
            self.begun = Some(Run { first: first + 1, last });
        }
        Some(first)
    }

    fn count(self) -> usize {
        self.total().try_into().unwrap_or(usize::MAX)
    }

    fn last(self) -> Option<u64> {
        self.into_runs().last().map(|run| run.last)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.runs.most_keys().try_into().ok())
    }
}

impl FusedIterator for Combined<'_> {}

/// Operations on two sets, which may differ in layout, universe and storage.
///
/// ```
/// use two_sided_hash::Set;
/// let (a, b) = (Set::from_iter([1, 2, 3]), Set::from_iter([3, 4]));
/// assert!(a.union(&b).eq([1, 2, 3, 4]) && a.intersection(&b).eq([3]));
/// assert!(a.difference(&b).eq([1, 2]) && a.symmetric_difference(&b).eq([1, 2, 4]));
/// assert_eq!(a.intersection_len(&b), 1);
/// assert!((&a & &b).is_subset(&a) && (&a - &b).is_disjoint(&b));
/// ```
impl<B: AsRef<[u8]>> Set<B> {
    fn combine<'a>(&'a self, by: Operation, other: &'a Set<impl AsRef<[u8]>>) -> Combined<'a> {
        let [left, right] = [self.embedded(), other.embedded()].map(RunCursor::new);
        let universe = self.universe().max(other.universe());
        Combined { runs: Combination::new(left, by, right), begun: None, universe }
    }

    /// The keys of either set. `&a | &b` makes a set of them.
    pub fn union<'a, C: AsRef<[u8]>>(&'a self, other: &'a Set<C>) -> Combined<'a> {
        self.combine(Operation::Union, other)
    }

    /// The keys of both sets. `&a & &b` makes a set of them.
    pub fn intersection<'a, C: AsRef<[u8]>>(&'a self, other: &'a Set<C>) -> Combined<'a> {
        self.combine(Operation::Intersection, other)
    }

    /// The keys that `other` lacks. `&a - &b` makes a set of them.
    pub fn difference<'a, C: AsRef<[u8]>>(&'a self, other: &'a Set<C>) -> Combined<'a> {
        self.combine(Operation::Difference, other)
    }

    /// The keys of exactly one of the sets. `&a ^ &b` makes a set of them.
    pub fn symmetric_difference<'a, C: AsRef<[u8]>>(&'a self, other: &'a Set<C>) -> Combined<'a> {
        self.combine(Operation::SymmetricDifference, other)
    }

    /// The number of keys of both sets.
    pub fn intersection_len<C: AsRef<[u8]>>(&self, other: &Set<C>) -> u64 {
        self.intersection(other).total()
    }

    /// Whether `other` has all of these keys.
    pub fn is_subset<C: AsRef<[u8]>>(&self, other: &Set<C>) -> bool {
        self.len() <= other.len() && self.difference(other).next().is_none()
    }

    /// Whether this set has all keys of `other`.
    pub fn is_superset<C: AsRef<[u8]>>(&self, other: &Set<C>) -> bool {
        other.is_subset(self)
    }

    /// Whether the sets share no key.
    pub fn is_disjoint<C: AsRef<[u8]>>(&self, other: &Set<C>) -> bool {
        self.intersection(other).next().is_none()
    }
}

impl SetBuilder {
    /// Builds the set of `keys`, in little more memory than it takes. The default universe is the
    /// larger of the two sets'.
    ///
    /// ```
    /// use two_sided_hash::{Layout, Set};
    /// let (a, b) = (Set::from_iter([1, 2, 3]), Set::from_iter([3, 40]));
    /// let shared = Set::builder().layout(Layout::Exact).build_combined(a.intersection(&b))?;
    /// assert_eq!((shared.len(), shared.universe()), (1, 41));
    /// # Ok::<(), two_sided_hash::BuildError>(())
    /// ```
    ///
    /// # Errors
    /// As [`build_ranges`](Self::build_ranges).
    pub fn build_combined(&self, keys: Combined<'_>) -> Result<Set, BuildError> {
        self.check_options()?;
        let options = self.clone().universe(self.universe.unwrap_or(keys.universe));
        let mut store = KeyStore::default();
        keys.into_runs().try_for_each(|run| store.push_run(run))?;
        options.finish_runs(store.finish())
    }
}

macro_rules! operator {
    ($operator:ident, $function:ident, $method:ident) => {
        #[doc = concat!("The [`", stringify!($method), "`](Set::", stringify!($method), ") as a new")]
        /// set, in the default layout and the larger universe.
        ///
        /// # Panics
        /// If that is all 2^64 numbers, whose count fits no `u64`. Only `|` and `^` can give that.
        /// [`SetBuilder::build_combined`] returns an error instead.
        impl<B: AsRef<[u8]>, C: AsRef<[u8]>> $operator<&Set<C>> for &Set<B> {
            type Output = Set;

            fn $function(self, other: &Set<C>) -> Set {
                let built = SetBuilder::default().build_combined(self.$method(other));
                built.unwrap_or_else(|error| panic!("{error}"))
            }
        }
    };
}

operator!(BitOr, bitor, union);
operator!(BitAnd, bitand, intersection);
operator!(Sub, sub, difference);
operator!(BitXor, bitxor, symmetric_difference);
