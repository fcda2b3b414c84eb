//! A block that is stored on its own: a bad pair, or the last block.
//!
//! It is a tree (`lem_small_bad_block`) or, if it is overfull, a hashed dictionary
//! (`lem_large_bad_block`), whose queries take constant time however many keys it has.

use crate::decoded::Decoded;
use crate::geometry::Geometry;
use crate::lazy_tree::LazyTree;
use crate::tally::{Class, Count, Numbered, Place};
use alloc::vec::Vec;
use binom_approx::lg_binomial;
use core::ops::Range;
use pagh_dict::{Hashed, PaghDict};
use set_core::BuildError;
use spillover::{BitPos, BitVec, Bits, View};
use trie_rank::{ComputedNode, Node, Probe, Side, Tree};

/// Whether a block's tree would be over two levels deeper than a good pair's. Hashing it instead
/// costs up to 4 bits a key, which a block with fewer keys has no chance to have saved.
pub(crate) fn is_overfull(geometry: &Geometry, keys: u64) -> bool {
    keys > 4 * geometry.known_keys
}

/// The form of a separate block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Tree,
    Hashed,
}

impl Storage {
    /// The most bits that a block takes in this form. For a tree it is exact.
    pub fn most_bits(self, block: Count) -> Option<u64> {
        Some(match self {
            Self::Tree => ComputedNode::new(block.size - 1, block.keys)?.length().whole_bits(),
            Self::Hashed => {
                lg_binomial(block.size.into(), block.keys) as u64 + 4 * block.keys + 129
            }
        })
    }

    /// Appends the block of `size` numbers that has `keys`, and returns the form that it took. Keys
    /// that cannot be hashed become a tree, for which the plan always has room.
    pub fn encode(self, size: u64, keys: &[u64], out: &mut BitVec) -> Result<Self, BuildError> {
        if self == Self::Hashed && PaghDict::encode(keys, size - 1, out).is_ok() {
            return Ok(Self::Hashed);
        }
        let node = ComputedNode::new(size - 1, keys.len() as u64);
        let node = node.ok_or_else(|| BuildError::internal("a block has too many keys"))?;
        Tree::write(node, keys, 0, out).map_err(BuildError::internal)?;
        Ok(Self::Tree)
    }
}

/// An opened separate block. Positions count from its start.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SeparateBlock {
    Tree(ComputedNode, View),
    Hashed(PaghDict),
}

impl SeparateBlock {
    pub fn open(bits: Bits<'_>, at: BitPos, block: Count, storage: Storage) -> Option<Self> {
        let node = ComputedNode::new(block.size - 1, block.keys)?;
        Some(match storage {
            Storage::Hashed => Self::Hashed(PaghDict::open(bits, at, node.last(), node.keys())),
            Storage::Tree => Self::Tree(node, View::open(bits, at, node.length())),
        })
    }

    /// The hash within the block.
    pub fn hash(self, bits: Bits<'_>, x: u64) -> Numbered {
        let Self::Hashed(dict) = self else { return self.place(bits, x).numbered() };
        match dict.hash(bits, x) {
            Some(Hashed::Key(number)) => Numbered { side: Side::Keys, number },
            Some(Hashed::NonKey(number)) => Numbered { side: Side::NonKeys, number },
            _ => Numbered { side: Side::NonKeys, number: 0 },
        }
    }

    pub fn place(self, bits: Bits<'_>, x: u64) -> Place {
        let probe = match self {
            Self::Tree(node, view) => Tree::new(node, bits, view).probe(x),
            Self::Hashed(dict) => {
                Probe { rank: dict.rank(bits, x), found: self.hash(bits, x).side == Side::Keys }
            }
        };
        Place::in_class(Class::Separate, x, probe)
    }

    pub fn select(self, bits: Bits<'_>, side: Side, index: u64) -> Option<u64> {
        match (self, side) {
            (Self::Tree(node, view), _) => Tree::new(node, bits, view).select(side, index),
            (Self::Hashed(dict), Side::Keys) => dict.select(bits, index),
            (Self::Hashed(dict), Side::NonKeys) => dict.select_non_key(bits, index),
        }
    }

    /// Decodes from the start of `range`, to its end or through `limit` keys.
    pub fn decode(self, bits: Bits<'_>, range: Range<u64>, limit: usize) -> Decoded {
        let before = self.place(bits, range.start).before;
        let keys: Vec<u64> = match self {
            Self::Tree(node, view) => LazyTree::new(node, bits, view).list(range.clone(), limit),
            Self::Hashed(dict) => {
                let keys = dict.iter_from(bits, before.total().keys);
                keys.take_while(|&key| key < range.end).take(limit).collect()
            }
        };
        Decoded::of_keys(range, before, Class::Separate, &keys, limit)
    }
}
