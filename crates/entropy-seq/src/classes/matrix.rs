//! Wavelet matrices: a tree for each class, whose nodes of one depth share a set, its *level*.
//!
//! A level's keys are the positions whose symbols lie in the first half of their node's leaves. On
//! the next level all of those come first, in their order, and then the others. So a node's
//! positions stay together, and a node costs nothing.

use crate::branching::Branching;
use crate::column::Column;
use crate::node::{Node, Record, SPACING_BITS, branch, choose, on_side};
use crate::path::keys_before;
use alloc::vec::Vec;
use core::ops::Range;
use spillover::{BitPos, Bits, bit_width};
use two_sided_hash::raw::EmbeddedSet;
use two_sided_hash::{FormatError, Hashed, Layout};

/// The levels of all classes. Reading a leaf gives its number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrices {
    places: Column,
    keys: Column,
    record_bits: u64,
    /// Where the first level's set starts.
    pub sets: BitPos,
}

impl Matrices {
    /// The widths of a level's place and keys, if the sets take `set_bits` for `len` symbols.
    pub fn record_widths(len: u64, set_bits: u64) -> [u32; 2] {
        [SPACING_BITS + bit_width(set_bits), bit_width(len)]
    }

    /// Opens the records of so many `levels` at `at`. The sets follow them.
    pub fn open(mut at: BitPos, levels: u64, widths: [u32; 2]) -> Self {
        let ([places, keys], record_bits) = Column::table(&mut at, levels, widths);
        Self { places, keys, record_bits, sets: at }
    }

    /// The first node and the record of each level under `root`.
    #[inline(always)]
    pub fn levels(&self, bits: Bits<'_>, root: Node) -> impl Iterator<Item = (Node, Record)> {
        crate::path::path(self, bits, root, root.first_leaf).map(|turn| (turn.node, turn.record))
    }

    pub fn set(bits: Bits<'_>, node: &Node, record: &Record) -> Result<EmbeddedSet, FormatError> {
        EmbeddedSet::open(bits, record.start, Layout::Blocked, node.len.into(), record.keys)
    }

    /// Sets `leaves` to those of `positions` under `root`. All take a level before any takes the
    /// next, so none waits for another.
    #[inline(always)]
    pub fn leaves_of(
        &self,
        bits: Bits<'_>,
        root: Node,
        positions: &mut [u64],
        leaves: &mut Vec<u64>,
    ) {
        leaves.clear();
        leaves.resize(positions.len(), root.first_leaf);
        let mut hashes = Vec::new();
        for (node, record) in self.levels(bits, root) {
            let advance = |(position, leaf): (&mut u64, &mut u64), (is_key, hash)| {
                *position = Self::position(&record, is_key, hash);
                *leaf += choose(is_key, 0, record.key_leaves);
            };
            let Some(plain) = node.plain(&record) else {
                hashes.resize(positions.len(), Hashed::Outside);
                self.with_set(bits, &node, &record, |set| {
                    set.hash_many(bits, positions, &mut hashes)
                });
                let queries = positions.iter_mut().zip(&mut *leaves).zip(&hashes);
                queries.for_each(|(query, &hashed)| advance(query, branch(hashed)));
                continue;
            };
            positions.iter().for_each(|&position| plain.prefetch(bits, position));
            for (position, leaf) in positions.iter_mut().zip(&mut *leaves) {
                let probe = match node.leaves > 2 {
                    true => plain.probe::<true>(bits, *position),
                    false => plain.probe::<false>(bits, *position),
                };
                let hash = on_side(probe.found, *position, probe.rank);
                advance((position, leaf), (probe.found, hash));
            }
        }
    }

    /// Each leaf under `root` that some position leads to, in order, with how many do.
    pub fn counts(&self, bits: Bits<'_>, root: Node) -> impl Iterator<Item = (u64, u64)> {
        let mut waiting: Vec<(Node, Range<u64>)> = Vec::from([(root, 0..root.len)]);
        core::iter::from_fn(move || {
            loop {
                let (node, positions) = waiting.pop()?;
                if node.is_leaf() {
                    return Some((node.first_leaf, positions.end - positions.start));
                }
                let record = self.record(bits, &node);
                let ends = [positions.start, positions.end]
                    .map(|end| (end, keys_before(self, bits, &node, &record, end)));
                for is_key in [false, true] {
                    let [start, end] = ends.map(|(end, rank)| {
                        Self::position(&record, is_key, on_side(is_key, end, rank)).min(node.len)
                    });
                    if start < end {
                        waiting.push((Self::child(&node, &record, is_key), start..end));
                    }
                }
            }
        })
    }
}

impl Branching for Matrices {
    #[inline(always)]
    fn record(&self, bits: Bits<'_>, node: &Node) -> Record {
        let offset = node.record * self.record_bits;
        Record {
            keys: self.keys.read(bits, offset).min(node.len),
            key_leaves: node.leaves / 2,
            ..Record::at(self.sets, self.places.read(bits, offset), SPACING_BITS)
        }
    }

    #[inline(always)]
    fn start(&self, bits: Bits<'_>, node: &Node) -> BitPos {
        self.record(bits, node).start
    }

    #[inline(always)]
    fn child(node: &Node, record: &Record, is_key: bool) -> Node {
        let first_leaf = node.first_leaf + choose(is_key, 0, record.key_leaves);
        Node { record: node.record + 1, first_leaf, leaves: record.key_leaves, len: node.len }
    }

    #[inline(always)]
    fn position(record: &Record, is_key: bool, hash: u64) -> u64 {
        hash.wrapping_add(choose(is_key, 0, record.keys))
    }

    #[inline(always)]
    fn symbol(&self, _: Bits<'_>, leaf: u64) -> u32 {
        leaf as u32
    }

    #[inline(always)]
    fn with_set<T>(
        &self,
        bits: Bits<'_>,
        node: &Node,
        record: &Record,
        query: impl FnOnce(&EmbeddedSet) -> T,
    ) -> Option<T> {
        Self::set(bits, node, record).as_ref().ok().map(query)
    }
}
