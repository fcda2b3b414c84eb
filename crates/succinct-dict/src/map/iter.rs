//! The pairs in ascending order.

use super::Values;
use crate::{Key, Value, WideIter, WideMap};
use spillover::Bits;
use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

/// The pairs of a map in ascending order of their keys, from [`iter`](WideMap::iter) or
/// [`range`](WideMap::range).
#[derive(Clone)]
#[must_use]
pub struct MapIter<'a, K = u64, V = u64> {
    keys: WideIter<'a, K>,
    values: &'a Values,
    bits: Bits<'a>,
    value: PhantomData<V>,
}

impl<'a, K: Key, V: Value> MapIter<'a, K, V> {
    pub(super) fn new(map: &'a WideMap<K, V, impl AsRef<[u8]>>, keys: WideIter<'a, K>) -> Self {
        Self { keys, values: &map.values, bits: map.keys.bits(), value: PhantomData }
    }
}

impl<'a, K: Key, V: Value> Iterator for MapIter<'a, K, V> {
    type Item = (K, V::Ref<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (key, number) = self.keys.next_numbered()?;
        Some((key, self.values.get::<V>(self.bits, number)?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.keys.size_hint()
    }
}

impl<K: Key, V: Value> FusedIterator for MapIter<'_, K, V> {}

impl<K: fmt::Debug, V> fmt::Debug for MapIter<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MapIter").field("keys", &self.keys).finish_non_exhaustive()
    }
}
