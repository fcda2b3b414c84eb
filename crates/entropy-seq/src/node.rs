//! A tree of sets, as a descent sees it.

use spillover::BitPos;
use two_sided_hash::Hashed;
use two_sided_hash::raw::Plain;

/// No leaf of a built tree lies deeper, and no descent of a damaged one goes on longer.
pub(crate) const MAX_DEPTH: usize = 64;

/// Of a plain set's spacing, in the one layout that has such sets.
pub(crate) const SPACING_BITS: u32 = 4;

/// A subtree. All of this follows from the records above it, so none of it is stored.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Node {
    /// The number of its record, unless it is a leaf.
    pub record: u64,
    /// Its leaves, which are numbered from the keys' side of the tree to the non-keys'.
    pub first_leaf: u64,
    pub leaves: u64,
    /// The universe of its set.
    pub len: u64,
}

/// What is stored for a node that is no leaf. Its set holds the positions of its first child.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Record {
    pub start: BitPos,
    /// At most the node's length.
    pub keys: u64,
    /// The leaves of the first child.
    pub key_leaves: u64,
    /// The exponent of the counters' spacing if the set is plain bits, and otherwise 0.
    pub plain_spacing: u32,
}

impl Record {
    /// The start of the set above its spacing: the one field that stores both.
    pub fn place(&self, spacing_bits: u32) -> u64 {
        self.start.0 << spacing_bits | u64::from(self.plain_spacing)
    }

    /// The record with that `place`, whose start counts from `sets`.
    #[inline(always)]
    pub fn at(sets: BitPos, place: u64, spacing_bits: u32) -> Self {
        let plain_spacing = (place & ((1 << spacing_bits) - 1)) as u32;
        Self { start: sets + (place >> spacing_bits), plain_spacing, ..Self::default() }
    }
}

impl Node {
    #[inline(always)]
    pub fn is_leaf(&self) -> bool {
        self.leaves <= 1
    }

    /// The child of the keys or that of the non-keys, chosen without a branch, where each node has
    /// a record of its own and those are in preorder.
    #[inline(always)]
    pub fn child(&self, record: &Record, is_key: bool) -> Self {
        let Record { keys, key_leaves, .. } = *record;
        Self {
            record: self.record + choose(is_key, 1, key_leaves),
            first_leaf: self.first_leaf + choose(is_key, 0, key_leaves),
            leaves: choose(is_key, key_leaves, self.leaves.wrapping_sub(key_leaves)),
            len: choose(is_key, keys, self.len - keys),
        }
    }

    /// Whether `leaf` lies under the child of the keys.
    #[inline(always)]
    pub fn has_among_keys(&self, record: &Record, leaf: u64) -> bool {
        leaf < self.first_leaf + record.key_leaves
    }

    /// The node's set if it is plain bits, which open without a read.
    #[inline(always)]
    pub fn plain(&self, record: &Record) -> Option<Plain> {
        let Record { start, keys, plain_spacing, .. } = *record;
        (plain_spacing != 0).then(|| Plain::embedded(start, self.len, keys, plain_spacing))
    }
}

/// `key` or `non_key`, by arithmetic. The compiler turns several selections by one condition into a
/// branch, which here would be mispredicted half of the time.
#[inline(always)]
pub(crate) fn choose(is_key: bool, key: u64, non_key: u64) -> u64 {
    non_key ^ (key ^ non_key) & u64::from(is_key).wrapping_neg()
}

/// Whether a hash is that of a key, and the position in the child that it leads to.
#[inline(always)]
pub(crate) fn branch(hashed: Hashed) -> (bool, u64) {
    let (Hashed::Key(position) | Hashed::NonKey(position)) = hashed else { return (false, 0) };
    (matches!(hashed, Hashed::Key(_)), position)
}

/// The numbers on one side that lie before `position`, of which `rank` are keys.
#[inline(always)]
pub(crate) fn on_side(is_key: bool, position: u64, rank: u64) -> u64 {
    choose(is_key, rank, position.wrapping_sub(rank))
}
