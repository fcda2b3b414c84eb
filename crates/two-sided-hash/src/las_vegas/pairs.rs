//! An opened set of block pairs, and its hash (the paper's `qAlg` and `qalgG`).
//!
//! Everything here is about the stored set, after the shift and the complement.

use super::aux_tree::{AuxNode, AuxTree, Root};
use super::bad_pairs::BadPairs;
use super::block::{Block, Contents};
use super::geometry::Geometry;
use super::loose::LooseBlock;
use super::mains::Mains;
use super::pair::BlockPair;
use super::random::Mask;
use super::tally::{Class, Count, Numbered, Tally};
use crate::span::Span;
use spillover::{BitPos, BitReader, Bits, Spill, View};
use trie_rank::{ComputedNode, Probe, Tree};

/// The blocks outside the good pairs: the two cases that the top of the structure fuses.
#[derive(Clone, Copy, Debug)]
pub(super) enum Loose {
    OnlyLast(ComputedNode, View),
    Listed(BadPairs),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pairs {
    pub span: Span,
    pub mask: Mask,
    pub mains: Mains,
    pub aux_tree: AuxTree,
    /// There is none if every pair is bad.
    pub aux_root: Option<(AuxNode, View)>,
    pub loose: Loose,
    pub end: BitPos,
}

/// Where a pair, or the last block, stands among the good and the loose ones.
#[derive(Clone, Copy, Debug)]
pub(super) struct Relocated {
    pub good_before: u64,
    pub loose_before: u64,
    pub is_loose: bool,
}

impl Pairs {
    /// Opens what follows the header, in constant time.
    pub fn open(
        bits: Bits<'_>,
        mut reader: BitReader<'_>,
        span: Span,
        geometry: Geometry,
        mask: Mask,
    ) -> Option<Self> {
        let aux_tree = AuxTree::new(geometry);
        let root = Root::new(aux_tree, span)?;
        let case = reader.read(root.case_bits());
        let mains_at = |at, count| {
            Mains::new(&geometry, count, at).filter(|mains| bits.holds(at, mains.bit_len()))
        };
        let (mains, aux_root, loose, rest) = match case.checked_sub(root.length.spill_range) {
            None => {
                let mains = mains_at(reader.position(), geometry.pairs)?;
                let start = mains.start + mains.bit_len();
                let (aux_root, last) = root.decode(bits, View { start, spill: Spill(case) })?;
                (mains, Some(aux_root), Loose::OnlyLast(last.0, last.1), root.length.bits)
            }
            Some(bad_count) => {
                let bad = BadPairs::open(bits, reader.position(), span, &geometry, bad_count)?;
                let (loose_keys, at) = bad.total(bits);
                let mains = mains_at(at, geometry.pairs - bad_count)?;
                let aux_root = match (mains.count(), span.keys.checked_sub(loose_keys)?) {
                    (0, 0) => None,
                    (pairs, keys) => {
                        let node = aux_tree.node(pairs, keys)?;
                        Some((node, View::open(bits, at + mains.bit_len(), node.length)))
                    }
                };
                (
                    mains,
                    aux_root,
                    Loose::Listed(bad),
                    aux_root.map_or(0, |root| root.0.length.whole_bits()),
                )
            }
        };
        let aux_start = mains.start + mains.bit_len();
        let pairs = Self { span, mask, mains, aux_tree, aux_root, loose, end: aux_start + rest };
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
        let (loose_before, is_bad) = match &self.loose {
            Loose::OnlyLast(..) => (0, false),
            Loose::Listed(bad) => bad.locate(bits, index),
        };
        let is_loose = is_bad || index == self.geometry().pairs;
        Relocated { good_before: index.wrapping_sub(loose_before), loose_before, is_loose }
    }

    /// What the main structures of `pairs` good pairs know.
    #[inline(always)]
    fn known(&self, pairs: u64) -> Count {
        let Geometry { primary, known_keys, unknown_slots, .. } = *self.geometry();
        Count {
            size: pairs.wrapping_mul(primary - unknown_slots),
            keys: pairs.wrapping_mul(known_keys),
        }
    }

    /// The hash, if a main structure has it. `probe` is as in [`Main::hash`](super::pair::Main::hash).
    #[inline(always)]
    pub fn fast_hash<'a>(
        &self,
        bits: Bits<'a>,
        x: u64,
        probe: impl FnMut(&Tree<'a, ComputedNode>, u64) -> Probe,
    ) -> Option<Numbered> {
        let (index, x) = self.split(x);
        let Relocated { good_before, is_loose, .. } = self.relocate(bits, index);
        if is_loose || x >= self.geometry().primary {
            return None;
        }
        Some(self.mains.get(bits, good_before).hash(x, probe)?.after(self.known(good_before)))
    }

    /// The hash of any number. A loose block needs no descent of the auxiliary tree.
    #[inline(never)]
    pub fn slow_hash(&self, bits: Bits<'_>, x: u64) -> Option<Numbered> {
        let (index, x) = self.split(x);
        let (relocated, offsets) = (self.relocate(bits, index), self.whole().offsets());
        if relocated.is_loose {
            let before = offsets.of(Class::Loose) + self.loose_before(bits, relocated.loose_before);
            return Some(
                self.loose_block(bits, index, relocated.loose_before)?.hash(bits, x).after(before),
            );
        }
        Some(self.block(bits, index)?.place(x).after(offsets).numbered())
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
        good + Tally::only(Class::Loose, all - good.total())
    }

    /// The first `count` bad pairs.
    fn loose_before(&self, bits: Bits<'_>, count: u64) -> Count {
        let keys = if let Loose::Listed(bad) = &self.loose { bad.before(bits, count).0 } else { 0 };
        Count { size: count * self.geometry().pair_size(), keys }
    }

    /// Pair number `index`, which is loose block number `number`.
    pub fn loose_block(&self, bits: Bits<'_>, index: u64, number: u64) -> Option<LooseBlock> {
        match self.loose {
            Loose::OnlyLast(node, view) => Some(LooseBlock::Tree(node, view)),
            Loose::Listed(bad) => {
                bad.block(bits, number, self.geometry().block_size(self.span, index))
            }
        }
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
        let loose = Tally::only(Class::Loose, self.loose_before(bits, at.loose_before));
        Some((self.good_tally(at.good_before, keys) + loose, leaf))
    }

    /// Pair number `index`, or the last block. Only damaged bits give none.
    pub fn block<'a>(&self, bits: Bits<'a>, index: u64) -> Option<Block<'a>> {
        let at = self.relocate(bits, index);
        let (before, leaf) = self.before(bits, at)?;
        let contents = if at.is_loose {
            Contents::Loose(bits, self.loose_block(bits, index, at.loose_before)?)
        } else {
            let (aux, shape) = self.aux_tree.decode_pair(bits, leaf?)?;
            let main = self.mains.get(bits, at.good_before);
            Contents::Pair(BlockPair::new(*self.geometry(), self.mask, main, shape, aux))
        };
        Some(Block { size: self.geometry().block_size(self.span, index), before, contents })
    }
}
