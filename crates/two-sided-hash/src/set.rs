//! The set and its queries.

mod traits;

use crate::embedded::EmbeddedSet;
use crate::iter::{HashedKeys, SetIter};
use crate::layout::Layout;
use crate::stats::SetStats;
use alloc::vec::Vec;
use core::ops::{Range, RangeBounds};
use set_core::{FormatError, Hashed, Side, require};
use spillover::{BitPos, Bits};

/// A static set of integers below a universe U ≤ 2^64, in almost exactly lg C(U, n) bits.
///
/// It is queried in place, in any bytes `B`: a vector, a slice at any alignment, a mapped file.
/// Damaged bytes give wrong answers, but never a panic or a hang.
///
/// ```
/// use two_sided_hash::Set;
/// let primes: Set = [7, 2, 5, 3, 11].into_iter().collect();
/// assert!(primes.contains(5));
/// assert_eq!(primes.rank(6), 3);
/// assert_eq!(primes.range(3..11).collect::<Vec<_>>(), [3, 5, 7]);
/// ```
#[derive(Clone)]
pub struct Set<B = Vec<u8>> {
    pub(crate) storage: B,
    /// The set's bytes within `storage`.
    pub(crate) range: Range<usize>,
    pub(crate) inner: EmbeddedSet,
}

