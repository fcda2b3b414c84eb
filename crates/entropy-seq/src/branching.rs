//! What a query needs of a binary tree whose nodes are sets.

use crate::node::{Node, Record};
use set_core::require;
use spillover::{BitPos, Bits};
use two_sided_hash::FormatError;
use two_sided_hash::raw::EmbeddedSet;

/// A tree in which each node has a set of its own, or a matrix, in which the nodes of one depth lie
/// side by side in one set. Positions are always those in a node's whole set.
pub(crate) trait Branching {
    /// The record of a node that is no leaf.
    fn record(&self, bits: Bits<'_>, node: &Node) -> Record;

    /// Where the set of `node` starts. For a leaf the answer means nothing.
    fn start(&self, bits: Bits<'_>, node: &Node) -> BitPos;

    /// The child of the keys or that of the non-keys.
    fn child(node: &Node, record: &Record, is_key: bool) -> Node;

    /// The position in that child of key or non-key number `hash`.
    fn position(record: &Record, is_key: bool, hash: u64) -> u64;

    /// What reading gives for `leaf`.
    fn symbol(&self, bits: Bits<'_>, leaf: u64) -> u32;

    /// Gives `query` the set of a node that is no leaf, unless that is too damaged to open.
    fn with_set<T>(
        &self,
        bits: Bits<'_>,
        node: &Node,
        record: &Record,
        query: impl FnOnce(&EmbeddedSet) -> T,
    ) -> Option<T>;
}

/// Checks the `set` of `record`, which must begin at `start`, and returns where it ends.
pub(crate) fn verify_set(
    bits: Bits<'_>,
    set: &EmbeddedSet,
    record: &Record,
    start: BitPos,
) -> Result<BitPos, FormatError> {
    require(record.start == start, "a set of the sequence is not where the last one ends")?;
    require(
        set.plain_spacing().unwrap_or(0) == record.plain_spacing,
        "a set of the sequence does not have the form that its record says",
    )?;
    set.verify(bits)
}
