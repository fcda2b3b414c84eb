//! The way between a root and one leaf, through sets whose hashes keep order.

use crate::branching::Branching;
use crate::get::look_ahead;
use crate::node::{MAX_DEPTH, Node, Record, on_side};
use spillover::{Bits, cpu::accelerated};
use two_sided_hash::raw::Side;

/// A node on the way to a leaf, and the side on which the way goes on.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    pub node: Node,
    pub record: Record,
    pub is_key: bool,
    pub child: Node,
}

impl Turn {
    pub fn side(&self) -> Side {
        if self.is_key { Side::Keys } else { Side::NonKeys }
    }
}

/// The way from `node` to `leaf`.
#[inline(always)]
pub(crate) fn path<T: Branching>(
    tree: &T,
    bits: Bits<'_>,
    mut node: Node,
    leaf: u64,
) -> impl Iterator<Item = Turn> {
    (0..MAX_DEPTH).map_while(
        #[inline(always)]
        move |_| {
            let record = (!node.is_leaf()).then(|| tree.record(bits, &node))?;
            let is_key = node.has_among_keys(&record, leaf);
            let turn = Turn { node, record, is_key, child: T::child(&node, &record, is_key) };
            node = turn.child;
            Some(turn)
        },
    )
}

/// The keys of a node that is no leaf below `end`, which is at most its length.
#[inline(always)]
pub(crate) fn keys_before(
    tree: &impl Branching,
    bits: Bits<'_>,
    node: &Node,
    record: &Record,
    end: u64,
) -> u64 {
    match node.plain(record) {
        _ if end == node.len => record.keys,
        Some(plain) => plain.probe::<true>(bits, end).rank,
        None => tree.with_set(bits, node, record, |set| set.probe(bits, end).rank).unwrap_or(0),
    }
}

/// Where the `ends` of prefixes of `root` fall in `leaf`: a prefix hashes to a prefix.
pub(crate) fn follow<T: Branching, const N: usize>(
    tree: &T,
    bits: Bits<'_>,
    root: Node,
    leaf: u64,
    mut ends: [u64; N],
) -> [u64; N] {
    accelerated(
        #[inline(always)]
        move || {
            for Turn { node, record, is_key, child } in path(tree, bits, root, leaf) {
                for end in &mut ends {
                    look_ahead(tree, bits, &node, &record, *end, [is_key]);
                    let hash = on_side(is_key, *end, keys_before(tree, bits, &node, &record, *end));
                    *end = T::position(&record, is_key, hash).min(child.len);
                }
            }
            ends
        },
    )
}

/// The position in `node` that leads to `position` of the leaf at the end of `path`.
pub(crate) fn climb<T: Branching>(
    tree: &T,
    bits: Bits<'_>,
    path: &mut impl Iterator<Item = Turn>,
    node: Node,
    position: u64,
) -> Option<u64> {
    let Some(turn) = path.next() else { return (position < node.len).then_some(position) };
    let below = climb(tree, bits, path, turn.child, position)?;
    let hash = below.checked_sub(T::position(&turn.record, turn.is_key, 0))?;
    tree.with_set(bits, &node, &turn.record, |set| set.select(bits, turn.side(), hash))?
}
