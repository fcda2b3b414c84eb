//! Concatenation and fusion in one step (`prop_concat_two` with `prop_fuse_meta`).

use crate::{BitPos, BitVec, Bits, Length, Spill, View, low_mask};

mod sealed {
    pub trait Sealed {}
    impl Sealed for u64 {}
    impl Sealed for super::NarrowRadix {}
    impl Sealed for super::WideRadix {}
}

/// The spill range of a [`Join`]'s right string, with the arithmetic that suits its size:
/// `u64` for any range, [`NarrowRadix`] or [`WideRadix`].
pub trait Radix: Copy + sealed::Sealed {
    /// The most bits that two combined spills can have.
    const COMBINED_BITS: u32;

    /// The range.
    fn get(self) -> u64;

    /// The quotient and the remainder of `combined` by the range.
    fn div_rem(self, combined: u128) -> (u64, u64);
}

impl Radix for u64 {
    const COMBINED_BITS: u32 = 127;

    #[inline(always)]
    fn get(self) -> u64 {
        self
    }

    #[inline(always)]
    fn div_rem(self, combined: u128) -> (u64, u64) {
        let quotient = (combined / u128::from(self.max(1))) as u64;
        (quotient, (combined as u64).wrapping_sub(quotient.wrapping_mul(self)))
    }
}

/// A range below 2^15, for a join of two such. It divides by one multiplication.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NarrowRadix {
    /// The reciprocal ⌈2^45 / range⌉, above the 16 bits of the range.
    packed: u64,
}

impl NarrowRadix {
    /// Dividends are below 2^30 and the reciprocal is short by less than 2^15, so 45 bits are exact.
    const SHIFT: u32 = 45;

    /// Prepares division by `range`.
    pub const fn new(range: u16) -> Self {
        let range = if range == 0 { 1 } else { range as u64 };
        Self { packed: (1u64 << Self::SHIFT).div_ceil(range) << 16 | range }
    }

    /// The form for a table.
    pub const fn to_bits(self) -> u64 {
        self.packed
    }

    /// The inverse of [`to_bits`](Self::to_bits).
    #[inline(always)]
    pub const fn from_bits(packed: u64) -> Self {
        Self { packed }
    }
}

impl Radix for NarrowRadix {
    const COMBINED_BITS: u32 = 30;

    #[inline(always)]
    fn get(self) -> u64 {
        self.packed & 0xffff
    }

    #[inline(always)]
    fn div_rem(self, combined: u128) -> (u64, u64) {
        let combined = combined as u64;
        let quotient = combined.wrapping_mul(self.packed >> 16) >> Self::SHIFT;
        (quotient, combined.wrapping_sub(quotient.wrapping_mul(self.get())))
    }
}

/// A range of at most 2^49, for a join of two such. On processors that are slow over a 128-bit
/// dividend it divides through an `f64`, with an exact result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WideRadix(pub u64);

impl Radix for WideRadix {
    const COMBINED_BITS: u32 = 98;

    #[inline(always)]
    fn get(self) -> u64 {
        self.0
    }

    #[inline(always)]
    fn div_rem(self, combined: u128) -> (u64, u64) {
        crate::cpu::quick_div_rem(combined, self.0).unwrap_or_else(|| self.through_float(combined))
    }
}

impl WideRadix {
    #[inline(always)]
    fn through_float(self, combined: u128) -> (u64, u64) {
        /// Adding this rounds to an integer, which is left in the low 52 bits.
        const ROUNDER: f64 = (1u64 << 52) as f64;
        let (high, low) = ((combined >> 52) as i64, (combined as u64 & low_mask(52)) as i64);
        // Two roundings leave the ratio within 1/8, so the nearest integer is at most one too high.
        let ratio = (high as f64 * ROUNDER + low as f64) / self.0 as i64 as f64;
        let quotient = (ratio + ROUNDER).to_bits() & low_mask(52);
        let remainder = (combined as u64).wrapping_sub(quotient.wrapping_mul(self.0));
        let overshot = (remainder as i64 >> 63) as u64;
        (quotient.wrapping_add(overshot), remainder.wrapping_add(self.0 & overshot))
    }
}

