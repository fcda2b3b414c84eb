//! Writing a dense node from its bitmap, from the leaves up and without a branch on the keys.

use super::tables::{End, ROW, Splits, WORD_LOG_SIZE};
use crate::leaf::BINOMIALS;
use spillover::cpu::low_bits;
use spillover::{BitPos, BitVec};

/// What the low byte of a bitmap adds to its place among those with as many ones, and then what
/// the high byte adds, for each number of ones in the low one.
static PLACES: [[u16; 256]; 10] = {
    let mut places = [[0; 256]; 10];
    let mut entry = 0;
    while entry < 10 * 256 {
        let (row, byte) = (entry / 256, entry % 256);
        let (skipped, mut ones, mut bit) = if row == 0 { (0, 0, 0) } else { (8, row - 1, 0) };
        while bit < 8 {
            if byte >> bit & 1 == 1 {
                ones += 1;
                places[row][byte] += BINOMIALS[skipped + bit][ones];
            }
            bit += 1;
        }
        entry += 1;
    }
    places
};

/// An encoded part. It has at most 21 keys, and so at most 94 whole bits.
#[derive(Clone, Copy)]
struct Encoded {
    keys: u32,
    spill: u64,
    bits: u128,
}

#[inline(always)]
fn leaf(bitmap: u16) -> Option<Encoded> {
    let ([low_byte, high_byte], keys) = (bitmap.to_le_bytes(), bitmap.count_ones());
    let place = PLACES[0][usize::from(low_byte)]
        + PLACES[1 + low_byte.count_ones() as usize][usize::from(high_byte)];
    let (place, peek) = (u64::from(place), End::bitmap(keys)?.peek());
    Some(Encoded { keys, spill: place >> (peek % 64), bits: low_bits(place, peek).into() })
}

#[inline(always)]
fn join(log_size: u32, left: Encoded, right: Encoded) -> Option<Encoded> {
    let keys = left.keys + right.keys;
    let turn = Splits::dense(log_size).case_of_count(keys, left.keys).turn(true)?;
    let joined = left.spill * turn.range() + right.spill;
    let spill = (turn.first_index() % ROW) as u64 + (joined >> (turn.gap() % 64));
    let halves = match log_size <= WORD_LOG_SIZE {
        true => u128::from(
            (left.bits as u64) << (turn.gap() % 64) | (right.bits as u64) << (turn.offset() % 64),
        ),
        false => left.bits << (turn.gap() % 64) | right.bits << (turn.offset() % 128),
    };
    Some(Encoded { keys, spill, bits: halves | u128::from(low_bits(joined, turn.gap())) })
}

#[inline(always)]
fn half_word(bitmap: u32) -> Option<Encoded> {
    join(5, leaf(bitmap as u16)?, leaf((bitmap >> 16) as u16)?)
}

/// Writes the `whole_bits` of the node of 2^`log_size` numbers that has this `bitmap` and is not
/// crowded, and returns its spill.
#[inline(always)]
pub(super) fn encode(
    bitmap: [u64; 4],
    log_size: u32,
    whole_bits: u32,
    out: &mut BitVec,
    start: BitPos,
) -> Option<u64> {
    let node = match log_size {
        4 => leaf(bitmap[0] as u16)?,
        5 => half_word(bitmap[0] as u32)?,
        _ => {
            let mut parts = [Encoded { keys: 0, spill: 0, bits: 0 }; 4];
            for (part, word) in parts.iter_mut().zip(bitmap).take(1 << (log_size - WORD_LOG_SIZE)) {
                *part =
                    join(WORD_LOG_SIZE, half_word(word as u32)?, half_word((word >> 32) as u32)?)?;
            }
            match log_size {
                6 => parts[0],
                7 => join(7, parts[0], parts[1])?,
                _ => join(8, join(7, parts[0], parts[1])?, join(7, parts[2], parts[3])?)?,
            }
        }
    };
    const LOW_BITS: u32 = 56;
    out.fill_close(start, node.bits as u64, whole_bits.min(LOW_BITS));
    if log_size > WORD_LOG_SIZE {
        out.fill_close(
            start + whole_bits.min(LOW_BITS).into(),
            (node.bits >> LOW_BITS) as u64,
            whole_bits.saturating_sub(LOW_BITS),
        );
    }
    Some(node.spill)
}
