//! The keys in ascending order.

use super::suffixes::binary_search;
use super::{Collisions, Suffixes};
use crate::field::{Key, view};
use crate::{HashedKeys, KeyType, WideSet};
use spillover::Bits;
use std::cmp::Ordering;
use std::fmt;
use std::iter::{Fuse, FusedIterator};
use std::ops::{Bound, Range, RangeBounds};

/// The keys of a [`WideSet`] in ascending order, from [`iter`](WideSet::iter) or
/// [`range`](WideSet::range).
#[derive(Clone)]
#[must_use]
pub struct WideSetIter<'a, K> {
    blocks: Fuse<HashedKeys<'a>>,
    bits: Bits<'a>,
    collisions: &'a Collisions,
    suffixes: Suffixes,
    key_bits: u32,
    /// The current block's prefix, and the numbers of its keys that are still to come.
    prefix: u64,
    numbers: Range<u64>,
    end: Bound<K>,
    /// No more keys than this are to come, whatever damaged collisions say.
    at_most: u64,
}

impl<K: Key, B: AsRef<[u8]>> WideSet<K, B> {
    /// The keys in ascending order.
    pub fn iter(&self) -> WideSetIter<'_, K> {
        self.range(..)
    }

    /// The keys within `range` in ascending order. A range that runs backward holds none.
    ///
    /// ```
    /// let set = succinct_dict::WideSet::from_iter([1u128, 1 << 80, 1 << 120]);
    /// assert_eq!(set.range(2..1 << 120).collect::<Vec<_>>(), [1 << 80]);
    /// ```
    pub fn range(&self, range: impl RangeBounds<K>) -> WideSetIter<'_, K> {
        WideSetIter::new(self, range.start_bound(), range.end_bound())
    }
}

impl<'a, K: Key> WideSetIter<'a, K> {
    fn new(set: &'a WideSet<K, impl AsRef<[u8]>>, start: Bound<&K>, end: Bound<&K>) -> Self {
        let prefix_or = |bound, unbounded| match bound {
            Bound::Included(key) | Bound::Excluded(key) => {
                set.universe.nearest_prefix(view::<K>(key))
            }
            Bound::Unbounded => unbounded,
        };
        let mut iter = Self {
            blocks: set.prefixes.hashed_keys(prefix_or(start, 0)..=prefix_or(end, u64::MAX)).fuse(),
            bits: set.bits(),
            collisions: &set.collisions,
            suffixes: set.suffixes,
            key_bits: set.key_bits(),
            prefix: 0,
            numbers: 0..0,
            end: end.cloned(),
            at_most: set.len(),
        };
        // Only the first block can have keys before the start.
        iter.enter_block();
        let inside = |number| (start, Bound::Unbounded).contains(&iter.key(number));
        let side = |number| if inside(number) { Ordering::Greater } else { Ordering::Less };
        let (Ok(first) | Err(first)) = binary_search(iter.numbers.clone(), side);
        iter.numbers.start = first;
        iter
    }

    #[inline]
    fn enter_block(&mut self) -> Option<()> {
        let (prefix, block) = self.blocks.next()?;
        (self.prefix, self.numbers) = (prefix, self.collisions.keys_of(self.bits, block));
        Some(())
    }

    #[inline]
    fn key(&self, number: u64) -> K {
        match K::TYPE {
            KeyType::U64 => K::from_limbs(self.key_bits, |_| self.prefix),
            _ => self.suffixes.key(self.bits, self.key_bits, self.prefix, number),
        }
    }

    /// The number of the next key, if the numbers ascend.
    pub(crate) fn next_number(&self) -> u64 {
        self.numbers.start
    }

    /// The next key, with its number.
    #[inline]
    pub(crate) fn next_numbered(&mut self) -> Option<(K, u64)> {
        self.at_most = self.at_most.checked_sub(1)?;
        if self.numbers.is_empty() {
            self.enter_block()?;
        }
        let number = self.numbers.next()?;
        let key = self.key(number);
        if !(Bound::Unbounded, self.end.as_ref()).contains(&key) {
            self.at_most = 0;
            return None;
        }
        Some((key, number))
    }

    /// The numbers of the keys, in the keys' order.
    pub(crate) fn numbers(self) -> impl Iterator<Item = u64> {
        let later =
            self.blocks.flat_map(move |(_, block)| self.collisions.keys_of(self.bits, block));
        self.numbers.chain(later)
    }
}

impl<K: Key> Iterator for WideSetIter<'_, K> {
    type Item = K;

    #[inline]
    fn next(&mut self) -> Option<K> {
        Some(self.next_numbered()?.0)
    }

    /// The lower bound is 0, since a damaged length must not size an allocation.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.at_most.try_into().ok())
    }
}

impl<K: Key> FusedIterator for WideSetIter<'_, K> {}

impl<K: fmt::Debug> fmt::Debug for WideSetIter<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WideSetIter").field("end", &self.end).finish_non_exhaustive()
    }
}
