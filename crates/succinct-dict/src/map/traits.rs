//! The standard traits of a map.

use crate::field::{Key, Value};
use crate::{MapIter, WideMap};
use std::collections::BTreeMap;
use std::fmt;

/// The empty map.
impl<K: Key, V: Value> Default for WideMap<K, V> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

/// Builds with the default options. As with the maps of `std`, the last value of a key stays.
///
/// # Panics
/// If byte strings differ in length or are too long, where the builder would return an error.
impl<K: Key, V: Value> FromIterator<(K, V)> for WideMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut latest = BTreeMap::new();
        latest.extend(pairs);
        Self::builder().build(latest).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<'a, K: Key, V: Value, B: AsRef<[u8]>> IntoIterator for &'a WideMap<K, V, B> {
    type Item = (K, V::Ref<'a>);
    type IntoIter = MapIter<'a, K, V>;

    fn into_iter(self) -> MapIter<'a, K, V> {
        self.iter()
    }
}

/// Maps are equal when they have the same universe, pairs and labels, however these are stored.
impl<K: Key, V: Value, B: AsRef<[u8]>, C: AsRef<[u8]>> PartialEq<WideMap<K, V, C>>
    for WideMap<K, V, B>
{
    fn eq(&self, other: &WideMap<K, V, C>) -> bool {
        let same_shape = (self.universe(), self.key_bits()) == (other.universe(), other.key_bits());
        self.raw() == other.raw()
            || same_shape && self.label_table() == other.label_table() && self.iter().eq(other)
    }
}

impl<K: Key, V: Value, B: AsRef<[u8]>> Eq for WideMap<K, V, B> {}

impl<K: Key, V: Value, B: AsRef<[u8]>> fmt::Debug for WideMap<K, V, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coding = self.values.coding();
        f.debug_struct("WideMap")
            .field("keys", &self.keys)
            .field("value_coding", &coding)
            .finish_non_exhaustive()
    }
}
