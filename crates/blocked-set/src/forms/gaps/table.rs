//! The decoder's table as it is stored, and the walk through a block.

use super::hop::{Hop, Mark};
use crate::gap_code::{Code, MAX_STRIDES, STRIDE_BITS, Slot};
use core::hint::select_unpredictable;
use core::ops::Range;
use set_core::{FormatError, require};
use spillover::{BitPos, BitVec, Bits, bit_width, low_mask};

const LOG_SLOTS_BITS: u32 = 3;
const WORD_BITS: u32 = 7;
const STATES_BITS: u32 = Slot::MAX_STATES.ilog2();
const STRIDES_BITS: u32 = MAX_STRIDES.ilog2();
/// A word up to this length comes in one load together with the next code word.
const NARROW_WORD: u32 = Bits::WINDOW - Slot::MAX_CODE_BITS;

pub(super) const MAX_BLOCK_BITS: u64 = 2048;
/// The longest block at any alignment, and a load at its end.
const VIEW_BYTES: usize = MAX_BLOCK_BITS as usize / 8 + 8;

const UNSOUND: &str = "the code of the set's gaps is no valid prefix code";

/// An opened table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Table {
    slots: BitPos,
    log_slots: u8,
    last_state: u8,
    /// If it is 0, the one stride is 1 and is not stored.
    last_stride: u8,
    longest_word: u32,
}

impl Table {
    /// Appends the table of `code`.
    pub fn write(code: &Code, out: &mut BitVec) {
        out.push(code.log_slots.into(), LOG_SLOTS_BITS);
        out.push(code.slots().map(Slot::word_bits).max().unwrap_or(0).into(), WORD_BITS);
        out.push(code.states() - 1, STATES_BITS);
        out.push(code.strides().len() as u64 - 1, STRIDES_BITS);
        code.slots().for_each(|slot| out.push(slot.urgent.into(), Slot::URGENT_BITS));
        code.slots().for_each(|slot| out.push(slot.rest.into(), Slot::REST_BITS));
        if code.strides().len() > 1 {
            code.strides().iter().for_each(|&stride| out.push(stride, STRIDE_BITS));
        }
    }

