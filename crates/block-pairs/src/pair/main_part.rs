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

/// How many cache lines on either side of its expected place a slot's leaf usually lies. A rank
/// among the slots strays by some 25, at about as many bits each.
const SLOT_LINES: u64 = 2;
const LINE_BITS: u64 = 512;

impl<'a> Main<'a> {
    #[inline(always)]
    pub fn known_tree(&self) -> Tree<'a, ComputedNode> {
        Tree::new(self.shape.known, self.bits, self.known)
    }

    #[inline(always)]
    pub fn slots_tree(&self) -> Tree<'a, ComputedNode> {
        Tree::new(self.shape.slots, self.bits, self.slots)
    }

    /// Starts to fetch the top of the slots' tree, and the part that the descent to `x` will end in.
    #[inline(always)]
    fn prefetch_slots(&self, x: u64) {
        let scaled = u128::from(x) * u128::from(self.shape.slots.length().bits);
        let expected = (scaled >> bit_width(self.shape.known.last())) as u64;
        let first = self.slots.start + expected.wrapping_sub(SLOT_LINES * LINE_BITS);
        self.bits.prefetch(self.slots.start);
        self.bits.prefetch_lines(first, 2 * SLOT_LINES as u8 + 1);
    }

    /// The hash of `x` within its primary block, or `None` for "unknown". `probe` is
    /// [`Tree::probe`], unless the caller wants to watch the descents.
    #[inline(always)]
    pub fn hash(
        &self,
        x: u64,
        mut probe: impl FnMut(&Tree<'a, ComputedNode>, u64) -> Probe,
    ) -> Option<Numbered> {
        self.prefetch_slots(x);
        match Self::after_known(x, probe(&self.known_tree(), x)) {
            Ok(hash) => Some(hash),
            Err(among_rest) => Self::after_slots(among_rest, probe(&self.slots_tree(), among_rest)),
        }
    }

    /// The hash of a known key, or else what stands for `x` in the slots' tree.
    #[inline(always)]
    pub fn after_known(x: u64, known: Probe) -> Result<Numbered, u64> {
        let hash = Numbered { side: Side::Keys, number: known.rank };
        if known.found { Ok(hash) } else { Err(x.wrapping_sub(known.rank)) }
    }

    /// The hash of any other number, unless it is a slot.
    #[inline(always)]
    pub fn after_slots(among_rest: u64, slot: Probe) -> Option<Numbered> {
        let number = among_rest.wrapping_sub(slot.rank);
        (!slot.found).then_some(Numbered { side: Side::NonKeys, number })
    }
}
