//! Seeded permutations of `0..=last`, computed and inverted in constant time.

use spillover::{bit_width, low_mask, wrapping_inverse};

/// Odd multipliers with well-mixed bits, from SplitMix64. After three rounds, runs and arithmetic
/// progressions spread over the buckets as random keys do.
const MULTIPLIERS: [u64; 3] = [0x9E37_79B9_7F4A_7C15, 0xBF58_476D_1CE4_E5B9, 0x94D0_49BB_1331_11EB];
const INVERSES: [u64; 3] =
    [inverse(MULTIPLIERS[0]), inverse(MULTIPLIERS[1]), inverse(MULTIPLIERS[2])];

const fn inverse(multiplier: u64) -> u64 {
    wrapping_inverse(multiplier as u128).expect("the multipliers are odd") as u64
}

/// Mixes the largest power-of-two window at the bottom of the range, and then the one at its top.
///
/// The two windows cover the range, and no part ends up over twice as dense as the whole. Walking the
/// cycles of a larger permutation would be more even, but has no worst-case bound on its time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Permutation {
    seed: u64,
    window_bits: u32,
    /// Zero if the range is one window.
    top_window: u64,
}

impl Permutation {
    #[inline(always)]
    pub(crate) fn new(seed: u64, last: u64) -> Self {
        let window_bits = bit_width(last) - u32::from(last != low_mask(bit_width(last)));
        Self { seed, window_bits, top_window: last - low_mask(window_bits) }
    }

    #[inline(always)]
    pub(crate) fn apply(self, x: u64) -> u64 {
        let x = self.within_window(0, x, Self::mix);
        if self.top_window == 0 { x } else { self.within_window(self.top_window, x, Self::mix) }
    }

    #[inline(always)]
    pub(crate) fn invert(self, mut x: u64) -> u64 {
        if self.top_window != 0 {
            x = self.within_window(self.top_window, x, Self::unmix);
        }
        self.within_window(0, x, Self::unmix)
    }

    #[inline(always)]
    fn within_window(self, start: u64, x: u64, map: impl Fn(Self, u64) -> u64) -> u64 {
        match x.checked_sub(start) {
            Some(offset) if offset <= low_mask(self.window_bits) => start + map(self, offset),
            _ => x,
        }
    }

    #[inline(always)]
    fn mix(self, x: u64) -> u64 {
        (0..MULTIPLIERS.len()).fold(x, |x, round| {
            let product = (x ^ self.round_key(round)).wrapping_mul(MULTIPLIERS[round]);
            self.fold_halves(product & low_mask(self.window_bits))
        })
    }

    #[inline(always)]
    fn unmix(self, x: u64) -> u64 {
        (0..INVERSES.len()).rev().fold(x, |x, round| {
            let quotient = self.fold_halves(x).wrapping_mul(INVERSES[round]);
            (quotient ^ self.round_key(round)) & low_mask(self.window_bits)
        })
    }

    /// A third of a turn apart, so that a narrow window still sees different bits in each round.
    #[inline(always)]
    fn round_key(self, round: usize) -> u64 {
        self.seed.rotate_right(21 * round as u32)
    }

    /// Its own inverse.
    #[inline(always)]
    fn fold_halves(self, x: u64) -> u64 {
        x ^ x >> self.window_bits.div_ceil(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_small_range_is_permuted() {
        for last in 0..300 {
            let permutation = Permutation::new(MULTIPLIERS[0].wrapping_mul(last), last);
            for x in 0..=last {
                assert!(permutation.apply(x) <= last);
                assert_eq!(permutation.invert(permutation.apply(x)), x);
            }
        }
    }
}