    /// The table at `at`, and where it ends.
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos) -> (Self, BitPos) {
        let mut reader = bits.reader(at);
        let log_slots = reader.read(LOG_SLOTS_BITS) as u8;
        let longest_word = reader.read(WORD_BITS) as u32;
        let (last_state, last_stride) = (reader.read(STATES_BITS), reader.read(STRIDES_BITS));
        let stored = if last_stride == 0 { 0 } else { last_stride + 1 };
        let (last_state, last_stride) = (last_state as u8, last_stride as u8);
        let table =
            Self { slots: reader.position(), log_slots, last_state, last_stride, longest_word };
        (table, table.strides() + stored * u64::from(STRIDE_BITS))
    }

    #[inline(always)]
    fn slot_count(self) -> u64 {
        (u64::from(self.last_state) + 1) << self.log_slots
    }

    #[inline(always)]
    fn strides(self) -> BitPos {
        self.slots + self.slot_count() * Slot::BITS
    }

    /// The bits at the start of a block, which give its first state.
    #[inline(always)]
    pub fn state_bits(self) -> u32 {
        bit_width(self.last_state.into())
    }

    /// Decodes the `room` bits at `start`, which go on from the mark `from`. Returns the first hop
    /// for which `stop` holds, or else the mark after the last word that fits.
    #[inline(always)]
    pub fn walk(
        self,
        bits: Bits<'_>,
        start: BitPos,
        room: u64,
        from: Mark,
        stop: impl FnMut(Hop) -> bool,
    ) -> Result<Hop, Mark> {
        // With a view of fixed length, the loop needs no registers to check its reads.
        let mut padded;
        let ahead = bits.bytes().get((start.0 / 8) as usize..).unwrap_or_default();
        let view = match ahead.first_chunk() {
            Some(view) => view,
            None => {
                padded = [0; VIEW_BYTES];
                padded[..ahead.len()].copy_from_slice(ahead);
                &padded
            }
        };
        let block = (view, start.0 % 8..start.0 % 8 + room.min(MAX_BLOCK_BITS));
        // Each of the three costs a word several instructions, so most codes get a loop without.
        match (self.last_state > 0, self.last_stride > 0, self.longest_word > NARROW_WORD) {
            (false, false, false) => self.walk_with::<false, false, false>(bits, block, from, stop),
            (_, false, false) => self.walk_with::<true, false, false>(bits, block, from, stop),
            (_, _, false) => self.walk_with::<true, true, false>(bits, block, from, stop),
            _ => self.walk_with::<true, true, true>(bits, block, from, stop),
        }
    }

    #[inline(always)]
    fn walk_with<const STATES: bool, const STRIDED: bool, const WIDE: bool>(
        self,
        bits: Bits<'_>,
        (view, Range { start, end }): (&[u8; VIEW_BYTES], Range<u64>),
        mut from: Mark,
        mut stop: impl FnMut(Hop) -> bool,
    ) -> Result<Hop, Mark> {
        // The parts of slots, and strides, are whole bytes long, so one shift aligns each of them.
        let table = bits.bytes().get((self.slots.0 / 8) as usize..).unwrap_or_default();
        let (shift, log_slots) = (self.slots.0 % 8, u32::from(self.log_slots) % 8);
        let slots = (u64::from(self.last_state) % 16 + 1) << log_slots;
        let rests = table.get(2 * slots as usize..).unwrap_or_default();

        let state_bits = if STATES { self.state_bits() } else { 0 };
        let head = Bits::new(view).window(BitPos(start));
        let (mut state, mut ahead) = (head & low_mask(state_bits), head >> state_bits);
        let mut at = start + u64::from(state_bits);
        loop {
            let index = if STATES { state << log_slots } else { 0 } | ahead & low_mask(log_slots);
            let part = |bytes, at| {
                bytes_at(bytes, at).map(|it| u32::from_le_bytes(it) >> shift).ok_or(from)
            };
            let slot = Slot { urgent: part(table, 2 * index)?, rest: part(rests, index)? };
            let word_bits = slot.word_bits();
            let next = at + u64::from(word_bits);
            if next > end || word_bits == 0 {
                return Err(from);
            }
            let value;
            if WIDE && word_bits > NARROW_WORD {
                let raw =
                    Bits::new(view).read(BitPos(at) + slot.code_bits().into(), slot.raw_bits());
                value = slot.head().unbounded_shl(slot.raw_bits()) | raw;
                ahead = Bits::new(view).window(BitPos(next));
            } else {
                let word = u64::from_le_bytes(bytes_at(view, at / 8).ok_or(from)?) >> (at % 8);
                let both = slot.head().wrapping_shl(slot.urgent) | word & low_mask(word_bits % 64);
                (value, ahead) = (both >> slot.code_bits(), word.wrapping_shr(slot.urgent));
            }
            let count = value.wrapping_add(1);
            let stride = if STRIDED && (!WIDE || self.last_stride > 0) {
                let index = slots + slot.stride() * u64::from(STRIDE_BITS / 8);
                u64::from_le_bytes(bytes_at(rests, index).ok_or(from)?) >> shift
                    & low_mask(STRIDE_BITS)
            } else {
                1
            };
            let to = Mark {
                key: from.key.wrapping_add(count.wrapping_mul(stride)),
                keys: from.keys.wrapping_add(select_unpredictable(slot.is_run(), count, 1)),
            };
            if stop(Hop { from, to }) {
                return Ok(Hop { from, to });
            }
            (from, at, state) = (to, next, slot.next_state());
        }
    }

    /// Checks that a slot depends on its code word alone, and names what the table has. No bits
    /// beyond a block can then change what it decodes to.
    pub fn verify(self, bits: Bits<'_>) -> Result<(), FormatError> {
        let rests = self.slots + self.slot_count() * u64::from(Slot::URGENT_BITS);
        let part =
            |at: BitPos, index: u64, width: u32| bits.read(at + index * u64::from(width), width);
        let slot = |index| Slot {
            urgent: part(self.slots, index, Slot::URGENT_BITS) as u32,
            rest: part(rests, index, Slot::REST_BITS) as u32,
        };
        (0..self.slot_count()).try_for_each(|index| {
            let (own, log_slots) = (slot(index), u32::from(self.log_slots));
            require(
                own.code_bits() <= log_slots
                    && own.word_bits() <= self.longest_word
                    && (own.word_bits() == 0 || own.raw_bits() <= u64::BITS)
                    && own.next_state() <= self.last_state.into()
                    && own.stride() <= self.last_stride.into()
                    && (own.code_bits()..log_slots).all(|bit| slot(index ^ 1 << bit) == own),
                UNSOUND,
            )
        })
    }

    /// Checks the state that the block at `start` begins in.
    pub fn verify_start(self, bits: Bits<'_>, start: BitPos) -> Result<(), FormatError> {
        require(bits.read(start, self.state_bits()) <= self.last_state.into(), UNSOUND)
    }
}

#[inline(always)]
fn bytes_at<const N: usize>(bytes: &[u8], index: u64) -> Option<[u8; N]> {
    bytes.get(index as usize..index as usize + N)?.first_chunk().copied()
}
