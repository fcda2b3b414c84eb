//! The main structure, and the query that needs nothing else (the paper's `qalgBlk_main`).

use crate::geometry::Geometry;
use crate::tally::Numbered;
use spillover::{Bits, Join, Length, Spill, View, WideRadix, bit_width};
use trie_rank::{ComputedNode, Node, Probe, Side, Tree};

/// The two trees of a main structure, and how they are concatenated. It is the same for all pairs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MainShape {
    /// The known keys, among the numbers of the primary block.
    pub known: ComputedNode,
    /// The unknown slots, among the numbers that are not known keys.
    pub slots: ComputedNode,
}

impl MainShape {
    /// Each tree's spill has up to 48 bits. With one spill's worth in the gap, so has theirs.
    const GAP: u64 = 48;

    pub fn new(geometry: &Geometry) -> Option<Self> {
        let Geometry { primary, known_keys, unknown_slots, .. } = *geometry;
        Some(Self {
            known: ComputedNode::new(primary - 1, known_keys)?,
            slots: ComputedNode::new(geometry.slot_universe() - 1, unknown_slots)?,
        })
    }

    #[inline(always)]
    pub fn join(&self) -> Join<WideRadix> {
        Join {
            first_spill: Spill(0),
            gap: Self::GAP,
            left_bits: self.known.length().bits,
            right_range: WideRadix(self.slots.length().spill_range),
        }
    }

    #[inline(always)]
    pub fn length(&self) -> Length {
        let (known, slots) = (self.known.length(), self.slots.length());
        let spill_range = self.join().spill_values(known.spill_range);
        Length { bits: Self::GAP + known.bits + slots.bits, spill_range }
    }

    /// The main structure whose string is `view`, in one access.
    #[inline(always)]
    pub fn decode<'a>(&self, bits: Bits<'a>, view: View) -> Main<'a> {
        let (known, slots) = self.join().decode(bits, view);
        Main { shape: *self, bits, known, slots }
    }
}

/// The main structure of one pair.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Main<'a> {
    pub(super) shape: MainShape,
    pub(super) bits: Bits<'a>,
    pub(super) known: View,
    pub(super) slots: View,
}

/// How many cache lines on either side of its expected place a leaf usually lies. A rank among
/// the known keys strays by about 100, and among the slots by 20, at some 20 bits each.
const KNOWN_LINES: u64 = 6;
const SLOT_LINES: u64 = 2;
const LINE_BITS: u64 = 512;

impl<'a> Main<'a> {
    /// Starts to fetch the part of a tree that the descent to `x` will end in, if the keys are even.
    #[inline(always)]
    fn prefetch(&self, node: ComputedNode, view: View, x: u64, lines: u64) {
        let scaled = u128::from(x) * u128::from(node.length().bits);
        let expected = (scaled >> bit_width(self.shape.known.last())) as u64;
        let first = view.start + expected.wrapping_sub(lines * LINE_BITS);
        (0..=2 * lines).for_each(|line| self.bits.prefetch(first + line * LINE_BITS));
    }

    /// The hash of `x` within its primary block, or `None` for "unknown". `probe` is
    /// [`Tree::probe`], unless the caller wants to watch the descents.
    #[inline(always)]
    pub fn hash(
        &self,
        x: u64,
        mut probe: impl FnMut(&Tree<'a, ComputedNode>, u64) -> Probe,
    ) -> Option<Numbered> {
        self.prefetch(self.shape.known, self.known, x, KNOWN_LINES);
        self.prefetch(self.shape.slots, self.slots, x, SLOT_LINES);
        let known = probe(&Tree::new(self.shape.known, self.bits, self.known), x);
        if known.found {
            return Some(Numbered { side: Side::Keys, number: known.rank });
        }
        let among_rest = x.wrapping_sub(known.rank);
        let slot = probe(&Tree::new(self.shape.slots, self.bits, self.slots), among_rest);
        let number = among_rest.wrapping_sub(slot.rank);
        (!slot.found).then_some(Numbered { side: Side::NonKeys, number })
    }
}
