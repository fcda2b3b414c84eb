//! The pairs and the values, in ascending order of their keys.

use super::reader::ValueReader;
use crate::{Key, Value, WideSetIter};
use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

/// The pairs of a map in ascending order of their keys, from [`iter`](crate::WideMap::iter) or
/// [`range`](crate::WideMap::range). It runs from either end.
#[derive(Clone)]
#[must_use]
pub struct MapIter<'a, K = u64, V = u64> {
    pub(super) keys: WideSetIter<'a, K>,
    pub(super) values: ValueReader<'a, V>,
}

impl<'a, K: Key, V: Value> MapIter<'a, K, V> {
    #[inline(always)]
    fn step<const BACK: bool>(&mut self) -> Option<(K, V::Ref<'a>)> {
        let (prefix, number) = self.keys.next_place::<BACK>()?;
        Some((self.keys.key((prefix, number)), self.values.read::<BACK>(number)?))
    }
}

impl<'a, K: Key, V: Value> Iterator for MapIter<'a, K, V> {
    type Item = (K, V::Ref<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.step::<false>()
    }

    fn last(mut self) -> Option<Self::Item> {
        self.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.keys.size_hint()
    }
}

impl<K: Key, V: Value> DoubleEndedIterator for MapIter<'_, K, V> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.step::<true>()
    }
}

impl<K: Key, V: Value> FusedIterator for MapIter<'_, K, V> {}

impl<K: fmt::Debug, V> fmt::Debug for MapIter<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MapIter").field("keys", &self.keys).finish_non_exhaustive()
    }
}

/// The values of a map in ascending order of their keys, from [`values`](crate::WideMap::values).
/// It runs from either end.
#[derive(Clone)]
#[must_use]
pub struct MapValues<'a, K = u64, V = u64> {
    /// The ranks of the keys whose values are still to come.
    pub(super) ranks: Range<u64>,
    /// Those keys, unless their numbers are their ranks.
    pub(super) keys: Option<WideSetIter<'a, K>>,
    pub(super) values: ValueReader<'a, V>,
}

impl<'a, K: Key, V: Value> MapValues<'a, K, V> {
    #[inline(always)]
    fn step<const BACK: bool>(&mut self) -> Option<V::Ref<'a>> {
        let rank = if BACK { self.ranks.next_back() } else { self.ranks.next() }?;
        let number = match &mut self.keys {
            Some(keys) => keys.next_place::<BACK>()?.1,
            None => rank,
        };
        self.values.read::<BACK>(number)
    }
}

impl<'a, K: Key, V: Value> Iterator for MapValues<'a, K, V> {
    type Item = V::Ref<'a>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.step::<false>()
    }

    fn last(mut self) -> Option<Self::Item> {
        self.next_back()
    }

    /// The lower bound is 0, since a damaged length must not size an allocation.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.ranks.size_hint().1)
    }
}

impl<K: Key, V: Value> DoubleEndedIterator for MapValues<'_, K, V> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.step::<true>()
    }
}

impl<K: Key, V: Value> FusedIterator for MapValues<'_, K, V> {}

impl<K, V> fmt::Debug for MapValues<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MapValues").field("ranks", &self.ranks).finish_non_exhaustive()
    }
}
