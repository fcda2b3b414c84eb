//! Fields of bits, found and replaced in place.

use crate::{BitPos, low_mask};

/// Where field number `index` starts, if all from `at` on have `width` bits.
#[inline(always)]
pub(super) fn field_start(at: BitPos, index: u64, width: u32) -> BitPos {
    at + index.wrapping_mul(width.into())
}

/// Puts the low `width` bits of `value` at `at`, and keeps every other bit.
pub(super) fn overwrite(bytes: &mut [u8], at: BitPos, mut value: u128, mut width: u32) {
    let mut offset = (at.0 % 8) as u32;
    for byte in bytes.iter_mut().skip((at.0 / 8) as usize) {
        if width == 0 {
            break;
        }
        let taken = width.min(8 - offset);
        let mask = (low_mask(taken) << offset) as u8;
        *byte = *byte & !mask | (value as u8) << offset & mask;
        (value, width, offset) = (value >> taken, width - taken, 0);
    }
}
