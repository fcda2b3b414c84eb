//! An opened set of block pairs, and its hash (the paper's `qAlg` and `qalgG`).
//!
//! Everything here is about the stored set, after the shift and the complement.

use super::block::{Block, Contents};
use crate::bad_pairs::list::{BadPairs, Listing};
use crate::bad_pairs::separate::SeparateBlock;
use crate::geometry::Geometry;
use crate::good_pairs::aux_tree::{AuxNode, AuxTree, Root};
use crate::good_pairs::mains::Mains;
use crate::pair::BlockPair;
use crate::random::Mask;
use crate::tally::{Class, Count, Numbered, Tally};
use set_core::KeySpan;
use spillover::{BitPos, BitReader, Bits, Spill, View, bit_width};
use trie_rank::{ComputedNode, Probe, Tree};

/// The blocks outside the good pairs: the two cases that the top of the structure fuses.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Separate {
    OnlyLast(ComputedNode, View),
    Listed(BadPairs),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pairs {
    pub span: KeySpan,
    pub mask: Mask,
    pub mains: Mains,
    pub aux_tree: AuxTree,
    /// There is none if every pair is bad.
    pub aux_root: Option<(AuxNode, View)>,
    pub separate: Separate,
    pub end: BitPos,
}

/// Where a pair, or the last block, stands among the good and the separate ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Relocated {
    pub good_before: u64,
    pub separate_before: u64,
    pub is_separate: bool,
}

/// A number, after the one search of the bad pairs that all paths of its query share.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Located {
    /// The number of its pair, which may be the last block.
    pub index: u64,
    /// Its distance from that pair's start.
    pub x: u64,
    pub at: Relocated,
}

impl Pairs {
    /// Opens what follows the header, in constant time.
    pub fn open(
        bits: Bits<'_>,
        mut reader: BitReader<'_>,
        span: KeySpan,
        geometry: Geometry,
        mask: Mask,
        listing: Listing,
    ) -> Option<Self> {
        let aux_tree = AuxTree::new(geometry);
        // The root with its spill, or else the number of bad pairs.
        let top = match listing {
            Listing::Counted => Err(reader.read(bit_width(geometry.pairs))),
            Listing::Fused => {
                let root = Root::new(aux_tree, span)?;
                let case = reader.read(root.case_bits());
                case.checked_sub(root.length.spill_range).map_or(Ok((root, case)), Err)
            }
        };
        let mains_at = |at, count| {
            Mains::new(&geometry, count, at).filter(|mains| bits.holds(at, mains.bit_len()))
        };
        let (mains, aux_root, separate, rest) = match top {
            Ok((root, case)) => {
                let mains = mains_at(reader.position(), geometry.pairs)?;
                let start = mains.start + mains.bit_len();
                let (aux_root, last) = root.decode(bits, View { start, spill: Spill(case) })?;
                (mains, Some(aux_root), Separate::OnlyLast(last.0, last.1), root.length.bits)
            }
            Err(bad_count) => {
                let bad =
                    BadPairs::open(bits, reader.position(), span, &geometry, (listing, bad_count))?;
                let (separate_keys, at) = bad.total(bits);
                let mains = mains_at(at, geometry.pairs - bad_count)?;
                let aux_root = match (mains.count(), span.keys.checked_sub(separate_keys)?) {
                    (0, 0) => None,
                    (pairs, keys) => {
                        let node = aux_tree.node(pairs, keys)?;
                        Some((node, View::open(bits, at + mains.bit_len(), node.length)))
                    }
                };
                (
                    mains,
                    aux_root,
                    Separate::Listed(bad),
                    aux_root.map_or(0, |root| root.0.length.whole_bits()),
                )
            }
        };
        let aux_start = mains.start + mains.bit_len();
        let pairs = Self { span, mask, mains, aux_tree, aux_root, separate, end: aux_start + rest };
        bits.holds(aux_start, rest).then_some(pairs)
    }

    #[inline(always)]
    pub fn geometry(&self) -> &Geometry {
        &self.aux_tree.geometry
    }

    /// The pair that `x` is in, which may be the last block, and where in it.
    #[inline(always)]
    pub fn split(&self, x: u64) -> (u64, u64) {
        let (size, pairs) = (self.geometry().pair_size(), self.geometry().pairs);
        let index = (x / size).min(pairs);
        (index, x - index * size)
    }

    #[inline(always)]
    pub fn relocate(&self, bits: Bits<'_>, index: u64) -> Relocated {
        let (separate_before, is_bad) = match &self.separate {
            Separate::OnlyLast(..) => (0, false),
            Separate::Listed(bad) => bad.locate(bits, index),
        };
        let is_separate = is_bad || index == self.geometry().pairs;
        Relocated { good_before: index.wrapping_sub(separate_before), separate_before, is_separate }
    }

    #[inline(always)]
    pub fn locate(&self, bits: Bits<'_>, x: u64) -> Located {
        let (index, x) = self.split(x);
        Located { index, x, at: self.relocate(bits, index) }
    }

    /// What the main structures of `pairs` good pairs know.
    #[inline(always)]
    pub fn known(&self, pairs: u64) -> Count {
        let Geometry { primary, known_keys, unknown_slots, .. } = *self.geometry();
        Count {
            size: pairs.wrapping_mul(primary - unknown_slots),
            keys: pairs.wrapping_mul(known_keys),
        }
    }

