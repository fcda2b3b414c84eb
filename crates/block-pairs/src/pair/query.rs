//! Queries that have both structures of a pair (the paper's `qalgBlk`).

use super::choices::{UnknownKeys, UnknownNonKeys};
use super::{auxiliary::AuxShape, crown::InTreeOrder, main_part::Main};
use crate::decoded::{Decoded, Mark};
use crate::geometry::Geometry;
use crate::lazy_tree::{LazyTree, Source, Windows};
use crate::random::Mask;
use crate::tally::{Class, Count, Place, Tally, proportion, side_of};
use binom_approx::partition_point;
use core::ops::Range;
use spillover::{BitPos, Bits, DoubleEnded, DoubleView, Spill, View};
use trie_rank::{Node, Side};

/// A good pair, opened for the slow path. Positions count from its start.
pub(crate) struct BlockPair<'a> {
    geometry: Geometry,
    shape: AuxShape,
    mask: Mask,
    known: LazyTree<Bits<'a>>,
    slots: LazyTree<Bits<'a>>,
    verdicts: LazyTree<Bits<'a>>,
    stored: DoubleView<'a>,
}

impl<'a> BlockPair<'a> {
    /// `aux` is the auxiliary structure's two strings, in the bits of `main`.
    pub fn new(
        geometry: Geometry,
        mask: Mask,
        main: Main<'a>,
        shape: AuxShape,
        aux: (View, View),
    ) -> Self {
        Self {
            geometry,
            shape,
            mask,
            known: LazyTree::new(main.shape.known, main.bits, main.known),
            slots: LazyTree::new(main.shape.slots, main.bits, main.slots),
            verdicts: LazyTree::new(shape.verdicts, main.bits, aux.0),
            stored: shape.decode_stored(main.bits, aux.1),
        }
    }

    /// The secondary block's tree. Most of its string is stored nowhere: this undoes the encoder's
    /// interpretation, masking, division and order, for just the windows that a query reads.
    fn secondary(&self) -> LazyTree<impl Source> {
        let AuxShape { non_key_choice, key_choice, choices, stored_and_choices, .. } = self.shape;
        let Self { known, slots, verdicts, .. } = self;
        let unknown_keys = UnknownKeys { known, slots, verdicts };
        let unknown_non_keys = UnknownNonKeys { slots, verdicts };
        let for_non_keys = non_key_choice.string(unknown_non_keys, choices.left());
        let for_keys = key_choice.string(unknown_keys, choices.right());
        let choices = choices.rejoin(self.mask.apply(for_non_keys), self.mask.apply(for_keys));
        let string = stored_and_choices.rejoin(self.stored, choices);
        let string = InTreeOrder::new(self.shape.secondary, string, self.shape.crown_words);
        let view = View { start: BitPos(0), spill: Spill(string.head()) };
        LazyTree::new(self.shape.secondary, Windows(string), view)
    }

    /// `x` numbers of the primary block, with so many known keys, slots and unknown keys.
    fn tally(x: u64, known_keys: u64, slots: u64, unknown_keys: u64) -> Tally {
        Tally::only(Class::Known, Count { size: x.wrapping_sub(slots), keys: known_keys })
            + Tally::only(Class::Auxiliary, Count { size: slots, keys: unknown_keys })
    }

    fn primary_tally(&self) -> Tally {
        let Geometry { primary, known_keys, unknown_slots, .. } = self.geometry;
        Self::tally(primary, known_keys, unknown_slots, self.shape.verdicts.keys())
    }

    pub fn place(&self, x: u64) -> Place {
        if let Some(x) = x.checked_sub(self.geometry.primary) {
            let place = Place::in_class(Class::Auxiliary, x, self.secondary().probe(x));
            return place.after(self.primary_tally());
        }
        let known = self.known.probe(x);
        let slot = self.slots.probe(x.wrapping_sub(known.rank));
        let verdict = self.verdicts.probe(slot.rank);
        let before = Self::tally(x, known.rank, slot.rank, verdict.rank);
        if slot.found && !known.found {
            Place { before, class: Class::Auxiliary, side: side_of(verdict) }
        } else {
            Place { before, class: Class::Known, side: side_of(known) }
        }
    }

