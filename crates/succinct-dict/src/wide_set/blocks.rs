//! The prefixes in ascending order, each with its hash.

use crate::{Iter, Layout, Set};
use spillover::Bits;
use std::ops::RangeInclusive;
use two_sided_hash::EmbeddedSet;

/// Whether the hash of a key is its rank in `layout`.
pub(crate) fn numbers_ascend(layout: Layout) -> bool {
    layout != Layout::LasVegas
}

#[derive(Clone, Debug)]
pub(super) struct Blocks<'a> {
    prefixes: Iter<'a>,
    set: (&'a EmbeddedSet, Bits<'a>),
    rank: u64,
}

impl<'a> Blocks<'a> {
    pub fn new(set: &'a Set<impl AsRef<[u8]>>, range: RangeInclusive<u64>) -> Self {
        Self { rank: set.rank(*range.start()), prefixes: set.range(range), set: set.embedded() }
    }
}

impl Iterator for Blocks<'_> {
    type Item = (u64, u64);

    #[inline]
    fn next(&mut self) -> Option<(u64, u64)> {
        let (prefix, (set, bits)) = (self.prefixes.next()?, self.set);
        self.rank += 1;
        let hash = if numbers_ascend(set.layout()) {
            self.rank - 1
        } else {
            set.hash(bits, prefix).key()?
        };
        Some((prefix, hash))
    }
}
