//! lg C(V, m) by Stirling's formula (`cl_dictrec_concat`).
//!
//! The three factorials are never formed: at V = 2^64 their logarithms agree in more bits than an
//! `f64` has. Their leading terms are combined on paper into two positive products instead.

use crate::elementary::{lg, lg_growth};
use core::f64::consts::{LOG2_E, TAU};

/// lg C(`universe`, `keys`): the bits that a set of `keys` keys below `universe` needs.
///
/// The relative error is below 2^-49. The result is 0 for the empty and the full set, and −∞ if
/// there are more keys than room for them.
///
/// ```
/// use binom_approx::lg_binomial;
/// assert!((lg_binomial(52, 5) - 2_598_960f64.log2()).abs() < 1e-13);
/// assert!((lg_binomial(1 << 64, 2) - 127.0).abs() < 1e-13);
/// ```
#[inline]
pub const fn lg_binomial(universe: u128, keys: u64) -> f64 {
    match universe.checked_sub(keys as u128) {
        // A word is converted by one instruction, and more than that by a call.
        Some(others) if others >> 64 == 0 => lg_interleavings(keys as f64, others as u64 as f64),
        Some(others) => lg_interleavings(keys as f64, others as f64),
        None => f64::NEG_INFINITY,
    }
}

/// lg(n! / (n₁! ⋯ nₖ!)), where n is the sum of the counts: the bits that a sequence needs, given
/// how often each symbol occurs.
///
/// The relative error is below 2^-48, for any number of counts.
///
/// ```
/// let mississippi = binom_approx::lg_multinomial([1, 4, 4, 2]);
/// assert!((mississippi - 34_650f64.log2()).abs() < 1e-13);
/// ```
pub fn lg_multinomial(counts: impl IntoIterator<Item = u64>) -> f64 {
    let (mut total, mut sum, mut rounded_away) = (0u128, 0.0, 0.0);
    for count in counts {
        total += u128::from(count);
        let term = lg_binomial(total, count) - rounded_away;
        let next = sum + term;
        rounded_away = (next - sum) - term;
        sum = next;
    }
    sum
}

/// lg C(a + b, a) for whole numbers a and b.
#[inline]
const fn lg_interleavings(a: f64, b: f64) -> f64 {
    let (few, many) = if a < b { (a, b) } else { (b, a) };
    let all = few + many;
    if few <= 1.0 {
        return if few == 0.0 { 0.0 } else { lg(all) };
    }
    let leading = few * lg(all / few) + (many + 0.5) * lg_growth(many, few);
    let remainders = stirling_remainder(all) - stirling_remainder(many) - stirling_remainder(few);
    leading + (remainders - 0.5 * lg(TAU * few))
}

/// From here on, five terms of Stirling's series leave less than 2^-63.
const SERIES_FROM: usize = 32;

/// lg n! − lg(√(2πn) (n/e)^n) for a whole number n ≥ 1, and 0 for 0.
#[inline]
pub(crate) const fn stirling_remainder(n: f64) -> f64 {
    if n < SERIES_FROM as f64 { SMALL_REMAINDERS[n as usize] } else { stirling_series(n) }
}

#[inline(always)]
const fn stirling_series(n: f64) -> f64 {
    let inverse = 1.0 / n;
    let x = inverse * inverse;
    let tail = 1.0 / 1260.0 - x * (1.0 / 1680.0 - x * (1.0 / 1188.0));
    (LOG2_E * inverse) * (1.0 / 12.0 - x * (1.0 / 360.0 - x * tail))
}

/// Filled downwards: the remainders of n and n + 1 differ by Σ s^2k / (2k + 1), s = 1 / (2n + 1).
const SMALL_REMAINDERS: [f64; SERIES_FROM] = {
    let (mut table, mut n) = ([0.0; SERIES_FROM], SERIES_FROM);
    let mut remainder = stirling_series(n as f64);
    while n > 1 {
        n -= 1;
        let square = 1.0 / ((2 * n + 1) * (2 * n + 1)) as f64;
        let (mut difference, mut k) = (0.0, 20);
        while k > 0 {
            difference = square * (1.0 / (2 * k + 1) as f64 + difference);
            k -= 1;
        }
        remainder += difference * LOG2_E;
        table[n] = remainder;
    }
    table
};
