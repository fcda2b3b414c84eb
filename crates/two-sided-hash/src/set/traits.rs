//! The standard traits of a set.

use crate::iter::SetIter;
use crate::set::Set;
use core::fmt;

/// The empty set in the empty universe.
impl Default for Set {
    fn default() -> Self {
        Self::from_iter([])
    }
}

/// Builds with the default options, under which every `u64` is a valid key.
impl FromIterator<u64> for Set {
    fn from_iter<I: IntoIterator<Item = u64>>(keys: I) -> Self {
        Self::builder().build(keys).expect("the default options take any keys")
    }
}

impl<'a, B: AsRef<[u8]>> IntoIterator for &'a Set<B> {
    type Item = u64;
    type IntoIter = SetIter<'a>;

    fn into_iter(self) -> SetIter<'a> {
        self.iter()
    }
}

/// Sets are equal when they have the same universe and the same keys, whatever their layouts.
impl<B: AsRef<[u8]>, C: AsRef<[u8]>> PartialEq<Set<C>> for Set<B> {
    fn eq(&self, other: &Set<C>) -> bool {
        self.raw() == other.raw()
            || (self.universe(), self.len()) == (other.universe(), other.len())
                && self.runs().eq(other.runs())
    }
}

impl<B: AsRef<[u8]>> Eq for Set<B> {}

impl<B: AsRef<[u8]>> fmt::Debug for Set<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Set")
            .field("len", &self.len())
            .field("universe", &self.universe())
            .field("layout", &self.layout())
            .finish_non_exhaustive()
    }
}
