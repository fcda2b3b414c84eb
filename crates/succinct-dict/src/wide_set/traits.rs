//! The standard traits of a wide set.

use crate::{Key, WideSet, WideSetIter};
use std::fmt;

/// The empty set.
impl<K: Key> Default for WideSet<K> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

/// Builds with the default options.
///
/// # Panics
/// If byte strings differ in length or are too long, where the builder would return an error.
impl<K: Key> FromIterator<K> for WideSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        Self::builder().build(keys).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<'a, K: Key, B: AsRef<[u8]>> IntoIterator for &'a WideSet<K, B> {
    type Item = K;
    type IntoIter = WideSetIter<'a, K>;

    fn into_iter(self) -> WideSetIter<'a, K> {
        self.iter()
    }
}

/// Sets are equal when they have the same universe and the same keys, whatever their layouts.
impl<K: Key, B: AsRef<[u8]>, C: AsRef<[u8]>> PartialEq<WideSet<K, C>> for WideSet<K, B> {
    fn eq(&self, other: &WideSet<K, C>) -> bool {
        let same_shape = (self.universe, self.len()) == (other.universe, other.len());
        same_shape && (self.raw() == other.raw() || self.is_subset(other))
    }
}

impl<K: Key, B: AsRef<[u8]>> Eq for WideSet<K, B> {}

impl<K: Key, B: AsRef<[u8]>> fmt::Debug for WideSet<K, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("WideSet");
        fields.field("len", &self.len()).field("key_bits", &self.key_bits());
        fields.field("layout", &self.layout()).finish_non_exhaustive()
    }
}
