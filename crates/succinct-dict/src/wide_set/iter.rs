//! The keys in ascending order.

use super::suffixes::binary_search;
use super::view::View;
use crate::field::{Key, view};
use crate::{HashedKeys, KeyType, WideSet};
use std::cmp::Ordering;
use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Bound, Range, RangeBounds};

/// The keys of a [`WideSet`] in ascending order, from [`iter`](WideSet::iter) or
/// [`range`](WideSet::range). It runs from either end.
#[derive(Clone)]
#[must_use]
pub struct WideSetIter<'a, K> {
    /// The blocks between `front` and `back`.
    blocks: HashedKeys<'a>,
    front: Block,
    back: Block,
    set: View<'a>,
    key_bits: u32,
    bounds: (Bound<K>, Bound<K>),
    /// The prefixes of the only two blocks that can have keys outside the bounds.
    outer_prefixes: [u64; 2],
    /// No more keys than this are to come, whatever damaged collisions say.
    at_most: u64,
}

/// A block that has been entered: its prefix, and the numbers of its keys that are still to come.
#[derive(Clone, Default)]
struct Block {
    prefix: u64,
    numbers: Range<u64>,
}

impl Block {
    #[inline(always)]
    fn take<const BACK: bool>(&mut self) -> Option<Place> {
        Some((self.prefix, if BACK { self.numbers.next_back() } else { self.numbers.next() }?))
    }
}

/// Where a key is stored: its prefix, and its number.
pub(crate) type Place = (u64, u64);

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
    /// assert_eq!(set.range(..1 << 100).next_back(), Some(1 << 80));
    /// ```
    pub fn range(&self, range: impl RangeBounds<K>) -> WideSetIter<'_, K> {
        WideSetIter::new(self.view(), range)
    }
}

impl<'a, K: Key> WideSetIter<'a, K> {
    pub(super) fn new(set: View<'a>, range: impl RangeBounds<K>) -> Self {
        let prefix_or = |bound, unbounded| match bound {
            Bound::Included(key) | Bound::Excluded(key) => {
                set.universe.nearest_prefix(view::<K>(key))
            }
            Bound::Unbounded => unbounded,
        };
        let (start, end) = (range.start_bound(), range.end_bound());
        let [first, last] = [prefix_or(start, 0), prefix_or(end, u64::MAX)];
        Self {
            blocks: set.prefixes.hashed_keys(set.prefix_bits, first..=last),
            front: Block::default(),
            back: Block::default(),
            set,
            key_bits: set.universe.key_bits(),
            bounds: (start.cloned(), end.cloned()),
            outer_prefixes: [first, last],
            at_most: set.len,
        }
    }

    /// Those of a block's keys that are within the bounds.
    fn within_bounds(&self, prefix: u64, numbers: Range<u64>) -> Range<u64> {
        if !self.outer_prefixes.contains(&prefix) {
            return numbers;
        }
        let first_where = |holds: &dyn Fn(&K) -> bool| {
            let side = |number| match holds(&self.key((prefix, number))) {
                true => Ordering::Greater,
                false => Ordering::Less,
            };
            let (Ok(first) | Err(first)) = binary_search(numbers.clone(), side);
            first
        };
        let (start, end) = (self.bounds.0.as_ref(), self.bounds.1.as_ref());
        let start = first_where(&|key| (start, Bound::Unbounded).contains(key));
        let end = first_where(&|key| !(Bound::Unbounded, end).contains(key));
        start..end
    }

    /// The key at a place that this iterator gave.
    #[inline(always)]
    pub(crate) fn key(&self, (prefix, number): Place) -> K {
        match K::TYPE {
            KeyType::U64 => K::from_limbs(self.key_bits, |_| prefix),
            _ => self.set.suffixes.key(self.set.bits, self.key_bits, prefix, number),
        }
    }

    /// The place of the next key, from the back if `BACK`.
    #[inline(always)]
    pub(crate) fn next_place<const BACK: bool>(&mut self) -> Option<Place> {
        self.at_most = self.at_most.checked_sub(1)?;
        if let Some(place) = self.block::<BACK>().take::<BACK>() {
            return Some(place);
        }
        match self.next_block::<BACK>() {
            // Nearly every block is one key within the bounds, and need not be entered.
            Some((prefix, numbers))
                if numbers.end - numbers.start == 1 && !self.outer_prefixes.contains(&prefix) =>
            {
                Some((prefix, numbers.start))
            }
            Some((prefix, numbers)) => self.enter::<BACK>(prefix, numbers.start, numbers.end),
            None => self.take_from_other_end::<BACK>(),
        }
    }

    #[inline(always)]
    fn block<const BACK: bool>(&mut self) -> &mut Block {
        if BACK { &mut self.back } else { &mut self.front }
    }

    #[inline(always)]
    fn next_block<const BACK: bool>(&mut self) -> Option<(u64, Range<u64>)> {
        let (prefix, hash) = if BACK { self.blocks.next_back() } else { self.blocks.next() }?;
        Some((prefix, self.set.collisions.keys_of(self.set.bits, hash)))
    }

    /// Enters the block of `prefix`, and takes the next key: of a later block, if this has none.
    #[inline(never)]
    fn enter<const BACK: bool>(&mut self, prefix: u64, start: u64, end: u64) -> Option<Place> {
        let mut next = Some((prefix, start..end));
        while let Some((prefix, numbers)) = next {
            *self.block::<BACK>() = Block { prefix, numbers: self.within_bounds(prefix, numbers) };
            if let Some(place) = self.block::<BACK>().take::<BACK>() {
                return Some(place);
            }
            next = self.next_block::<BACK>();
        }
        self.take_from_other_end::<BACK>()
    }

    fn take_from_other_end<const BACK: bool>(&mut self) -> Option<Place> {
        if BACK { &mut self.front } else { &mut self.back }.take::<BACK>()
    }

    /// The numbers of the keys, in the keys' order.
    pub(crate) fn numbers(mut self) -> impl Iterator<Item = u64> {
        std::iter::from_fn(move || Some(self.next_place::<false>()?.1))
    }
}

impl<K: Key> Iterator for WideSetIter<'_, K> {
    type Item = K;

    #[inline]
    fn next(&mut self) -> Option<K> {
        self.next_place::<false>().map(|place| self.key(place))
    }

    fn last(mut self) -> Option<K> {
        self.next_back()
    }

    /// The lower bound is 0, since a damaged length must not size an allocation.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.at_most.try_into().ok())
    }
}

impl<K: Key> DoubleEndedIterator for WideSetIter<'_, K> {
    #[inline]
    fn next_back(&mut self) -> Option<K> {
        self.next_place::<true>().map(|place| self.key(place))
    }
}

impl<K: Key> FusedIterator for WideSetIter<'_, K> {}

impl<K: fmt::Debug> fmt::Debug for WideSetIter<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WideSetIter").field("bounds", &self.bounds).finish_non_exhaustive()
    }
}
