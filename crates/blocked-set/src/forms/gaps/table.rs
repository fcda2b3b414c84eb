//! The decoder's table as it is stored, and the walk through a block.

use super::hop::{Hop, Mark};
use crate::gap_code::{Code, MAX_STRIDES, STRIDE_BITS, Slot};
use core::hint::select_unpredictable;
use set_core::{FormatError, require};
use spillover::{BitPos, BitVec, Bits, bit_width, low_mask};

const LOG_SLOTS_BITS: u32 = 3;
const STATES_BITS: u32 = Slot::MAX_STATES.ilog2();
const STRIDES_BITS: u32 = MAX_STRIDES.ilog2();
/// A word up to this length comes in one load together with the next code word.
const NARROW_WORD: u32 = Bits::WINDOW - Slot::MAX_CODE_BITS;

const UNSOUND: &str = "the code of the set's gaps is no valid prefix code";

/// An opened table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Table {
    slots: BitPos,
    log_slots: u8,
    last_state: u8,
    /// If it is 0, the one stride is 1 and is not stored.
    last_stride: u8,
}

impl Table {
    /// Appends the table of `code`.
    pub fn write(code: &Code, out: &mut BitVec) {
        out.push(code.log_slots.into(), LOG_SLOTS_BITS);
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
        let (last_state, last_stride) = (reader.read(STATES_BITS), reader.read(STRIDES_BITS));
        let stored = if last_stride == 0 { 0 } else { last_stride + 1 };
        let (last_state, last_stride) = (last_state as u8, last_stride as u8);
        let table = Self { slots: reader.position(), log_slots, last_state, last_stride };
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
    /// for which `is_far_enough` holds, or else the mark after the last word that fits.
    #[inline(always)]
    pub fn walk(
        self,
        bits: Bits<'_>,
        start: BitPos,
        room: u64,
        from: Mark,
        is_far_enough: impl FnMut(Hop) -> bool,
    ) -> Result<Hop, Mark> {
        match (self.last_state, self.last_stride) {
            (0, 0) => self.walk_with::<false, false>(bits, start, room, from, is_far_enough),
            (_, 0) => self.walk_with::<true, false>(bits, start, room, from, is_far_enough),
            _ => self.walk_with::<true, true>(bits, start, room, from, is_far_enough),
        }
    }

    #[inline(always)]
    fn walk_with<const STATES: bool, const STRIDED: bool>(
        self,
        bits: Bits<'_>,
        start: BitPos,
        room: u64,
        mut from: Mark,
        mut is_far_enough: impl FnMut(Hop) -> bool,
    ) -> Result<Hop, Mark> {
        // The parts of slots, and strides, are whole bytes long, so one shift aligns each of them.
        let table = bits.bytes().get((self.slots.0 / 8) as usize..).unwrap_or_default();
        let (shift, log_slots) = (self.slots.0 % 8, u32::from(self.log_slots) % 8);
        let (rests, strides) = (2 * self.slot_count(), 3 * self.slot_count());
        // Places in the block count from its first byte.
        let block = bits.bytes().get((start.0 / 8) as usize..).unwrap_or_default();
        let (mut at, end) = (start.0 % 8 + u64::from(self.state_bits()), start.0 % 8 + room);
        let mut ahead = bits.window(start);
        let mut state = ahead & low_mask(self.state_bits());
        ahead >>= self.state_bits();
        loop {
            let index = if STATES { state << log_slots } else { 0 } | ahead & low_mask(log_slots);
            let part = |at| bytes_at(table, at).map(|bytes| u32::from_le_bytes(bytes) >> shift);
            let slot = Slot {
                urgent: part(2 * index).ok_or(from)?,
                rest: part(rests + index).ok_or(from)?,
            };
            let (word_bits, next) = (slot.word_bits(), at + u64::from(slot.word_bits()));
            if next > end {
                return Err(from);
            }
            let value;
            (value, ahead) = match bytes_at(block, at / 8) {
                Some(bytes) if (1..=NARROW_WORD).contains(&word_bits) => {
                    let word = u64::from_le_bytes(bytes) >> (at % 8);
                    let both = slot.head() << word_bits | word & low_mask(word_bits);
                    (both >> slot.code_bits(), word.wrapping_shr(slot.urgent))
                }
                _ if word_bits == 0 => return Err(from),
                _ => read_slowly(Bits::new(block), BitPos(at), slot),
            };
            let count = value.wrapping_add(1);
            let stride = if STRIDED {
                let index = strides + slot.stride() * u64::from(STRIDE_BITS / 8);
                u64::from_le_bytes(bytes_at(table, index).ok_or(from)?) >> shift
                    & low_mask(STRIDE_BITS)
            } else {
                1
            };
            let to = Mark {
                key: from.key.wrapping_add(count.wrapping_mul(stride)),
                keys: from.keys.wrapping_add(select_unpredictable(slot.is_run(), count, 1)),
            };
            if is_far_enough(Hop { from, to }) {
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

/// The value of a word that is long or near the end of the bytes, and the bits after it.
#[cold]
#[inline(never)]
fn read_slowly(bits: Bits<'_>, at: BitPos, slot: Slot) -> (u64, u64) {
    let raw = bits.read(at + slot.code_bits().into(), slot.raw_bits());
    (slot.head().unbounded_shl(slot.raw_bits()) | raw, bits.window(at + slot.word_bits().into()))
}

#[inline(always)]
fn bytes_at<const N: usize>(bytes: &[u8], index: u64) -> Option<[u8; N]> {
    bytes.get(index as usize..index as usize + N)?.first_chunk().copied()
}
