//! Cutting a region's words into blocks, and writing the form.

use super::hop::Mark;
use super::index::Index;
use super::table::{MAX_BLOCK_BITS, Table};
use crate::gap_code::Code;
use alloc::vec;
use spillover::{BitVec, bit_width};

/// A block's length is a multiple of this, and the multiplier less one has so many bits.
pub(super) const BLOCK_UNIT: u32 = 16;
pub(super) const BLOCK_UNITS_BITS: u32 = (MAX_BLOCK_BITS as u32 / BLOCK_UNIT).ilog2();

/// The length of block that is nearest to `bits`.
pub(super) fn block_length(bits: f64) -> u32 {
    ((bits / f64::from(BLOCK_UNIT) + 0.5) as u32).clamp(1, 1 << BLOCK_UNITS_BITS) * BLOCK_UNIT
}

/// All that follows the tag, for `keys` in an interval that begins at `first`.
///
/// The word that does not fit into a block fills it as far as it goes. The decoder sees that it is
/// too long, and takes that hop from the next mark.
pub(super) fn encode(code: &Code, keys: &[u64], first: u64, block_bits: u32) -> BitVec {
    let state_bits = bit_width(code.states() - 1);
    let mark = |passed: u64| Mark { key: keys[passed as usize - 1] - first, keys: passed };
    let (mut blocks, mut marks) = (BitVec::new(), vec![mark(1)]);
    let (mut passed, mut room) = (1, block_bits - state_bits);
    blocks.push(0, state_bits);
    for word in code.words(keys) {
        passed += word.keys;
        if passed == keys.len() as u64 {
            break;
        }
        let code_bits = word.slot.code_bits().min(room);
        blocks.push(word.code.into(), code_bits);
        blocks.push(word.raw, word.slot.raw_bits().min(room - code_bits));
        room = room.checked_sub(word.slot.word_bits()).unwrap_or_else(|| {
            marks.push(mark(passed));
            blocks.push(word.slot.next_state(), state_bits);
            block_bits - state_bits
        });
    }
    marks.push(mark(passed));

    let mut out = BitVec::new();
    out.push(u64::from(block_bits / BLOCK_UNIT - 1), BLOCK_UNITS_BITS);
    Table::write(code, &mut out);
    Index::write(&marks, &mut out);
    out.append(&blocks);
    out
}
