//! The standard normal distribution function and a guess at its inverse, as piecewise polynomials.

use crate::elementary::{MANTISSA_BITS, exp2, nearest, power_of_two};
use core::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI, LOG2_E};

/// With so many pieces a standard deviation, quartics are within 2^-36.
const PIECES_PER_UNIT: f64 = 32.0;
/// The pieces reach 9 standard deviations, beyond which lies less than 2^-62.
const LAST_PIECE: usize = 288;

/// With 2^3 cubics an octave of the tail's mass, a guess is within 10^-5 standard deviations.
const GUESS_BITS: u32 = 3;
/// One spill in 2^31 lies beyond so many octaves, and its case is searched for.
const GUESS_OCTAVES: usize = 31;
const GUESSES: usize = GUESS_OCTAVES << GUESS_BITS;

/// With 2^10 lines, a quick guess is within 10^-4 standard deviations for 19 spills in 20.
const LINE_BITS: u32 = 10;
const LINES: usize = 1 << LINE_BITS;

/// The binary places of a quick guess, and of the probability that it starts from.
pub(crate) const QUICK_PLACES: u32 = 22;
pub(crate) const PROBABILITY_PLACES: u32 = 46;

pub(crate) const TABLE_BYTES: usize =
    size_of_val(&PIECES) + size_of_val(&INVERSES) + size_of_val(&QUANTILES);

/// Φ(z), within 2^-36.
#[inline(always)]
pub(crate) const fn distribution(z: f64) -> f64 {
    let scaled = z.abs() * PIECES_PER_UNIT;
    let scaled = if scaled < LAST_PIECE as f64 { scaled } else { LAST_PIECE as f64 };
    let (piece, middle) = nearest(scaled);
    let (c, h) = (&PIECES[piece as usize], scaled - middle);
    let square = h * h;
    let change = h * c[1] + square * ((c[2] + h * c[3]) + square * c[4]);
    0.5 + (c[0] + change).copysign(z)
}

/// About the z at which Φ(z) is ½ + `excess`. No layout depends on its bits.
#[inline(always)]
pub(crate) const fn guess_inverse(excess: f64) -> f64 {
    const LEAST: f64 = power_of_two(-1 - GUESS_OCTAVES as i64);
    const LOW_BITS: u32 = MANTISSA_BITS - GUESS_BITS;
    let tail = (0.5 - f64::EPSILON) - excess.abs();
    let tail = if tail > LEAST { tail } else { LEAST }.to_bits();
    let c = &INVERSES[((tail - LEAST.to_bits()) >> LOW_BITS) as usize];
    let h = (tail % (1 << LOW_BITS)) as i64 as f64 * power_of_two(-(LOW_BITS as i64)) - 0.5;
    ((c[0] + h * c[1]) + (h * h) * (c[2] + h * c[3])).copysign(excess)
}

/// As [`guess_inverse`], in integers and in a quarter of the time, but poor in the tails.
#[inline(always)]
pub(crate) fn quick_inverse(probability: u64) -> i64 {
    const LOW_BITS: u32 = PROBABILITY_PLACES - LINE_BITS;
    let line = (probability >> LOW_BITS) as usize % LINES;
    let (from, to) = (i64::from(QUANTILES[line]), i64::from(QUANTILES[line + 1]));
    from + (((to - from) * (probability % (1 << LOW_BITS)) as i64) >> LOW_BITS)
}

/// z at each multiple of 1 / `LINES`. The two infinite ends are moved in by a quarter of a line.
static QUANTILES: [i32; LINES + 1] = {
    let (mut table, mut line) = ([0; LINES + 1], 0);
    while line <= LINES {
        let probability = (line as f64).clamp(0.25, LINES as f64 - 0.25) / LINES as f64;
        table[line] = (guess_inverse(probability - 0.5) * power_of_two(QUICK_PLACES as i64)) as i32;
        line += 1;
    }
    table
};

const fn density(z: f64) -> f64 {
    exp2(-0.5 * LOG2_E * (z * z)) * (FRAC_2_SQRT_PI * FRAC_1_SQRT_2 / 2.0)
}

/// Taylor coefficients of Φ − ½ at each multiple of a piece's width, in units of that width.
///
/// The tail is integrated inward from the last piece, which is constant. Twelve terms a step leave
/// less than an `f64` shows.
static PIECES: [[f64; 5]; LAST_PIECE + 1] = {
    let mut table = [[0.5, 0.0, 0.0, 0.0, 0.0]; LAST_PIECE + 1];
    let (mut piece, mut tail) = (LAST_PIECE, 0.0);
    while piece > 0 {
        piece -= 1;
        let (z, width) = (piece as f64 / PIECES_PER_UNIT, 1.0 / PIECES_PER_UNIT);
        // Coefficients of the density, by the recurrence of Hermite's polynomials.
        let (mut earlier, mut current, mut power) = (0.0, density(z), 1);
        while power <= 12 {
            let coefficient = current * width / power as f64;
            if power < 5 {
                table[piece][power] = coefficient;
            }
            tail += coefficient;
            (earlier, current) = (current, -(z * current + width * earlier) * width / power as f64);
            power += 1;
        }
        table[piece][0] = 0.5 - tail;
    }
    table
};

/// Taylor coefficients of z as a function of the tail's mass, at the middle of each piece of that.
static INVERSES: [[f64; 4]; GUESSES] = {
    let (mut table, mut piece, mut z) = ([[0.0; 4]; GUESSES], GUESSES, 0.0);
    while piece > 0 {
        piece -= 1;
        let octave = (piece >> GUESS_BITS) as i64 - 1 - GUESS_OCTAVES as i64;
        let width = power_of_two(octave - GUESS_BITS as i64);
        let tail = power_of_two(octave) + ((piece % (1 << GUESS_BITS)) as f64 + 0.5) * width;
        let mut newton_steps = 3;
        while newton_steps > 0 {
            z += (distribution(-z) - tail) / density(z);
            newton_steps -= 1;
        }
        let slope = -width / density(z);
        let (second, third) = (z / 2.0, (1.0 + 2.0 * z * z) / 6.0);
        table[piece] = [z, slope, second * slope * slope, third * slope * slope * slope];
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_values() {
        let truths = [
            (0.0, 0.5),
            (0.515625, 0.6969418269711207),
            (-1.0, 0.15865525393145707),
            (3.0, 0.9986501019683699),
            (-6.0, 9.865876450377e-10),
            (f64::INFINITY, 1.0),
        ];
        for (z, truth) in truths {
            assert!((distribution(z) - truth).abs() < power_of_two(-36), "{z}");
        }
    }

    #[test]
    fn the_guess_inverts() {
        for z in (-5000..5000).map(|step| f64::from(step) / 1000.0) {
            assert!((guess_inverse(distribution(z) - 0.5) - z).abs() < 1e-5, "{z}");
        }
    }
}
