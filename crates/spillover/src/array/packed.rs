//! Chunks in fields of one width, for a base with a small power just below a power of two.

use super::digits::{Digits, MOST_IN_FRACTION};
use super::fields::field_start;
use crate::{BitPos, Bits, RealBits};

/// The waste that [`Precision::Fast`](super::Precision::Fast) allows a value: 0.005 bits.
const BUDGET: RealBits = RealBits::from_fixed((1 << 64) / 200);

/// The fewest digits that fill a field within the budget, and the field's width. Several digits
/// must be readable in one load.
pub(super) fn within_budget(base: u128) -> Option<(u32, u32)> {
    let allowed = RealBits::lg(base) + BUDGET;
    (1..=MOST_IN_FRACTION)
        .map_while(|count| Some((count, (base.checked_pow(count)? - 1).ilog2() + 1)))
        .take_while(|&(count, width)| count == 1 || width <= Bits::WINDOW)
        .find(|&(count, width)| u64::from(width) <= (allowed * count.into()).floor())
}

/// Fields that each hold a chunk as a fraction: ⌈chunk · 2^width / base^k⌉.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Packed {
    pub width: u32,
}

impl Packed {
    /// The field for `chunk`.
    #[inline]
    pub fn field(self, digits: &Digits, chunk: u128) -> u64 {
        (chunk << self.width).div_ceil(digits.weight(digits.per_chunk)) as u64
    }

    /// The field of chunk number `chunk`, at the top of a word.
    #[inline(always)]
    pub fn fraction(self, bits: Bits<'_>, at: BitPos, chunk: u64) -> u64 {
        bits.window(field_start(at, chunk, self.width)) << (64 - self.width)
    }
}
