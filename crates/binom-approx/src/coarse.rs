//! Quicker and less exact forms, for lengths that are computed at every level of a query.

use crate::elementary::{self, EXPONENT_BIAS, MANTISSA_BITS, lg_growth, nearest, power_of_two};
use core::f64::consts::{LN_2, LOG2_E, TAU};

/// With 2^7 pieces an octave, a cubic leaves 2^-33.5 of a logarithm and a parabola 2^-28 of a power.
const PIECE_BITS: u32 = 7;
const PIECES: usize = 1 << PIECE_BITS;

/// Below this density, five terms of the series of lg(1 − density) leave 2^-37 bits a key.
const SPARSE: f64 = 1.0 / 128.0;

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
fn lg(x: f64) -> f64 {
    let exponent = (x.to_bits() >> MANTISSA_BITS) as i64 - EXPONENT_BIAS;
    let mantissa = f64::from_bits(x.to_bits() & ((1 << MANTISSA_BITS) - 1) | 1f64.to_bits());
    let piece = (x.to_bits() >> (MANTISSA_BITS - PIECE_BITS)) as usize % PIECES;
    let (reciprocal, logarithm) = LOGARITHMS[piece];
    let r = mantissa * reciprocal - 1.0;
    ((exponent as f64 + logarithm) + r * LOG2_E) + (r * r) * (r * (LOG2_E / 3.0) - LOG2_E / 2.0)
}

/// 2^x for |x| ≤ 1000, within a relative error of 2^-28. For other x the result is arbitrary.
///
/// ```
/// assert!((binom_approx::coarse::exp2(0.3) - 0.3f64.exp2()).abs() < 1e-8);
/// ```
#[inline(always)]
pub fn exp2(x: f64) -> f64 {
    const STEP: f64 = LN_2 / PIECES as f64;
    let (steps, rounded) = nearest(x * PIECES as f64);
    let r = x * PIECES as f64 - rounded;
    let power = POWERS[steps as usize % PIECES] * power_of_two(steps >> PIECE_BITS);
    power * ((1.0 + r * STEP) + (r * r) * (STEP * STEP / 2.0))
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
    const HALF_LG_TAU: f64 = elementary::lg(TAU) / 2.0;
    const REMAINDER: f64 = LOG2_E / 12.0;
    let (keys, size) = (keys as i64 as f64, power_of_two(log_size.into()));
    let (others, x) = (size - keys, keys * power_of_two(-i64::from(log_size)));
    let of_others = if x < SPARSE {
        let series = (1.0 + x * 0.5) + (x * x) * ((1.0 / 3.0 + x * 0.25) + (x * x) * 0.2);
        ((others + 0.5) * (x * LOG2_E)) * series
    } else {
        (others + 0.5) * lg_growth(others, keys) - (REMAINDER * x) / others
    };
    let plain = (keys * f64::from(log_size) - HALF_LG_TAU) - REMAINDER / keys;
    (plain + of_others) - (keys + 0.5) * lg(keys)
}
