//! A block that is stored on its own: a bad pair, or the last block.
//!
//! It is a tree (`lem_small_bad_block`), a blocked region if the savings pay for one, or, if it is
//! overfull, a hashed dictionary (`lem_large_bad_block`), whose queries take constant time however
//! many keys it has and however they lie.

use super::region::Grade;
use crate::decoded::Decoded;
use crate::geometry::Geometry;
use crate::lazy_tree::{LazyTree, probe_tree};
use crate::tally::{Class, Count, Numbered, Place};
use alloc::vec::Vec;
use blocked_set::BlockedSet;
use core::ops::Range;
use pagh_dict::{Hashed, PaghDict};
use set_core::{BuildError, Job, KeySpan, Keys, SetBody};
use spillover::{BitPos, BitVec, Bits, View};
use trie_rank::{ComputedNode, Node, Probe, Side, Tree};

/// Whether a block's tree would be over two levels deeper than a good pair's. Such a block has saved
/// 0.9 bits a key or more, so it never has to be a tree.
pub(crate) fn is_overfull(geometry: &Geometry, keys: u64) -> bool {
    keys > 4 * geometry.known_keys
}

/// The form of a separate block, and its code in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Tree = 0,
    Hashed = 1,
    Region = 2,
}

impl Storage {
    pub fn of_code(code: u64) -> Option<Self> {
        [Self::Tree, Self::Hashed, Self::Region].into_iter().find(|&it| it as u64 == code)
    }
}

/// How the encoder writes a separate block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recipe {
    Tree,
    Hashed,
    Region(Grade),
}

impl Recipe {
    pub fn storage(self) -> Storage {
        match self {
            Self::Tree => Storage::Tree,
            Self::Hashed => Storage::Hashed,
            Self::Region(_) => Storage::Region,
        }
    }

    /// The block of `size` numbers that has `keys`. Hashing fails if no seed spreads them.
    pub fn encode(self, size: u64, keys: &[u64]) -> Result<BitVec, BuildError> {
        let mut out = BitVec::new();
        match self {
            Self::Tree => {
                let node = ComputedNode::new(size - 1, keys.len() as u64);
                let node = node.ok_or_else(|| BuildError::internal("a block has too many keys"))?;
                Tree::write(node, keys, 0, &mut out).map_err(BuildError::internal)?;
            }
            Self::Hashed => {
                PaghDict::encode(keys, size - 1, &mut out).map_err(BuildError::internal)?;
            }
            Self::Region(grade) => {
                out = grade.encode(Job::new(Keys::Slice(keys), size - 1)?.embedded())?;
            }
        }
        Ok(out)
    }
}

/// An opened separate block. Positions count from its start.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::large_enum_variant, reason = "it lives on the stack for one query")]
pub(crate) enum SeparateBlock {
    Tree(ComputedNode, View),
    Hashed(PaghDict, KeySpan),
    Region(BlockedSet, KeySpan),
}

impl SeparateBlock {
    /// What a lookup in a hashed block reads at most: two directory entries, a count, seven words
    /// of bucket sizes and ten quotients.
    const HASHED_READS: u32 = 20;

    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos, block: Count, storage: Storage) -> Option<Self> {
        let span = KeySpan { last: block.size - 1, keys: block.keys };
        match storage {
            _ if block.keys > block.size => None,
            Storage::Tree => {
                let node = ComputedNode::new(span.last, span.keys)?;
                Some(Self::Tree(node, View::open(bits, at, node.length())))
            }
            Storage::Hashed => {
                Some(Self::Hashed(PaghDict::open(bits, at, span.last, span.keys), span))
            }
            Storage::Region => Some(Self::Region(BlockedSet::open(bits, at, span).ok()?, span)),
        }
    }

    /// Its numbers and its keys.
    pub fn count(self) -> Count {
        let (last, keys) = match self {
            Self::Tree(node, _) => (node.last(), node.keys()),
            Self::Hashed(_, span) | Self::Region(_, span) => (span.last, span.keys),
        };
        Count { size: last + 1, keys }
    }

    /// The fields that hashing `x` reads.
    pub fn reads(self, bits: Bits<'_>, x: u64) -> u32 {
        match self {
            Self::Tree(node, view) => Tree::new(node, bits, view).reads(x),
            Self::Hashed(..) => Self::HASHED_READS,
            Self::Region(region, _) => region.reads(bits, x),
        }
    }

    /// The hash within the block.
    pub fn hash(self, bits: Bits<'_>, x: u64) -> Numbered {
        let Self::Hashed(dict, _) = self else { return self.place(bits, x).numbered() };
        match dict.hash(bits, x) {
            Some(Hashed::Key(number)) => Numbered { side: Side::Keys, number },
            Some(Hashed::NonKey(number)) => Numbered { side: Side::NonKeys, number },
            _ => Numbered { side: Side::NonKeys, number: 0 },
        }
    }

    pub fn place(self, bits: Bits<'_>, x: u64) -> Place {
        let probe = match self {
            Self::Tree(node, view) => probe_tree(&Tree::new(node, bits, view), x),
            Self::Region(region, _) => region.probe(bits, x),
            Self::Hashed(dict, _) => {
                Probe { rank: dict.rank(bits, x), found: self.hash(bits, x).side == Side::Keys }
            }
        };
        Place::in_class(Class::Separate, x, probe)
    }

    pub fn select(self, bits: Bits<'_>, side: Side, index: u64) -> Option<u64> {
        match (self, side) {
            (Self::Tree(node, view), _) => Tree::new(node, bits, view).select(side, index),
            (Self::Hashed(dict, _), Side::Keys) => dict.select(bits, index),
            (Self::Hashed(dict, _), Side::NonKeys) => dict.select_non_key(bits, index),
            (Self::Region(region, span), _) => {
                let exists = index < side.count(span.last + 1, span.keys);
                exists.then(|| region.select(bits, side, index))
            }
        }
    }

    /// Decodes from the start of `range`, to its end or through `limit` keys.
    pub fn decode(self, bits: Bits<'_>, range: Range<u64>, limit: usize) -> Decoded {
        let before = self.place(bits, range.start).before;
        let keys: Vec<u64> = match self {
            Self::Tree(node, view) => LazyTree::new(node, bits, view).list(range.clone(), limit),
            Self::Hashed(dict, _) => {
                let keys = dict.iter_from(bits, before.total().keys);
                keys.take_while(|&key| key < range.end).take(limit).collect()
            }
            Self::Region(region, span) => {
                let rank = |x| self.place(bits, x).before.total().keys.min(span.keys);
                let end = if range.end > span.last { span.keys } else { rank(range.end) };
                let (mut keys, start) = (Vec::new(), before.total().keys);
                let count = end.saturating_sub(start).min(limit as u64);
                while let Some(left @ 1..) = count.checked_sub(keys.len() as u64) {
                    region.read(bits, Side::Keys, start + (count - left), left, &mut keys);
                    // Only damaged bits give nothing.
                    if keys.len() as u64 == count - left {
                        break;
                    }
                }
                keys
            }
        };
        Decoded::of_keys(range, before, Class::Separate, &keys, limit)
    }
}
