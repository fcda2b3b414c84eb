//! The symbol at a position: the paper's descent, for one query or for many together.

use crate::EmbeddedSequence;
use crate::node::{MAX_DEPTH, Node, Record, branch, on_side};
use spillover::{Bits, cpu::accelerated};
use two_sided_hash::Hashed;

/// Enough queries to cover a trip to memory, and few enough that their lines stay in the first cache.
const LANES: usize = 64;

/// A query that has got as far as a node that is no leaf.
#[derive(Clone, Copy, Default)]
struct Cursor {
    node: Node,
    record: Record,
    position: u64,
}

#[allow(missing_docs)]
impl EmbeddedSequence {
    pub fn get(&self, raw: &[u8], index: u64) -> Option<u32> {
        let (bits, node) = (Bits::new(raw), self.table.root());
        (index < node.len).then(|| {
            accelerated(
                #[inline(always)]
                move || match self.root {
                    Some((record, _)) => {
                        self.descend(bits, Cursor { node, record, position: index })
                    }
                    None => self.table.symbol(bits, 0),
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

    /// The child that the query goes to and, unless that is a leaf, its position there.
    #[inline(always)]
    fn step(&self, bits: Bits<'_>, Cursor { node, record, position }: &Cursor) -> (Node, u64) {
        let Some(plain) = node.plain(record) else {
            let (is_key, position) = self.hash(bits, *node, *record, *position);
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
    fn hash(&self, bits: Bits<'_>, node: Node, record: Record, position: u64) -> (bool, u64) {
        let hashed = accelerated(
            #[inline(always)]
            move || {
                self.with_set(
                    bits,
                    &node,
                    &record,
                    #[inline(always)]
                    |set| set.hash(bits, position),
                )
            },
        );
        branch(hashed.unwrap_or(Hashed::Outside))
    }

    pub fn get_many(&self, raw: &[u8], indices: &[u64], out: &mut [Option<u32>]) {
        let len = indices.len().min(out.len());
        accelerated(
            #[inline(always)]
            || {
                let mut lanes = [(0, Cursor::default()); LANES];
                for (indices, out) in indices[..len].chunks(LANES).zip(out.chunks_mut(LANES)) {
                    self.descend_together(Bits::new(raw), indices, out, &mut lanes);
                }
            },
        );
    }

    /// Takes the queries down a level at a time. Each asks for its next bits while the others go on.
    #[inline(always)]
    fn descend_together(
        &self,
        bits: Bits<'_>,
        indices: &[u64],
        out: &mut [Option<u32>],
        lanes: &mut [(usize, Cursor); LANES],
    ) {
        let root = self.table.root();
        let mut hashes = [Hashed::Outside; LANES];
        let mut leaves = [0; LANES];
        let mut active = 0;
        if let Some((record, set)) = &self.root {
            set.hash_many(bits, indices, &mut hashes);
            for (lane, &hashed) in hashes.iter().enumerate().take(indices.len()) {
                let (is_key, position) = branch(hashed);
                let node = root.child(record, is_key);
                lanes[active % LANES] = (lane, Cursor { node, position, ..Cursor::default() });
                leaves[lane] = node.first_leaf;
                active += usize::from(!node.is_leaf());
            }
        }
        for _ in 1..MAX_DEPTH {
            if active == 0 {
                break;
            }
            for (_, cursor) in &mut lanes[..active] {
                cursor.record = self.table.record(bits, &cursor.node);
                if let Some(plain) = cursor.node.plain(&cursor.record) {
                    plain.prefetch(bits, cursor.position);
                }
            }
            // The list is rewritten in place: it never gets ahead of its own reading.
            for index in 0..core::mem::take(&mut active) {
                let (lane, cursor) = lanes[index % LANES];
                let (node, position) = self.step(bits, &cursor);
                lanes[active % LANES] = (lane, Cursor { node, position, ..cursor });
                leaves[lane % LANES] = node.first_leaf;
                active += usize::from(!node.is_leaf());
            }
        }
        for ((&index, leaf), out) in indices.iter().zip(leaves).zip(out) {
            *out = (index < root.len).then_some(self.table.symbol(bits, leaf));
        }
    }
}