    /// The hash, if a main structure has it. `probe` is as in [`Main::hash`](crate::pair::Main::hash).
    #[inline(always)]
    pub fn fast_hash<'a>(
        &self,
        bits: Bits<'a>,
        Located { x, at: Relocated { good_before, is_separate, .. }, .. }: Located,
        probe: impl FnMut(&Tree<'a, ComputedNode>, u64) -> Probe,
    ) -> Option<Numbered> {
        if is_separate || x >= self.geometry().primary {
            return None;
        }
        Some(self.mains.get(bits, good_before).hash(x, probe)?.after(self.known(good_before)))
    }

    /// The hash of any number. A separate block needs no descent of the auxiliary tree.
    #[inline(never)]
    pub fn slow_hash(&self, bits: Bits<'_>, Located { index, x, at }: Located) -> Option<Numbered> {
        if at.is_separate {
            let block = self.separate_block(bits, index, at.separate_before)?;
            return Some(block.hash(bits, x).after(self.hashes_before(bits, at)));
        }
        Some(self.hash_in(&self.block_at(bits, index, at)?, x))
    }

    /// The hash of `x` in a good pair.
    pub fn hash_in(&self, pair: &Block<'_>, x: u64) -> Numbered {
        pair.place(x).after(self.whole().offsets()).numbered()
    }

    /// The hashes that come before those of a separate block.
    pub fn hashes_before(&self, bits: Bits<'_>, at: Relocated) -> Count {
        self.whole().offsets().of(Class::Separate) + self.separate_before(bits, at.separate_before)
    }

    /// `pairs` good pairs that hold `keys` keys.
    fn good_tally(&self, pairs: u64, keys: u64) -> Tally {
        let all = Count { size: pairs.wrapping_mul(self.geometry().pair_size()), keys };
        Tally::only(Class::Known, self.known(pairs))
            + Tally::only(Class::Auxiliary, all - self.known(pairs))
    }

    /// The whole universe. Its size wraps to 0 if it is 2^64.
    pub fn whole(&self) -> Tally {
        let good = self.good_tally(self.mains.count(), self.aux_root.map_or(0, |root| root.0.keys));
        let all = Count { size: self.span.last.wrapping_add(1), keys: self.span.keys };
        good + Tally::only(Class::Separate, all - good.total())
    }

    /// The first `count` bad pairs.
    fn separate_before(&self, bits: Bits<'_>, count: u64) -> Count {
        let keys =
            if let Separate::Listed(bad) = &self.separate { bad.before(bits, count).0 } else { 0 };
        Count { size: count * self.geometry().pair_size(), keys }
    }

    /// Pair number `index`, which is separate block number `number`.
    pub fn separate_block(&self, bits: Bits<'_>, index: u64, number: u64) -> Option<SeparateBlock> {
        match self.separate {
            Separate::OnlyLast(node, view) => Some(SeparateBlock::Tree(node, view)),
            Separate::Listed(bad) => {
                bad.block(bits, number, self.geometry().block_size(self.span, index))
            }
        }
    }

    /// The bad pairs and then the last block, without those that are damaged.
    pub fn separate_blocks(&self, bits: Bits<'_>) -> impl Iterator<Item = SeparateBlock> {
        let (pairs, bad) = (self.geometry().pairs, self.geometry().pairs - self.mains.count());
        // Of a block's number among all pairs, only whether it is the last matters here.
        let index = move |number| if number < bad { 0 } else { pairs };
        (0..=bad).filter_map(move |number| self.separate_block(bits, index(number), number))
    }

    /// All numbers before a pair, and the auxiliary node of the first good pair from there on.
    pub fn before(
        &self,
        bits: Bits<'_>,
        at: Relocated,
    ) -> Option<(Tally, Option<(AuxNode, View)>)> {
        let (leaf, keys) = match self.aux_root {
            Some(root) if at.good_before < root.0.pairs => self
                .aux_tree
                .descend(bits, root, at.good_before)
                .map(|(leaf, keys)| (Some(leaf), keys))?,
            root => (None, root.map_or(0, |root| root.0.keys)),
        };
        let separate = Tally::only(Class::Separate, self.separate_before(bits, at.separate_before));
        Some((self.good_tally(at.good_before, keys) + separate, leaf))
    }

    /// Pair number `index`, or the last block. Only damaged bits give none.
    pub fn block<'a>(&self, bits: Bits<'a>, index: u64) -> Option<Block<'a>> {
        self.block_at(bits, index, self.relocate(bits, index))
    }

    /// The same, for a caller who has searched the bad pairs already.
    pub fn block_at<'a>(&self, bits: Bits<'a>, index: u64, at: Relocated) -> Option<Block<'a>> {
        let (before, leaf) = self.before(bits, at)?;
        let contents = if at.is_separate {
            Contents::Separate(bits, self.separate_block(bits, index, at.separate_before)?)
        } else {
            let (aux, shape) = self.aux_tree.decode_pair(bits, leaf?)?;
            let main = self.mains.get(bits, at.good_before);
            Contents::Pair(BlockPair::new(*self.geometry(), self.mask, main, shape, aux))
        };
        Some(Block { size: self.geometry().block_size(self.span, index), before, contents })
    }
}