    /// Places `x`, and returns all the fields that the pair has read so far.
    pub fn reads(&self, x: u64) -> u32 {
        let of_secondary = x.checked_sub(self.geometry.primary).map(|x| {
            let tree = self.secondary();
            tree.probe(x);
            tree.reads()
        });
        if of_secondary.is_none() {
            self.place(x);
        }
        of_secondary.unwrap_or(0) + self.known.reads() + self.slots.reads() + self.verdicts.reads()
    }

    /// Key or non-key number `index` of the pair, in ascending order.
    pub fn select(&self, side: Side, index: u64) -> u64 {
        let Geometry { primary, unknown_slots, .. } = self.geometry;
        let in_primary = self.primary_tally().total().on(side);
        if let Some(index) = index.checked_sub(in_primary) {
            return primary.wrapping_add(self.secondary().select(side, index));
        }
        // Where a slot is, and how many of the side lie before it and at it.
        let locate = |slot| {
            let among_rest = self.slots.select(Side::Keys, slot);
            let (x, verdict) =
                (self.known.select(Side::NonKeys, among_rest), self.verdicts.probe(slot));
            let before = side.count(x, x.wrapping_sub(among_rest).wrapping_add(verdict.rank));
            (x, before.wrapping_add((side_of(verdict) == side).into()), before)
        };
        let guess = proportion(index, in_primary, unknown_slots);
        let slots = partition_point(unknown_slots, guess, |slot| locate(slot).1 <= index);
        if let Some((x, _, before)) = (slots < unknown_slots).then(|| locate(slots))
            && before == index
        {
            return x;
        }
        let among_known = index.wrapping_sub(side.count(slots, self.verdicts.rank(slots)));
        match side {
            Side::Keys => self.known.select(side, among_known),
            Side::NonKeys => self.known.select(side, self.slots.select(side, among_known)),
        }
    }

    /// Decodes from the start of `range`. It ends with `range`, with its block, or after `limit`
    /// keys that are known or secondary.
    pub fn decode(&self, range: Range<u64>, limit: usize) -> Decoded {
        let primary = self.geometry.primary;
        if range.start < primary {
            return self.decode_primary(range.start..range.end.min(primary), limit);
        }
        let (tree, start) = (self.secondary(), range.start - primary);
        let before = Tally::only(Class::Auxiliary, Count { size: start, keys: tree.rank(start) });
        let mut keys = tree.list(start..range.end - primary, limit);
        keys.iter_mut().for_each(|key| *key = key.wrapping_add(primary));
        Decoded::of_keys(range, self.primary_tally() + before, Class::Auxiliary, &keys, limit)
    }

    fn decode_primary(&self, range: Range<u64>, limit: usize) -> Decoded {
        let before = self.place(range.start).before;
        let (known_before, slots_before) =
            (before.of(Class::Known).keys, before.of(Class::Auxiliary).size);
        let known = self.known.list(range.clone(), limit);
        let mut decoded = Decoded::of_keys(range, before, Class::Known, &known, limit);

        let start = decoded.range.start.wrapping_sub(known_before);
        let end = decoded.range.end.wrapping_sub(known_before).wrapping_sub(known.len() as u64);
        let slots = self.slots.list(start..end, usize::MAX);
        let numbers = slots_before..slots_before.saturating_add(slots.len() as u64);
        let key_slots = self.verdicts.list(numbers.clone(), usize::MAX);
        let mut known_passed = 0;
        for (number, among_rest) in numbers.zip(slots) {
            let at =
                |passed: usize| among_rest.wrapping_add(known_before).wrapping_add(passed as u64);
            while known.get(known_passed).is_some_and(|&key| key <= at(known_passed)) {
                known_passed += 1;
            }
            let side =
                if key_slots.binary_search(&number).is_ok() { Side::Keys } else { Side::NonKeys };
            decoded.marks.push(Mark { at: at(known_passed), class: Class::Auxiliary, side });
        }
        // Two ascending runs, which the stable sort merges in one pass.
        decoded.marks.sort_by_key(|mark| mark.at);
        decoded
    }
}