impl<B: AsRef<[u8]>> Set<B> {
    #[inline(always)]
    fn bits(&self) -> Bits<'_> {
        Bits::new(self.raw())
    }

    /// The number of keys.
    #[inline]
    pub fn len(&self) -> u64 {
        self.inner.len()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.inner.is_empty()
    }

    /// The bound that all keys are below.
    #[inline]
    pub fn universe(&self) -> u128 {
        self.inner.universe()
    }

    /// The layout.
    pub fn layout(&self) -> Layout {
        self.inner.layout()
    }

    /// Whether `x` is a key. A number outside the universe is not.
    #[inline]
    pub fn contains(&self, x: u64) -> bool {
        self.inner.contains(self.bits(), x)
    }

    /// Sets `out[i]` to whether `queries[i]` is a key, as far as both slices go.
    /// This is faster than a loop, most of all on a set that is larger than the cache.
    ///
    /// ```
    /// let set = two_sided_hash::Set::from_iter([10, 20]);
    /// let mut found = [false; 3];
    /// set.contains_many(&[20, 15, 10], &mut found);
    /// assert_eq!(found, [true, false, true]);
    /// ```
    pub fn contains_many(&self, queries: &[u64], out: &mut [bool]) {
        self.inner.contains_many(self.bits(), queries, out);
    }

    /// The two-sided minimal perfect hash: keys are numbered from 0 to n − 1, and non-keys from
    /// 0 to U − n − 1. Both are numbered in ascending order, except in [`Layout::LasVegas`].
    ///
    /// ```
    /// use two_sided_hash::{Hashed, Set};
    /// let set = Set::builder().universe(64).build([10, 20, 30])?;
    /// assert_eq!(set.hash(30), Hashed::Key(2));
    /// assert_eq!(set.hash(63), Hashed::NonKey(60));
    /// assert_eq!(set.hash(64), Hashed::Outside);
    /// # Ok::<(), two_sided_hash::BuildError>(())
    /// ```
    #[inline]
    pub fn hash(&self, x: u64) -> Hashed {
        self.inner.hash(self.bits(), x)
    }

    /// Sets `out[i]` to the [`hash`](Self::hash) of `queries[i]`, as far as both slices go.
    ///
    /// ```
    /// use two_sided_hash::{Hashed, Set};
    /// let mut hashes = [Hashed::Outside; 2];
    /// Set::from_iter([10, 20]).hash_many(&[20, 15], &mut hashes);
    /// assert_eq!(hashes, [Hashed::Key(1), Hashed::NonKey(14)]);
    /// ```
    pub fn hash_many(&self, queries: &[u64], out: &mut [Hashed]) {
        self.inner.hash_many(self.bits(), queries, out);
    }

    /// The number of keys strictly below `x`.
    ///
    /// ```
    /// let set = two_sided_hash::Set::from_iter([10, 20]);
    /// assert_eq!([10, 11, 99].map(|x| set.rank(x)), [0, 1, 2]);
    /// ```
    #[inline]
    pub fn rank(&self, x: u64) -> u64 {
        self.inner.probe(self.bits(), x).rank
    }

    /// The key that has `index` keys below it.
    ///
    /// ```
    /// let set = two_sided_hash::Set::from_iter([10, 20]);
    /// assert_eq!([0, 1, 2].map(|index| set.select(index)), [Some(10), Some(20), None]);
    /// ```
    pub fn select(&self, index: u64) -> Option<u64> {
        self.inner.select(self.bits(), Side::Keys, index)
    }

    /// The non-key of the universe that has `index` non-keys below it.
    ///
    /// ```
    /// let set = two_sided_hash::Set::from_iter([0, 1, 3]);
    /// assert_eq!([0, 1].map(|index| set.select_non_key(index)), [Some(2), None]);
    /// ```
    pub fn select_non_key(&self, index: u64) -> Option<u64> {
        self.inner.select(self.bits(), Side::NonKeys, index)
    }

    /// The smallest key that is at least `x`.
    ///
    /// ```
    /// let set = two_sided_hash::Set::from_iter([10, 20]);
    /// assert_eq!([10, 11, 21].map(|x| set.successor(x)), [Some(10), Some(20), None]);
    /// ```
    pub fn successor(&self, x: u64) -> Option<u64> {
        self.inner.neighbour(self.bits(), x, true)
    }

    /// The largest key that is at most `x`.
    ///
    /// ```
    /// let set = two_sided_hash::Set::from_iter([10, 20]);
    /// assert_eq!([9, 19, 20].map(|x| set.predecessor(x)), [None, Some(10), Some(20)]);
    /// ```
    pub fn predecessor(&self, x: u64) -> Option<u64> {
        self.inner.neighbour(self.bits(), x, false)
    }

    /// The keys in ascending order.
    ///
    /// ```
    /// let set = two_sided_hash::Set::from_iter([20, 10]);
    /// assert!(set.iter().eq([10, 20]) && set.iter().rev().eq([20, 10]));
    /// assert_eq!(set.iter().last(), Some(20));
    /// ```
    pub fn iter(&self) -> SetIter<'_> {
        self.inner.iter(self.bits(), Side::Keys, 0..self.len())
    }

    /// The keys within `range` in ascending order. A range that runs backward holds none.
    pub fn range(&self, range: impl RangeBounds<u64>) -> SetIter<'_> {
        self.inner.iter(self.bits(), Side::Keys, self.inner.ranks(self.bits(), range))
    }

    /// The keys within `range` in ascending order, each with its [`hash`](Self::hash). In
    /// [`Layout::LasVegas`] this is much faster than hashing them one by one.
    ///
    /// ```
    /// let set = two_sided_hash::Set::from_iter([10, 20, 30]);
    /// assert!(set.hashed_keys(15..).eq([(20, 1), (30, 2)]));
    /// ```
    pub fn hashed_keys(&self, range: impl RangeBounds<u64>) -> HashedKeys<'_> {
        self.inner.hashed_keys(self.bits(), range)
    }

    /// The set's size beside the least possible.
    ///
    /// ```
    /// let stats = two_sided_hash::Set::from_iter((0..100_000).map(|i| i * 1000)).stats();
    /// assert!(stats.bits as f64 <= stats.optimum_bits + 0.15 * 100_000.0 + 1024.0);
    /// ```
    pub fn stats(&self) -> SetStats {
        self.inner.stats(self.bits())
    }

    /// Checks the whole structure, in time linear in its bytes.
    ///
    /// # Errors
    /// If its parts contradict each other, so that queries could too.
    pub fn verify(&self) -> Result<(), FormatError> {
        let bits = self.bits();
        let BitPos(end) = self.inner.verify(bits)?;
        require(end.div_ceil(8) * 8 == bits.end().0, "the set does not end where its bytes do")
    }
}
