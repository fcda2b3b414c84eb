//! Chunks: a few consecutive values as the digits of one number, the first value lowest.

use crate::real_bits::mul_high;

/// The most digits in a chunk that is read as a fraction. Base 3 needs 17 to pack well.
pub(super) const MOST_IN_FRACTION: u32 = 20;

/// The base and the size of a chunk, with what it takes to find a digit without dividing.
///
/// A chunk of k digits divided by base^k is a fraction below 1. Multiplying that by a power of the
/// base pushes its leading digits out of the word, and one more multiplication lifts the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Digits {
    /// The base less one. The base is below 2^64 wherever a chunk has several digits.
    pub largest: u64,
    pub per_chunk: u32,
    /// ⌊(2^64 − 1) / per_chunk⌋.
    chunk_reciprocal: u64,
    /// base^i and base^4i modulo 2^64. Any power below the twentieth is a product of two.
    low_powers: [u64; 4],
    high_powers: [u64; MOST_IN_FRACTION as usize / 4],
}

impl Digits {
    pub fn new(largest: u64, per_chunk: u32) -> Self {
        let power = |exponent: usize| largest.wrapping_add(1).wrapping_pow(exponent as u32);
        Self {
            largest,
            per_chunk,
            chunk_reciprocal: u64::MAX / u64::from(per_chunk),
            low_powers: core::array::from_fn(power),
            high_powers: core::array::from_fn(|index| power(4 * index)),
        }
    }

    #[inline(always)]
    fn base(&self) -> u64 {
        self.low_powers[1]
    }

    /// base^place, for a place up to `per_chunk`.
    #[inline]
    pub fn weight(&self, place: u32) -> u128 {
        (u128::from(self.largest) + 1).pow(place)
    }

    /// The chunk of value number `index`, and its place in the chunk. Exact below 2^57.
    #[inline(always)]
    pub fn locate(&self, index: u64) -> (u64, u32) {
        let chunk = mul_high(index.wrapping_add(1), self.chunk_reciprocal);
        (chunk, index.wrapping_sub(chunk.wrapping_mul(self.per_chunk.into())) as u32)
    }

    /// The digit at `place` of the chunk that `fraction / 2^64` stands for.
    #[inline(always)]
    pub fn of_fraction(&self, fraction: u64, place: u32) -> u64 {
        let above = (self.per_chunk - 1).wrapping_sub(place) as usize;
        let high = self.high_powers.get(above / 4).copied().unwrap_or(0);
        mul_high(fraction.wrapping_mul(high.wrapping_mul(self.low_powers[above % 4])), self.base())
    }

    /// The chunk that `fraction / 2^64` stands for.
    pub fn number_of(&self, fraction: u64) -> u128 {
        (u128::from(fraction) * self.weight(self.per_chunk)) >> 64
    }

    /// The digit at `place` of a chunk of any size, by division.
    #[inline(never)]
    pub fn of_number(&self, number: u128, place: u32) -> u64 {
        let weight = self.weight(place.min(self.per_chunk - 1));
        (number / weight % self.weight(1)) as u64
    }

    /// `number` with `digit` at `place`.
    pub fn replace(&self, number: u128, place: u32, digit: u64) -> u128 {
        let (weight, old) = (self.weight(place), self.of_number(number, place));
        (number - weight * u128::from(old)).wrapping_add(weight * u128::from(digit))
    }
}
