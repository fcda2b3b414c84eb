//! The standard traits of a sequence.

use crate::{Sequence, SequenceIter};
use core::fmt;

/// The empty sequence.
impl Default for Sequence {
    fn default() -> Self {
        core::iter::empty().collect()
    }
}

/// Builds with the default options.
impl FromIterator<u32> for Sequence {
    fn from_iter<I: IntoIterator<Item = u32>>(symbols: I) -> Self {
        Self::builder().build(symbols).expect("the default options take any symbols")
    }
}

impl<'a, B: AsRef<[u8]>> IntoIterator for &'a Sequence<B> {
    type Item = u32;
    type IntoIter = SequenceIter<'a>;

    fn into_iter(self) -> SequenceIter<'a> {
        self.iter()
    }
}

/// Sequences are equal when they have the same symbols, whatever their layouts.
impl<B: AsRef<[u8]>, C: AsRef<[u8]>> PartialEq<Sequence<C>> for Sequence<B> {
    fn eq(&self, other: &Sequence<C>) -> bool {
        self.raw() == other.raw() || self.len() == other.len() && self.iter().eq(other)
    }
}

impl<B: AsRef<[u8]>> Eq for Sequence<B> {}

impl<B: AsRef<[u8]>> fmt::Debug for Sequence<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Sequence");
        fields.field("len", &self.len()).field("layout", &self.layout()).finish_non_exhaustive()
    }
}
