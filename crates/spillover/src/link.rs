//! One word of a carry chain, the device of `prop_concat_meta`.
//!
//! A chain stores many numbers so that each can be read from two words. A number is cut by a radix
//! into a *carry* and a *remainder*. The remainder stays in the number's own word. The carry goes
//! to the next word, whose radix is chosen so that the two ranges together nearly fill it. No word
//! depends on more than two numbers, so a change does not spread.

use crate::{BitPos, BitVec, Bits, Join, Radix, Spill, View};

/// A word that holds `carry · radix + remainder`: a [`Join`] that leaves no spill.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link<R = u64> {
    pub start: BitPos,
    pub width: u32,
    pub radix: R,
}

impl<R: Radix> Link<R> {
    #[inline(always)]
    fn join(&self) -> Join<R> {
        let gap = self.width.into();
        Join { first_spill: Spill(0), gap, left_bits: 0, right_range: self.radix }
    }

    /// The position after the word.
    #[inline(always)]
    pub fn end(&self) -> BitPos {
        self.start + u64::from(self.width)
    }

    /// This word's `number` as the carry for the next word and the remainder for this one.
    #[inline(always)]
    pub fn cut(&self, number: u128) -> (u64, u64) {
        self.radix.div_rem(number)
    }

    /// `carry · radix + remainder`. With the next word's carry that is the inverse of
    /// [`cut`](Self::cut), and with this word's own it is the word.
    #[inline(always)]
    pub fn combine(&self, carry: u64, remainder: u64) -> u128 {
        u128::from(carry) * u128::from(self.radix.get()) + u128::from(remainder)
    }

    /// The carry from the word before, and this word's remainder.
    #[inline(always)]
    pub fn read(&self, bits: Bits<'_>) -> (u64, u64) {
        let word = View { start: self.start, spill: Spill(0) };
        let (carry, remainder) = self.join().decode(bits, word);
        (carry.spill.0, remainder.spill.0)
    }

    /// Writes the word over zeros, and says whether it fits.
    #[inline]
    #[must_use]
    pub fn fill(&self, out: &mut BitVec, carry: u64, remainder: u64) -> bool {
        self.join().encode(out, self.start, Spill(carry), Spill(remainder)) == Spill(0)
    }
}
