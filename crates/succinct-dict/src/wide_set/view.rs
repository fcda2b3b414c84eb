//! A wide set without the type of its storage, as iterators hold it.

use super::{Collisions, Suffixes, Universe};
use crate::WideSet;
use crate::field::{Key, view};
use spillover::Bits;
use two_sided_hash::raw::EmbeddedSet;

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub prefixes: &'a EmbeddedSet,
    pub prefix_bits: Bits<'a>,
    /// The whole storage.
    pub bits: Bits<'a>,
    pub universe: &'a Universe,
    pub collisions: &'a Collisions,
    pub suffixes: Suffixes,
    pub len: u64,
}

impl<K: Key, B: AsRef<[u8]>> WideSet<K, B> {
    pub(super) fn view(&self) -> View<'_> {
        let Self { universe, collisions, suffixes, .. } = self;
        let ((prefixes, prefix_bits), bits, len) =
            (self.prefixes.embedded(), self.bits(), self.len());
        View { prefixes, prefix_bits, bits, universe, collisions, suffixes: *suffixes, len }
    }
}

impl View<'_> {
    pub fn contains<K: Key>(&self, key: &K) -> bool {
        let prefix = self.universe.prefix::<K>(view(key));
        let block = prefix.and_then(|prefix| self.prefixes.hash(self.prefix_bits, prefix).key());
        let keys = block.map(|block| self.collisions.keys_of(self.bits, block));
        keys.is_some_and(|keys| self.suffixes.search(self.bits, keys, view(key)).is_ok())
    }
}
