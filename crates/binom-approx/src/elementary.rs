//! Logarithm and power of two from `+ − × ÷` alone, which IEEE 754 fixes to the last bit.

use core::f64::consts::{LN_2, LOG2_E, SQRT_2};

pub(crate) const MANTISSA_BITS: u32 = 52;
pub(crate) const EXPONENT_BIAS: i64 = 1023;

/// The logarithm to base 2, within a relative error of 2^-50, and exact on powers of two.
///
/// Like `f64::log2`, it gives −∞ for zero and NaN below zero. Unlike it, it gives the same bits
/// everywhere.
///
/// ```
/// assert_eq!(binom_approx::lg(1024.0), 10.0);
/// assert!((binom_approx::lg(3.0) - 1.584962500721156).abs() < 1e-15);
/// ```
#[inline]
pub const fn lg(x: f64) -> f64 {
    if !(x >= f64::MIN_POSITIVE && x <= f64::MAX) {
        return lg_of_unusual(x);
    }
    let exponent = (x.to_bits() as i64 - (SQRT_2 / 2.0).to_bits() as i64) >> MANTISSA_BITS;
    let mantissa = f64::from_bits((x.to_bits() as i64 - (exponent << MANTISSA_BITS)) as u64);
    exponent as f64 + lg_near_one((mantissa - 1.0) / (mantissa + 1.0))
}

#[cold]
const fn lg_of_unusual(x: f64) -> f64 {
    if x == 0.0 {
        f64::NEG_INFINITY
    } else if x == f64::INFINITY {
        x
    } else if x > 0.0 {
        lg(x * power_of_two(64)) - 64.0
    } else {
        f64::NAN
    }
}

/// lg((1 + s) / (1 − s)) for |s| ≤ 0.172, where ten terms of its series leave less than 2^-55.
#[inline(always)]
const fn lg_near_one(s: f64) -> f64 {
    let x = s * s;
    let (x2, x4) = (x * x, (x * x) * (x * x));
    let low = (1.0 / 3.0 + x * (1.0 / 5.0)) + x2 * (1.0 / 7.0 + x * (1.0 / 9.0));
    let high = (1.0 / 11.0 + x * (1.0 / 13.0)) + x2 * (1.0 / 15.0 + x * (1.0 / 17.0));
    let first = s * (2.0 * LOG2_E);
    first + (first * x) * (low + x4 * (high + x4 * (1.0 / 19.0)))
}

/// lg(1 + part / whole), with a small relative error even if `part` is tiny.
#[inline(always)]
pub(crate) const fn lg_growth(whole: f64, part: f64) -> f64 {
    let s = part / (2.0 * whole + part);
    if s.abs() <= 0.171 { lg_near_one(s) } else { lg((whole + part) / whole) }
}

/// 1 / √x within a relative error of 2^-34: a guess from the exponent, and three Newton steps.
#[inline(always)]
pub(crate) const fn inverse_sqrt(x: f64) -> f64 {
    let half = 0.5 * x;
    let y = f64::from_bits(0x5fe6_eb50_c7b5_37a9_u64.wrapping_sub(x.to_bits() >> 1));
    let y = y * (1.5 - half * (y * y));
    let y = y * (1.5 - half * (y * y));
    y * (1.5 - half * (y * y))
}

/// The integer nearest to `x`, ties to even, in both types. |x| is below 2^51.
#[inline(always)]
pub(crate) const fn nearest(x: f64) -> (i64, f64) {
    /// Adding this rounds to an integer, which is left in the low bits.
    const ROUNDER: f64 = 1.5 * power_of_two(MANTISSA_BITS as i64);
    let rounded = x + ROUNDER;
    (rounded.to_bits().wrapping_sub(ROUNDER.to_bits()) as i64, rounded - ROUNDER)
}

/// 2^exponent for an exponent from −1022 to 1023.
#[inline(always)]
pub(crate) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits((exponent.wrapping_add(EXPONENT_BIAS) as u64) << MANTISSA_BITS)
}

/// 2^x, within a relative error of 2^-50, and exact on integers. It is 0 for x below −1021.
///
/// ```
/// assert_eq!(binom_approx::exp2(10.0), 1024.0);
/// assert!((binom_approx::exp2(0.5) - std::f64::consts::SQRT_2).abs() < 1e-15);
/// ```
#[inline]
pub const fn exp2(x: f64) -> f64 {
    if !(x >= -1021.0 && x < 1024.0) {
        return if x < 0.0 { 0.0 } else { x * f64::INFINITY };
    }
    let (whole, rounded) = nearest(x);
    // |y| ≤ 0.347, where fourteen terms of the series for e^y leave less than 2^-57.
    let y = (x - rounded) * LN_2;
    let (y2, y4) = (y * y, (y * y) * (y * y));
    let c = &INVERSE_FACTORIALS;
    let low = (c[2] + y * c[3]) + y2 * (c[4] + y * c[5]);
    let middle = (c[6] + y * c[7]) + y2 * (c[8] + y * c[9]);
    let high = (c[10] + y * c[11]) + y2 * (c[12] + y * c[13]);
    (1.0 + (y + y2 * (low + y4 * (middle + y4 * high)))) * 2.0 * power_of_two(whole - 1)
}

const INVERSE_FACTORIALS: [f64; 14] = {
    let (mut table, mut factorial, mut index) = ([1.0; 14], 1.0, 1);
    while index < table.len() {
        factorial *= index as f64;
        table[index] = 1.0 / factorial;
        index += 1;
    }
    table
};
