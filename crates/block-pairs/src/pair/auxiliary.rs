//! Where each bit of a secondary block's string goes, given the pair's two counts.

use crate::geometry::{Geometry, LEAST_STORED_BITS};
use binom_approx::lg;
use data_interp::Interpretation;
use spillover::{Bits, Division, DoubleView, Join, Length, Spill, View};
use trie_rank::{ComputedNode, Node};

/// What each division is allowed to lose: 2^(2−κ) by `prop_divide`, and up to 2^-26 for each length
/// that is made from a number of bits.
const DIVISION_SLACK: f64 = 1.0 / (1 << 23) as f64;

/// The crown is a sixth of the secondary block's bits, which leaves subtrees of some 400 bits below it.
/// The stored part is usually twice that, so a fifth of the queries still need no choice at all.
const CROWN_SHARE: u64 = 6;

/// The lengths of everything in a good pair that is not its main structure.
///
/// ```text
///  the secondary block's string
/// ├── stored ──┼────────────── choices ──────────────┤   `stored_and_choices`
///              ├─ unknown non-keys ─┼─ unknown keys ─┤   `choices`
/// ```
#[derive(Clone, Copy, Debug)]
pub(crate) struct AuxShape {
    /// The unknown keys, among the slots.
    pub verdicts: ComputedNode,
    /// The keys of the secondary block.
    pub secondary: ComputedNode,
    /// Chooses the unknown keys among the primary block's keys, which lie along that block.
    pub(super) key_choice: Interpretation,
    /// Chooses the unknown non-keys among its non-keys, which lie along the universe of the slots.
    pub(super) non_key_choice: Interpretation,
    pub(super) stored_and_choices: Division,
    pub(super) choices: Division,
    /// The words of the secondary block's [crown](super::crown).
    pub(super) crown_words: u64,
}

fn bits_of(length: Length) -> f64 {
    length.bits as f64 + lg(length.spill_range as f64)
}

impl AuxShape {
    /// The shape for a pair with these counts. A pair is *good* exactly if there is one.
    pub fn new(geometry: &Geometry, primary_keys: u64, secondary_keys: u64) -> Option<Self> {
        let Geometry { primary, known_keys, unknown_slots, .. } = *geometry;
        let unknown_keys = primary_keys.checked_sub(known_keys)?;
        let unknown_non_keys = unknown_slots.checked_sub(unknown_keys)?;
        if secondary_keys > geometry.most_secondary_keys {
            return None;
        }
        let verdicts = ComputedNode::new(unknown_slots - 1, unknown_keys)?;
        let secondary = ComputedNode::new(geometry.secondary - 1, secondary_keys)?;
        let key_choice = Interpretation::scattered(primary, primary_keys, unknown_keys).ok()?;
        let non_key_choice = Interpretation::scattered(
            primary - known_keys,
            primary - primary_keys,
            unknown_non_keys,
        )
        .ok()?;

        let capacities = (non_key_choice.capacity(), key_choice.capacity());
        let choice_bits = bits_of(capacities.0) + bits_of(capacities.1) - DIVISION_SLACK;
        let stored_bits = bits_of(secondary.length()) - choice_bits + DIVISION_SLACK;
        if stored_bits < LEAST_STORED_BITS {
            return None;
        }
        let divide =
            |whole, (left, right)| Division::new(whole, left, right, Interpretation::KAPPA);
        let lengths =
            (ComputedNode::length_for(stored_bits), ComputedNode::length_for(choice_bits));
        let stored_and_choices = divide(secondary.length().into(), lengths)?;
        let choices = divide(stored_and_choices.right(), capacities)?;
        let crown_bits =
            (secondary.length().bits / CROWN_SHARE).min(stored_and_choices.left().bits);
        Some(Self {
            verdicts,
            secondary,
            key_choice,
            non_key_choice,
            stored_and_choices,
            choices,
            crown_words: if geometry.has_crowns { crown_bits / u64::from(u64::BITS) } else { 0 },
        })
    }

    /// Makes the stored part single-ended: its tail is concatenated to it as a string of no bits.
    pub(super) fn ends(&self) -> Join {
        let stored = self.stored_and_choices.left();
        let gap = (Interpretation::KAPPA.get() + 1).into();
        Join { first_spill: Spill(0), gap, left_bits: stored.bits, right_range: stored.tail_range }
    }

    /// The lengths of the auxiliary structure's two strings: the verdicts and the stored part.
    pub fn lengths(&self) -> (Length, Length) {
        let ends = self.ends();
        let spill_range = ends.spill_values(self.stored_and_choices.left().head_range);
        (self.verdicts.length(), Length { bits: ends.gap + ends.left_bits, spill_range })
    }

    /// The stored part, from its single-ended string.
    pub(super) fn decode_stored<'a>(&self, bits: Bits<'a>, view: View) -> DoubleView<'a> {
        let (front, tail) = self.ends().decode(bits, view);
        let length = self.stored_and_choices.left();
        DoubleView { length, head: front.spill.0, bits, start: front.start, tail: tail.spill.0 }
    }
}
