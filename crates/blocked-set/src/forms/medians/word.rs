//! A number from 0 to some *slack*, in a minimal binary code.
//!
//! Unless the choices are a power of two, some get a word that is a bit shorter. Those are
//! neighbours, and lie at the start, the middle, the end, or around both ends of the range.

use core::hint::select_unpredictable;
use spillover::{BitPos, Bits, low_mask};

/// Stretches of 1, 2, 3, 4 and more keys each have a place of their own for the short words.
const SIZES: usize = 5;
const PLACE_BITS: u32 = 2;
/// The reach has this many bits, which bounds what a query decodes.
pub(super) const REACH_BITS: u32 = 14;

/// The direction in which words follow each other. A long word has its extra bit at the far end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    Up,
    Down,
}

impl Way {
    #[inline(always)]
    fn after(self, at: BitPos, bits: u32) -> BitPos {
        at + if self == Self::Up { bits.into() } else { u64::from(bits).wrapping_neg() }
    }

    /// Whether `at` has not yet come to `limit`.
    #[inline(always)]
    pub fn is_before(self, at: BitPos, limit: BitPos) -> bool {
        if self == Self::Up { at < limit } else { at > limit }
    }

    /// The same, and by no more than the longest reach. Damaged words can lead past `limit` and round the end
    /// of all positions, from where it would lie nearly 2^64 bits ahead.
    #[inline(always)]
    pub fn is_shortly_before(self, at: BitPos, limit: BitPos) -> bool {
        let (from, to) = if self == Self::Up { (at, limit) } else { (limit, at) };
        to.0.wrapping_sub(from.0).wrapping_sub(1) < 1 << REACH_BITS
    }
}

/// Where the short words lie, for each size of stretch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Places(pub u32);

/// For each size and place, how many words would be short.
#[derive(Default)]
pub(super) struct Votes([[u64; 1 << PLACE_BITS]; SIZES]);

/// The code for one slack.
#[derive(Clone, Copy)]
pub(super) struct Words {
    slack: u64,
    short_bits: u32,
    /// The number of short words.
    short: u64,
    /// The number that has the first of them.
    start: u64,
}

#[inline(always)]
fn size(keys: u64) -> u32 {
    keys.wrapping_sub(1).min(SIZES as u64 - 1) as u32
}

impl Places {
    pub const BITS: u32 = SIZES as u32 * PLACE_BITS;

    /// The code for the middle one of `keys` keys.
    #[inline(always)]
    pub fn words(self, keys: u64, slack: u64) -> Words {
        Words::new(slack, self.0 >> (size(keys) * PLACE_BITS) & low_mask(PLACE_BITS) as u32)
    }
}

impl Votes {
    #[inline]
    pub fn add(&mut self, keys: u64, slack: u64, number: u64) {
        for (place, votes) in (0..).zip(&mut self.0[size(keys) as usize]) {
            let words = Words::new(slack, place);
            *votes += u64::from(words.index(number) < words.short);
        }
    }

    pub fn best(&self) -> Places {
        let best = |votes: &[u64]| (0..).zip(votes).max_by_key(|it| it.1).map_or(0, |it| it.0);
        Places(self.0.iter().rev().fold(0, |places, votes| places << PLACE_BITS | best(votes)))
    }
}

impl Words {
    /// A slack of 0 has one word, of no bits.
    #[inline(always)]
    fn new(slack: u64, place: u32) -> Self {
        let short_bits = (slack | 1).ilog2();
        let short = (u64::MAX >> (63 - short_bits)) - slack;
        let long_pairs = (1 << short_bits) - short;
        let around = select_unpredictable(place == 3, short / 2, 0);
        let start = long_pairs.wrapping_mul(place.min(2).into()).wrapping_add(around);
        Self { slack, short_bits, short, start }
    }

    /// Where `number` comes, counted round the range from the start.
    #[inline(always)]
    fn index(self, number: u64) -> u64 {
        let round = if number < self.start { self.slack.wrapping_add(1) } else { 0 };
        number.wrapping_sub(self.start).wrapping_add(round)
    }

    /// The word of `number`, and its length.
    pub fn word(self, way: Way, number: u64) -> (u64, u32) {
        let (index, top) = (self.index(number), 1 << self.short_bits);
        let (low, extra) = if index < top { (index, 0) } else { (index - top + self.short, 1) };
        match way {
            _ if index < self.short => (low, self.short_bits),
            Way::Up => (low | extra << self.short_bits, self.short_bits + 1),
            Way::Down => (low << 1 | extra, self.short_bits + 1),
        }
    }

    /// The number at `at`, which is at most the slack whatever the bits, and where its word ends.
    #[inline(always)]
    pub fn read(self, bits: Bits<'_>, way: Way, at: BitPos) -> (u64, BitPos) {
        let (width, top) = (self.short_bits + 1, 1 << self.short_bits);
        let (low, extra) = match way {
            Way::Up => {
                let word = bits.read(at, width);
                (word & (top - 1), word >= top)
            }
            Way::Down => {
                let word = bits.read(way.after(at, width), width);
                (word >> 1, word & 1 == 1)
            }
        };
        let is_long = low >= self.short;
        let index = low + select_unpredictable(is_long & extra, top - self.short, 0);
        let ahead = self.slack.wrapping_sub(self.start).wrapping_add(1);
        let number = select_unpredictable(
            index < ahead,
            index.wrapping_add(self.start),
            index.wrapping_sub(ahead),
        );
        (number, way.after(at, self.short_bits + u32::from(is_long)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use spillover::BitVec;

    fn check(words: Words, way: Way) {
        let slack = words.slack;
        for number in (0..=slack.min(40)).flat_map(|step| [step, slack / 2, slack - step]) {
            let ((word, length), mut out) = (words.word(way, number), BitVec::new());
            [(1, 1), (word, length), (1, 1)]
                .into_iter()
                .for_each(|(bits, width)| out.push(bits, width));
            let ends = [BitPos(1), BitPos(1) + length.into()];
            let [start, end] = if way == Way::Up { ends } else { [ends[1], ends[0]] };
            assert_eq!(words.read(out.as_bits(), way, start), (number, end));
        }
        for byte in 0..=u8::MAX {
            assert!(words.read(Bits::new(&[byte; 18]), way, BitPos(72)).0 <= slack);
        }
    }

    #[test]
    fn every_number_comes_back_and_all_bits_are_some_number() {
        for slack in (0..40).chain([(1 << 57) + 3, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX])
        {
            for place in 0..4 {
                check(Words::new(slack, place), Way::Up);
                check(Words::new(slack, place), Way::Down);
            }
        }
    }
}
