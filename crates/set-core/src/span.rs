//! The two numbers that every encoding is told from outside.

use spillover::bit_width;
use trie_rank::Side;

/// The size of a set: a number of keys in the interval `0..=last`. A layout does not store these
/// two numbers, so whoever opens one must know them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KeySpan {
    /// The largest number of the universe. That is its size less one, so that 2^64 fits.
    pub last: u64,
    /// The number of keys: at most the size, unless it was read from damaged bits.
    pub keys: u64,
}

impl KeySpan {
    /// How many numbers the interval has.
    #[inline(always)]
    pub fn size(self) -> u128 {
        u128::from(self.last) + 1
    }

    /// The number of non-keys. It wraps to 0 for no keys among 2^64.
    #[inline(always)]
    pub fn non_keys(self) -> u64 {
        Side::NonKeys.count(self.last.wrapping_add(1), self.keys)
    }

    /// Whether the interval is empty or full, so that nothing needs storing.
    #[inline(always)]
    pub fn is_trivial(self) -> bool {
        self.keys.wrapping_sub(1) >= self.last
    }

    /// Whether there are more keys than non-keys.
    pub fn is_over_half_full(self) -> bool {
        2 * u128::from(self.keys) > self.size()
    }

    /// The keys or the non-keys, whichever are fewer. Redundancy "a key" is counted by them.
    pub fn minority(self) -> u64 {
        if self.is_over_half_full() { self.non_keys() } else { self.keys }
    }

    /// The same interval with keys and non-keys exchanged.
    #[inline(always)]
    #[must_use]
    pub fn complement(self) -> Self {
        Self { keys: self.non_keys(), ..self }
    }

    /// The exponent of the smallest power of two that covers the interval.
    #[inline(always)]
    pub fn log_size(self) -> u32 {
        bit_width(self.last)
    }

    /// lg C(size, keys): the fewest bits that can hold every set of this size.
    pub fn optimum(self) -> f64 {
        binom_approx::lg_binomial(self.size(), self.keys)
    }
}