/// One case of a parent string: two strings side by side, behind a gap.
///
/// The two spills are combined into `left · right_range + right`. The low bits of that fill the
/// gap, and the rest is added to `first_spill` to give the parent's spill. Cases that own disjoint
/// spill values are thereby fused: the parent's spill tells which one holds.
///
/// ```
/// use spillover::{BitVec, Join, Length, Spill, View};
/// let (left, right) = (Length { bits: 0, spill_range: 5 }, Length { bits: 0, spill_range: 7 });
/// let join = Join::new(3, left, right, Spill(10)).unwrap();
/// assert_eq!(join.spill_values(left.spill_range), 5); // ⌈35 / 2^3⌉
///
/// let mut out = BitVec::new();
/// let start = out.push_zeros(3);
/// let spill = join.encode(&mut out, start, Spill(4), Spill(6));
/// let (a, b) = join.decode(out.as_bits(), View { start, spill });
/// assert_eq!((a.spill, b.spill), (Spill(4), Spill(6)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Join<R = u64> {
    /// The first of the parent's spill values that this case owns.
    pub first_spill: Spill,
    /// The parent's whole bits less those of both strings.
    pub gap: u64,
    /// The left string's whole bits.
    pub left_bits: u64,
    /// The right string's spill range. Times the left one's, it is below 2^127.
    pub right_range: R,
}

impl Join {
    /// The join of `left` and `right` in a parent of `parent_bits` whole bits, if theirs fit in it.
    #[inline]
    pub fn new(parent_bits: u64, left: Length, right: Length, first_spill: Spill) -> Option<Self> {
        let gap = parent_bits.checked_sub(left.bits)?.checked_sub(right.bits)?;
        Some(Self { first_spill, gap, left_bits: left.bits, right_range: right.spill_range })
    }
}

impl<R: Radix> Join<R> {
    /// The part of the gap that can hold anything. In a rare case the rest is padding.
    #[inline(always)]
    fn used_gap(&self) -> u32 {
        self.gap.min(R::COMBINED_BITS.into()) as u32
    }

    /// How many of the parent's spill values the case needs, or `u64::MAX` if more than that.
    #[inline]
    pub fn spill_values(&self, left_range: u64) -> u64 {
        let combined = u128::from(left_range) * u128::from(self.right_range.get());
        let Some(largest) = combined.checked_sub(1) else { return 0 };
        u64::try_from((largest >> self.used_gap()) + 1).unwrap_or(u64::MAX)
    }

    /// Where the two strings' whole bits start, in a parent that starts at `start`.
    #[inline(always)]
    pub fn starts(&self, start: BitPos) -> (BitPos, BitPos) {
        (start + self.gap, start + self.gap + self.left_bits)
    }

    /// Fills the gap, which must be zeros, and returns the parent's spill. The strings' own bits
    /// are written by their owners, at [`starts`](Self::starts).
    #[inline(always)]
    pub fn encode(&self, out: &mut BitVec, start: BitPos, left: Spill, right: Spill) -> Spill {
        let gap = self.used_gap();
        let combined =
            u128::from(left.0) * u128::from(self.right_range.get()) + u128::from(right.0);
        let high = if R::COMBINED_BITS <= Bits::WINDOW {
            out.fill(start, combined as u64, gap);
            combined as u64 >> gap
        } else {
            out.fill_wide(start, combined, gap);
            (combined >> gap) as u64
        };
        Spill(self.first_spill.0.wrapping_add(high))
    }

    /// The two strings, in one access. On damaged bits their spills may be out of range.
    #[inline(always)]
    pub fn decode(&self, bits: Bits<'_>, parent: View) -> (View, View) {
        let gap = self.used_gap();
        let high = parent.spill.0.wrapping_sub(self.first_spill.0);
        let combined = if R::COMBINED_BITS <= Bits::WINDOW && self.gap <= Bits::WINDOW.into() {
            // Padding is zeros, so it may be read too, and nothing waits for `used_gap`.
            u128::from(high << self.gap | bits.window(parent.start) & low_mask(self.gap as u32))
        } else if R::COMBINED_BITS <= Bits::WINDOW {
            core::hint::cold_path();
            bits.read(parent.start, gap).into()
        } else if self.gap < u64::BITS.into() {
            // The read does not wait for the gap's width, and the shifts stay within words.
            let low = high << self.gap | bits.read(parent.start, 64) & !(u64::MAX << self.gap);
            u128::from(high >> 1 >> (63 - self.gap)) << 64 | u128::from(low)
        } else {
            core::hint::cold_path();
            u128::from(high) << gap | bits.read_wide(parent.start, gap)
        };
        let (left, right) = self.right_range.div_rem(combined);
        let (left_start, right_start) = self.starts(parent.start);
        (
            View { start: left_start, spill: Spill(left) },
            View { start: right_start, spill: Spill(right) },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_wide_divisions_are_exact_on_both_sides_of_a_multiple() {
        let spread = |step: u64| step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (15 + step % 49);
        for step in 0..20_000 {
            let (radix, quotient) = (WideRadix(spread(step) + 1), spread(step / 49 * 50));
            for remainder in [0, radix.0 / 2, radix.0 - 1] {
                let combined = u128::from(quotient) * u128::from(radix.0) + u128::from(remainder);
                let found = [radix.div_rem(combined), radix.through_float(combined)];
                assert_eq!(found, [(quotient, remainder); 2]);
            }
        }
    }
}
