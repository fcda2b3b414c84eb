//! From the keys of a good pair to its two structures (the paper's `perfHashBlk`).

use super::{auxiliary::AuxShape, crown, main_part::MainShape};
use crate::geometry::Geometry;
use crate::lazy_tree::copy_bits;
use crate::random::Mask;
use alloc::vec::Vec;
use data_interp::Interpretation;
use set_core::BuildError;
use spillover::{BitPos, BitVec, DoubleEnded, DoubleView, Spill};
use trie_rank::{ComputedNode, Node, Tree};

/// A string that has no place in the output yet.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct EncodedString {
    pub bits: BitVec,
    pub spill: Spill,
}

impl EncodedString {
    /// The string of `count` whole bits that `fill` writes over zeros.
    pub fn new(
        count: u64,
        fill: impl FnOnce(&mut BitVec, BitPos) -> Result<Spill, BuildError>,
    ) -> Result<Self, BuildError> {
        let mut bits = BitVec::new();
        let start = bits.push_zeros(count);
        Ok(Self { spill: fill(&mut bits, start)?, bits })
    }

    /// The tree of `keys`, in the interval of `node` that begins at `first`.
    pub fn tree(node: ComputedNode, keys: &[u64], first: u64) -> Result<Self, BuildError> {
        Self::new(node.length().bits, |out, start| {
            Tree::encode(node, keys, first, out, start).map_err(BuildError::internal)
        })
    }

    /// Copies the whole bits over zeros at `at`, and returns the spill.
    pub fn place(&self, out: &mut BitVec, at: BitPos) -> Spill {
        out.fill_from(at, self.bits.as_bits(), BitPos(0), self.bits.len());
        self.spill
    }
}

/// An auxiliary structure, before the auxiliary tree concatenates it and fuses its counts into it.
#[derive(Debug)]
pub(crate) struct EncodedAux {
    pub primary_keys: u64,
    pub shape: AuxShape,
    pub verdicts: EncodedString,
    pub stored: EncodedString,
}

/// The main and the auxiliary structure of a good pair. `keys` count from the pair's start.
pub(crate) fn encode(
    geometry: &Geometry,
    main: &MainShape,
    mask: Mask,
    keys: &[u64],
) -> Result<(EncodedString, EncodedAux), BuildError> {
    let (primary, secondary) = keys.split_at(below(keys, geometry.primary) as usize);
    let shape = AuxShape::new(geometry, primary.len() as u64, secondary.len() as u64)
        .ok_or_else(|| BuildError::internal("a pair that was counted as good is bad"))?;

    // Encode the secondary block, bring its crown to the front, and divide its string in three.
    let string = EncodedString::tree(shape.secondary, secondary, geometry.primary)?;
    let crowned = crown::put_in_front(
        shape.secondary,
        string.spill,
        string.bits.as_bits(),
        shape.crown_words,
    );
    let (stored, choices) = shape.stored_and_choices.divide(DoubleView {
        length: shape.secondary.length().into(),
        head: string.spill.0,
        bits: crowned.as_bits(),
        start: BitPos(0),
        tail: 0,
    });
    let (for_non_keys, for_keys) = shape.choices.divide(choices);

    // One part chooses the unknown keys. They and the non-keys make the universe of the slots.
    let chosen = choose(&shape.key_choice, mask, for_keys, |x| below(primary, x))?;
    let (known, unknown_keys) = set_aside(primary, &chosen);

    // Another chooses the unknown non-keys.
    let non_keys_below = |at| at - below(&unknown_keys, at);
    let chosen = choose(&shape.non_key_choice, mask, for_non_keys, non_keys_below)?;
    let (slots, verdicts) = fill_slots(&unknown_keys, &chosen);

    let main = EncodedString::new(main.length().bits, |out, start| {
        let (known_start, slots_start) = main.join().starts(start);
        let known = EncodedString::tree(main.known, &known, 0)?.place(out, known_start);
        let slots = EncodedString::tree(main.slots, &slots, 0)?.place(out, slots_start);
        Ok(main.join().encode(out, start, known, slots))
    })?;
    let verdicts = EncodedString::tree(shape.verdicts, &verdicts, 0)?;
    let stored = EncodedString::new(shape.lengths().1.bits, |out, start| {
        out.fill_from(shape.ends().starts(start).0, stored.bits, stored.start, stored.length.bits);
        Ok(shape.ends().encode(out, start, Spill(stored.head), Spill(stored.tail)))
    })?;
    Ok((main, EncodedAux { primary_keys: primary.len() as u64, shape, verdicts, stored }))
}

fn below(sorted: &[u64], x: u64) -> u64 {
    sorted.partition_point(|&number| number < x) as u64
}

/// Masks `string` and reads it as a subset.
fn choose(
    subsets: &Interpretation,
    mask: Mask,
    string: DoubleView<'_>,
    elements_below: impl Fn(u64) -> u64,
) -> Result<Vec<u64>, BuildError> {
    let masked = mask.apply(string);
    let copy = copy_bits(&masked, 0..string.length.bits);
    let (head, tail) = (masked.head(), masked.tail());
    let masked = DoubleView { head, bits: copy.as_bits(), start: BitPos(0), tail, ..string };
    subsets.interpret_scattered(masked, elements_below).map_err(BuildError::internal)
}

/// The keys whose ranks are not `chosen`, and where the others are once those are taken out.
fn set_aside(keys: &[u64], chosen: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let (mut known, mut unknown) = (Vec::with_capacity(keys.len()), Vec::new());
    for (rank, &key) in (0..).zip(keys) {
        if chosen.get(unknown.len()) == Some(&rank) {
            unknown.push(key - known.len() as u64);
        } else {
            known.push(key);
        }
    }
    (known, unknown)
}

/// The slots of `unknown_keys` and of the non-keys with the ranks `chosen`, and which are keys.
fn fill_slots(unknown_keys: &[u64], chosen: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let (mut slots, mut keys_passed) = (unknown_keys.to_vec(), 0);
    for rank in chosen {
        while unknown_keys.get(keys_passed).is_some_and(|&key| key <= rank + keys_passed as u64) {
            keys_passed += 1;
        }
        slots.push(rank + keys_passed as u64);
    }
    slots.sort();
    let verdicts = unknown_keys.iter().map(|&key| below(&slots, key)).collect();
    (slots, verdicts)
}
