//! The paper's random string: a shift of the universe, and a mask for the choices.

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use spillover::{DoubleEnded, DoubleLength, low_mask};

/// All that is random about one attempt at a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Randomness {
    pub shift: Rotation,
    pub mask: Mask,
}

impl Randomness {
    /// Each attempt takes the next three words of the seed's stream.
    pub fn draw(seed: u64, attempt: u64, last: u64) -> Self {
        let mut stream = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut words = [0; 3];
        (0..=attempt).for_each(|_| words.fill_with(|| stream.next_u64()));
        let by = reduce(words[0], words[1], u128::from(last) + 1);
        Self { shift: Rotation { by, last }, mask: Mask { seed: words[2] } }
    }
}

/// Two random words modulo `range`, which is uniform to within 2^-64.
fn reduce(low: u64, high: u64, range: u128) -> u64 {
    ((u128::from(high) << 64 | u128::from(low)) % range.max(1)) as u64
}

/// Addition modulo the size of `0..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rotation {
    /// At most `last`.
    pub by: u64,
    last: u64,
}

impl Rotation {
    #[inline(always)]
    pub fn apply(self, x: u64) -> u64 {
        let wraps = x > self.last - self.by;
        let size = core::hint::select_unpredictable(wraps, self.last.wrapping_add(1), 0);
        x.wrapping_add(self.by).wrapping_sub(size)
    }

    pub fn inverse(self) -> Self {
        Self { by: if self.by == 0 { 0 } else { self.last - self.by + 1 }, ..self }
    }

    /// Where `len` numbers from `start` go: up to two intervals, each as its start and its length.
    pub fn image(self, start: u64, len: u64) -> impl Iterator<Item = (u64, u64)> {
        let start = self.apply(start);
        let unwrapped = len.min((self.last - start).saturating_add(1));
        [(start, unwrapped), (0, len - unwrapped)].into_iter().filter(|piece| piece.1 > 0)
    }
}

/// An endless random string that can be read anywhere: the output of SplitMix64.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mask {
    seed: u64,
}

impl Mask {
    /// What SplitMix64 adds to its state for each word, which lets us start at any.
    const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

    /// The first words mask the two ends, and the rest the whole bits.
    const END_WORDS: u64 = 4;

    fn words_from(self, index: u64) -> (u64, u64) {
        let state = self.seed.wrapping_add(index.wrapping_mul(Self::STEP));
        let mut stream = SplitMix64::seed_from_u64(state);
        (stream.next_u64(), stream.next_u64())
    }

    /// `string` ⊕ the mask. Applying it twice gives `string` back.
    pub fn apply<S: DoubleEnded>(self, string: S) -> Masked<S> {
        Masked { string, mask: self }
    }

    /// The paper adds a random number to an end. Subtracting the end from it is as uniform, and
    /// is its own inverse.
    fn end(self, first_word: u64, end: u64, range: u64) -> u64 {
        let (low, high) = self.words_from(first_word);
        let random = reduce(low, high, range.into());
        random.wrapping_sub(end).wrapping_add(if end > random { range } else { 0 })
    }
}

/// A string under a [`Mask`].
pub(crate) struct Masked<S> {
    string: S,
    mask: Mask,
}

impl<S: DoubleEnded> DoubleEnded for Masked<S> {
    fn length(&self) -> DoubleLength {
        self.string.length()
    }

    fn head(&self) -> u64 {
        self.mask.end(0, self.string.head(), self.length().head_range)
    }

    fn tail(&self) -> u64 {
        self.mask.end(2, self.string.tail(), self.length().tail_range)
    }

    fn read(&self, at: u64, width: u32) -> u64 {
        let (low, high) = self.mask.words_from(Mask::END_WORDS + at / 64);
        let random = ((u128::from(high) << 64 | u128::from(low)) >> (at % 64)) as u64;
        let width = self.length().bits.saturating_sub(at).min(width.into()) as u32;
        self.string.read(at, width) ^ (random & low_mask(width))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stream_of_a_seed_is_pinned() {
        let draw = |seed, attempt| {
            let Randomness { shift, mask } = Randomness::draw(seed, attempt, 999_999_999);
            (shift.by, mask.words_from(0).0)
        };
        assert_eq!(
            [draw(0, 0), draw(7, 11)],
            [(160_239_583, 0xc319_eb1e_905d_4551), (492_511_884, 0x67d2_740b_73b3_ab2d)]
        );
    }

    #[test]
    fn the_mask_can_be_entered_at_any_word() {
        let mut stream = SplitMix64::seed_from_u64(5);
        assert!((0..100).all(|index| Mask { seed: 5 }.words_from(index).0 == stream.next_u64()));
    }

    #[test]
    fn a_rotation_of_the_largest_universe_wraps_and_comes_back() {
        let shift = Rotation { by: 10, last: u64::MAX };
        assert_eq!((shift.apply(u64::MAX), shift.inverse().apply(9)), (9, u64::MAX));
        assert!(shift.image(u64::MAX - 12, 5).eq([(u64::MAX - 2, 3), (0, 2)]));
    }
}
