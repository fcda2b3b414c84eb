//! The pairs in ascending order.

use super::values::Values;
use crate::wide_set::numbers_ascend;
use crate::{Key, Layout, SequenceIter, Value, WideSetIter};
use spillover::Bits;
use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

/// The pairs of a map in ascending order of their keys, from [`iter`](crate::WideMap::iter) or
/// [`range`](crate::WideMap::range).
#[derive(Clone)]
#[must_use]
pub struct MapIter<'a, K = u64, V = u64> {
    keys: WideSetIter<'a, K>,
    values: &'a Values,
    bits: Bits<'a>,
    /// The values of the keys to come, where a sequence holds them in that order.
    symbols: Option<SequenceIter<'a>>,
    value: PhantomData<V>,
}

impl<'a, K: Key, V: Value> MapIter<'a, K, V> {
    pub(super) fn new(
        keys: WideSetIter<'a, K>,
        layout: Layout,
        values: &'a Values,
        bits: Bits<'a>,
    ) -> Self {
        let first = keys.clone().next_numbered().map_or(0, |(_, number)| number);
        let symbols = values.symbols_from(bits, first).filter(|_| numbers_ascend(layout));
        Self { keys, values, bits, symbols, value: PhantomData }
    }
}

impl<'a, K: Key, V: Value> Iterator for MapIter<'a, K, V> {
    type Item = (K, V::Ref<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (key, number) = self.keys.next_numbered()?;
        let value = match &mut self.symbols {
            Some(symbols) => self.values.of_symbol::<V>(symbols.next()?),
            None => self.values.get::<V>(self.bits, number),
        };
        Some((key, value?))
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
