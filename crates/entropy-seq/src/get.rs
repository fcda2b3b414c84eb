//! The leaf of a position: the paper's descent.

use crate::branching::Branching;
use crate::node::{MAX_DEPTH, Node, Record, branch, on_side};
use spillover::Bits;
use two_sided_hash::Hashed;

/// A sequence of up to this size stays in the second cache, so looking ahead would only cost time.
const CACHED_BYTES: usize = 1 << 19;

/// Half the bits of a cache line. A count reads about this far to either side of its position.
const HALF_LINE: u64 = 256;

/// The leaf that `position` of a `node` that is no leaf leads to and, if `RANKED`, the position there.
#[inline(always)]
pub(crate) fn descend<T: Branching, const RANKED: bool>(
    tree: &T,
    bits: Bits<'_>,
    mut node: Node,
    mut record: Record,
    mut position: u64,
) -> (u64, u64) {
    for _ in 0..MAX_DEPTH {
        look_ahead(tree, bits, &node, &record, position, [true, false]);
        (node, position) = step::<T, RANKED>(tree, bits, &node, &record, position);
        if node.is_leaf() {
            break;
        }
        record = tree.record(bits, &node);
    }
    (node.first_leaf, position)
}

/// Asks for the bits of the children on `sides`, at positions guessed from the node's counters, so
/// that they travel from memory together with the node's own.
#[inline(always)]
pub(crate) fn look_ahead<T: Branching, const N: usize>(
    tree: &T,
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
        let start = tree.start(bits, &T::child(node, record, is_key));
        let at = start + T::position(record, is_key, on_side(is_key, position, rank));
        bits.prefetch(at + HALF_LINE.wrapping_neg());
        bits.prefetch(at + HALF_LINE);
    }
}

/// The child that the query goes to and its position there, which in a leaf is given only if `RANKED`.
#[inline(always)]
fn step<T: Branching, const RANKED: bool>(
    tree: &T,
    bits: Bits<'_>,
    node: &Node,
    record: &Record,
    position: u64,
) -> (Node, u64) {
    let Some(plain) = node.plain(record) else {
        let (is_key, hash) = hash(tree, bits, node.record, node.len, position);
        return (T::child(node, record, is_key), T::position(record, is_key, hash));
    };
    let is_key = bits.bit(plain.bit_of(position));
    let child = T::child(node, record, is_key);
    if !RANKED && child.is_leaf() {
        return (child, 0);
    }
    let hash = on_side(is_key, position, plain.probe::<true>(bits, position).rank);
    (child, T::position(record, is_key, hash))
}

/// The step through a set in any form. It is out of line to keep that through plain bits short.
#[inline(never)]
fn hash(
    tree: &impl Branching,
    bits: Bits<'_>,
    record: u64,
    len: u64,
    position: u64,
) -> (bool, u64) {
    let node = Node { record, len, ..Node::default() };
    let record = tree.record(bits, &node);
    let hashed = tree.with_set(bits, &node, &record, |set| set.hash(bits, position));
    branch(hashed.unwrap_or(Hashed::Outside))
}
