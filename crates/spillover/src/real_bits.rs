//! Real numbers of bits in fixed point, with lg and its inverse in integer arithmetic.

use crate::Length;
use core::iter::Sum;
use core::ops::{Add, Mul};

/// A real number of bits, such as a sum of lengths, with 64 binary places.
///
/// All of its arithmetic is on integers, so it may decide a layout: it gives the same result on
/// every platform. Sums and products saturate.
///
/// ```
/// use spillover::RealBits;
/// let trits = RealBits::lg(3) * 1_000_000_000;
/// assert_eq!(trits.floor(), 1_584_962_500);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RealBits(u128);

/// The number 1 in the format of mantissas, which lie in [1, 2).
const ONE: u64 = 1 << 63;

/// ln 2, in units of 2^−64.
const LN_2: u64 = 0xb172_17f7_d1cf_79ab;

/// The leading bits of an exponent that are looked up. Six leave seven terms of the series.
const LOOKED_UP: u32 = 6;

/// 2^(i / 64). Twenty terms reach 2^−64 for any exponent below 1.
const ROOTS_OF_TWO: [u64; 1 << LOOKED_UP] = {
    let mut roots = [0; 1 << LOOKED_UP];
    let mut index = 0;
    while index < roots.len() {
        roots[index] = exp2_series((index as u64) << (64 - LOOKED_UP), 20);
        index += 1;
    }
    roots
};

/// 1 / i!, as mantissas.
const INVERSE_FACTORIALS: [u64; 21] = {
    let mut inverses = [ONE; 21];
    let mut index = 1;
    while index < inverses.len() {
        inverses[index] = inverses[index - 1] / index as u64;
        index += 1;
    }
    inverses
};

/// The high word of a product.
#[inline(always)]
pub(crate) const fn mul_high(a: u64, b: u64) -> u64 {
    ((a as u128 * b as u128) >> 64) as u64
}

/// 2^(fraction / 2^64) as a mantissa, by Taylor's series up to `degree`. It is never too large.
#[inline(always)]
const fn exp2_series(fraction: u64, mut degree: usize) -> u64 {
    let exponent = mul_high(fraction, LN_2);
    let mut sum = INVERSE_FACTORIALS[degree];
    while degree > 0 {
        degree -= 1;
        sum = INVERSE_FACTORIALS[degree] + mul_high(sum, exponent);
    }
    sum
}

impl RealBits {
    /// The binary places.
    pub const FRACTION_BITS: u32 = 64;

    /// No bits.
    pub const ZERO: Self = Self(0);

    /// A whole number of bits.
    #[inline(always)]
    pub const fn whole(bits: u64) -> Self {
        Self((bits as u128) << Self::FRACTION_BITS)
    }

    /// `fixed / 2^64` bits.
    #[inline(always)]
    pub const fn from_fixed(fixed: u128) -> Self {
        Self(fixed)
    }

    /// The inverse of [`from_fixed`](Self::from_fixed).
    #[inline(always)]
    pub const fn to_fixed(self) -> u128 {
        self.0
    }

    /// `bits`, or zero if that is negative or not a number.
    pub const fn from_f64(bits: f64) -> Self {
        Self((bits * Self::whole(1).0 as f64) as u128)
    }

    /// The nearest `f64`.
    pub const fn to_f64(self) -> f64 {
        self.0 as f64 / Self::whole(1).0 as f64
    }

    /// lg `count`, too small by less than 2^−60. It takes lg 0 to be 0.
    pub const fn lg(count: u128) -> Self {
        let Some(whole) = count.checked_ilog2() else { return Self::ZERO };
        let mut mantissa = (count << (127 - whole) >> 64) as u64;
        // Squaring the mantissa doubles its logarithm, which brings up the next binary place.
        let (mut fixed, mut places) = (whole as u128, 0);
        while places < Self::FRACTION_BITS {
            let square = mantissa as u128 * mantissa as u128;
            let place = square >> 127;
            mantissa = (square >> (63 + place)) as u64;
            fixed = fixed << 1 | place;
            places += 1;
        }
        Self(fixed)
    }

    /// The whole bits, rounded down.
    #[inline(always)]
    pub const fn floor(self) -> u64 {
        (self.0 >> Self::FRACTION_BITS) as u64
    }

    /// ⌊2^(`scale` + the fractional part)⌋ for a `scale` below 64. Before the rounding, it is too
    /// small by a factor of less than 1 + 2^−60.
    #[inline(always)]
    pub(crate) const fn exp2_fraction(self, scale: u32) -> u64 {
        let fraction = self.0 as u64;
        let root = ROOTS_OF_TWO[(fraction >> (64 - LOOKED_UP)) as usize];
        let rest = exp2_series(fraction << LOOKED_UP >> LOOKED_UP, 7);
        ((root as u128 * rest as u128) >> (126 - scale)) as u64
    }
}

impl From<Length> for RealBits {
    fn from(length: Length) -> Self {
        Self::whole(length.bits) + Self::lg(length.spill_range.into())
    }
}

impl Add for RealBits {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Mul<u64> for RealBits {
    type Output = Self;

    #[inline]
    fn mul(self, count: u64) -> Self {
        Self(self.0.saturating_mul(count.into()))
    }
}

impl Sum for RealBits {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_match_known_digits() {
        // ⌊2^64 lg 3⌋ and ⌊2^64 lg 10⌋.
        for (count, truth) in [(3, 0x1_95c0_1a39_fbd6_879f), (10, 0x3_5269_e12f_346e_2bf9)] {
            assert!(truth - RealBits::lg(count).0 < 16);
        }
        assert_eq!(RealBits::lg(1 << 100), RealBits::whole(100));
    }

    #[test]
    fn exp2_inverts_lg_from_below() {
        for step in 0..100_000u64 {
            let mantissa = ONE | step.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let back = RealBits::lg(mantissa.into()).exp2_fraction(63);
            assert!(mantissa - back <= mantissa >> 60, "{mantissa} came back as {back}");
        }
    }
}
