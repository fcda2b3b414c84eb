//! Quicker and less exact forms, for lengths that are computed at every level of a query.

use crate::elementary::{self, EXPONENT_BIAS, MANTISSA_BITS, lg_growth, power_of_two};
use crate::two::Two;
use core::f64::consts::{LN_2, LOG2_E, TAU};

/// With 2^7 pieces an octave, a cubic leaves 2^-33.5 of a logarithm and a parabola 2^-28 of a power.
const PIECE_BITS: u32 = 7;
const PIECES: usize = 1 << PIECE_BITS;

/// Below a density of 2^-7, five terms of the series of lg(1 − density) leave 2^-37 bits a key.
const SPARSE_LOG: u32 = 7;

pub(crate) const TABLE_BYTES: usize = size_of_val(&LOGARITHMS) + size_of_val(&POWERS);

/// The reciprocal and the logarithm of the middle of each piece of [1, 2).
static LOGARITHMS: [(f64, f64); PIECES] = {
    let (mut table, mut piece) = ([(0.0, 0.0); PIECES], 0);
    while piece < PIECES {
        let middle = 1.0 + (piece as f64 + 0.5) / PIECES as f64;
        table[piece] = (1.0 / middle, elementary::lg(middle));
        piece += 1;
    }
    table
};

/// 2^(i / `PIECES`).
static POWERS: [f64; PIECES] = {
    let (mut table, mut piece) = ([0.0; PIECES], 0);
    while piece < PIECES {
        table[piece] = elementary::exp2(piece as f64 / PIECES as f64);
        piece += 1;
    }
    table
};

#[inline(always)]
fn lg(x: Two) -> Two {
    let bits = [x.0[0].to_bits(), x.0[1].to_bits()];
    let mantissa = |bits| f64::from_bits(bits & ((1 << MANTISSA_BITS) - 1) | 1f64.to_bits());
    // The exponent's field, read as the low bits of a large double, spares a conversion.
    const SHIFTER: f64 = power_of_two(MANTISSA_BITS as i64);
    let exponent = |bits: u64| f64::from_bits(bits >> MANTISSA_BITS | SHIFTER.to_bits());
    let piece = |bits: u64| LOGARITHMS[(bits >> (MANTISSA_BITS - PIECE_BITS)) as usize % PIECES];
    let pieces = [piece(bits[0]), piece(bits[1])];
    let exponent = Two([exponent(bits[0]), exponent(bits[1])]) - (SHIFTER + EXPONENT_BIAS as f64);
    let logarithm = Two([pieces[0].1, pieces[1].1]);
    let r = Two([mantissa(bits[0]), mantissa(bits[1])]) * Two([pieces[0].0, pieces[1].0]) - 1.0;
    ((exponent + logarithm) + r * LOG2_E) + (r * r) * (r * (LOG2_E / 3.0) - LOG2_E / 2.0)
}

/// 2^x for |x| ≤ 1000, within a relative error of 2^-28. For other x the result is arbitrary.
///
/// ```
/// assert!((binom_approx::coarse::exp2(0.3) - 0.3f64.exp2()).abs() < 1e-8);
/// ```
#[inline(always)]
pub fn exp2(x: f64) -> f64 {
    exp2_over([x; 2], [0; 2])[0]
}

/// Twice `exp2(x − whole)`, to the last bit, for |x| < 2^44. Most of it does not wait for `whole`.
///
/// ```
/// use binom_approx::coarse::{exp2, exp2_over};
/// assert_eq!(exp2_over([5000.3, 0.5], [4990, 0]), [exp2(5000.3 - 4990.0), exp2(0.5)]);
/// ```
#[inline(always)]
pub fn exp2_over(x: [f64; 2], whole: [i64; 2]) -> [f64; 2] {
    /// Adding this rounds to a multiple of 1 / `PIECES`, whose number is left in the low bits.
    const ROUNDER: f64 = 1.5 * power_of_two((MANTISSA_BITS - PIECE_BITS) as i64);
    let rounded = Two(x) + ROUNDER;
    let power = |lane: usize| {
        let steps = rounded.0[lane].to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
        let octaves = (steps >> PIECE_BITS).wrapping_sub(whole[lane]);
        POWERS[steps as usize % PIECES] * power_of_two(octaves)
    };
    let (powers, r) = (Two([power(0), power(1)]), Two(x) - (rounded - ROUNDER));
    (powers * ((r * LN_2 + 1.0) + (r * r) * (LN_2 * LN_2 / 2.0))).0
}

/// lg C(2^`log_size`, `keys`) within 2^-32 bits a key, for 256 ≤ `keys` ≤ 2^(`log_size` − 1) and
/// `keys` below 2^63. For other arguments the result is arbitrary.
///
/// ```
/// use binom_approx::{coarse, lg_binomial};
/// assert!((coarse::lg_binomial(32, 1000) - lg_binomial(1 << 32, 1000)).abs() < 1e-6);
/// ```
#[inline(always)]
pub fn lg_binomial(log_size: u32, keys: u64) -> f64 {
    lg_binomials(log_size, [keys; 2])[0]
}

/// [`lg_binomial`] of two numbers of keys, in about the time of one.
///
/// ```
/// use binom_approx::coarse::{lg_binomial, lg_binomials};
/// assert_eq!(lg_binomials(17, [1000, 1100]), [lg_binomial(17, 1000), lg_binomial(17, 1100)]);
/// ```
#[inline(always)]
pub fn lg_binomials(log_size: u32, counts: [u64; 2]) -> [f64; 2] {
    const HALF_LG_TAU: f64 = elementary::lg(TAU) / 2.0;
    const REMAINDER: f64 = LOG2_E / 12.0;
    let keys = Two([counts[0] as i64 as f64, counts[1] as i64 as f64]);
    let others = Two::from(power_of_two(log_size.into())) - keys;
    let x = keys * power_of_two(-i64::from(log_size));
    let series = (x * 0.5 + 1.0) + (x * x) * ((x * 0.25 + 1.0 / 3.0) + (x * x) * 0.2);
    let mut of_others = ((others + 0.5) * (x * LOG2_E)) * series;
    let is_sparse = |count: u64| count.unbounded_shr(log_size.wrapping_sub(SPARSE_LOG)) == 0;
    if !is_sparse(counts[0] | counts[1]) {
        let growth = [lg_growth(others.0[0], keys.0[0]), lg_growth(others.0[1], keys.0[1])];
        let dense = (others + 0.5) * Two(growth) - (x * REMAINDER) / others;
        let lane = |lane: usize| if is_sparse(counts[lane]) { of_others } else { dense }.0[lane];
        of_others = Two([lane(0), lane(1)]);
    }
    let plain = (keys * f64::from(log_size) - HALF_LG_TAU) - Two::from(REMAINDER) / keys;
    ((plain + of_others) - (keys + 0.5) * lg(keys)).0
}
