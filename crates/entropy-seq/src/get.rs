//! The symbol at a position: the paper's descent.

use crate::embedded::EmbeddedSequence;
use crate::node::{MAX_DEPTH, Node, Record, branch, on_side};
use spillover::{Bits, cpu::accelerated};
use two_sided_hash::Hashed;

/// A sequence of up to this size stays in the second cache, so looking ahead would only cost time.
const CACHED_BYTES: usize = 1 << 19;

/// Half the bits of a cache line. A count reads about this far to either side of its position.
const HALF_LINE: u64 = 256;

/// A query that has got as far as a node that is no leaf.
#[derive(Clone, Copy)]
struct Cursor {
    node: Node,
    record: Record,
    position: u64,
}

impl EmbeddedSequence {
    /// The symbol at `index`, counted from 0.
    pub fn get(&self, raw: &[u8], index: u64) -> Option<u32> {
        (index < self.len()).then(|| {
            accelerated(
                #[inline(always)]
                move || {
                    let (bits, node) = (Bits::new(raw), self.table.root());
                    let Some((record, _)) = self.root else { return self.table.symbol(bits, 0) };
                    self.descend(bits, Cursor { node, record, position: index })
                },
            )
        })
    }

    /// The symbol at `position` of a node that is no leaf.
    pub(crate) fn symbol_under(&self, bits: Bits<'_>, node: Node, position: u64) -> u32 {
        accelerated(
            #[inline(always)]
            move || self.descend(bits, self.enter(bits, node, position)),
        )
    }

    #[inline(always)]
    fn descend(&self, bits: Bits<'_>, mut cursor: Cursor) -> u32 {
        for _ in 0..MAX_DEPTH {
            self.look_ahead(bits, &cursor.node, &cursor.record, cursor.position, [true, false]);
            let (child, position) = self.step(bits, &cursor);
            if child.is_leaf() {
                return self.table.symbol(bits, child.first_leaf);
            }
            cursor = self.enter(bits, child, position);
        }
        0
    }

    #[inline(always)]
    fn enter(&self, bits: Bits<'_>, node: Node, position: u64) -> Cursor {
        Cursor { node, record: self.table.record(bits, &node), position }
    }

    /// Asks for the bits of the children on `sides`, at positions guessed from the node's counters,
    /// so that they travel from memory together with the node's own.
    #[inline(always)]
    pub(crate) fn look_ahead<const N: usize>(
        &self,
        bits: Bits<'_>,
        node: &Node,
        record: &Record,
        position: u64,
        sides: [bool; N],
    ) {
        let pays = bits.bytes().len() > CACHED_BYTES && node.leaves > 2;
        let Some(plain) = node.plain(record).filter(|_| pays) else { return };
        plain.prefetch(bits, position);
        let rank = plain.guess_rank(bits, position);
        for is_key in sides {
            let start = self.table.start(bits, &node.child(record, is_key));
            let at = start + on_side(is_key, position, rank);
            bits.prefetch(at + HALF_LINE.wrapping_neg());
            bits.prefetch(at + HALF_LINE);
        }
    }

    /// The child that the query goes to and, unless that is a leaf, its position there.
    #[inline(always)]
    fn step(&self, bits: Bits<'_>, Cursor { node, record, position }: &Cursor) -> (Node, u64) {
        let Some(plain) = node.plain(record) else {
            let (is_key, position) = self.hash(bits, node.record, node.len, *position);
            return (node.child(record, is_key), position);
        };
        let is_key = bits.bit(plain.bit_of(*position));
        let child = node.child(record, is_key);
        if child.is_leaf() {
            return (child, 0);
        }
        (child, on_side(is_key, *position, plain.probe::<true>(bits, *position).rank))
    }

    /// The step through a set in any form. It is out of line to keep that through plain bits short.
    #[inline(never)]
    fn hash(&self, bits: Bits<'_>, record: u64, len: u64, position: u64) -> (bool, u64) {
        let node = Node { record, len, ..Node::default() };
        let record = self.table.record(bits, &node);
        let hashed = self.with_set(bits, &node, &record, |set| set.hash(bits, position));
        branch(hashed.unwrap_or(Hashed::Outside))
    }
}
