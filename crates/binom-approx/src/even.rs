//! The slots of two equal halves, which a query meets at nearly every level.

use crate::bell::Bell;
use crate::elementary::{nearest, power_of_two};
use crate::hypergeometric::Hypergeometric;
use crate::normal::{PROBABILITY_PLACES, QUICK_PLACES, quick_inverse};
use crate::slots::{self, MARGIN};

/// The binary places of a standard deviation. Its product with a guess then fits a word.
const DEVIATION_PLACES: u32 = 14;

/// [`Slots`](crate::Slots) for the halves of a power of two, with a quicker way from a spill to its
/// case: a guess in integers, and then a check that whatever follows from the guess need not wait for.
///
/// ```
/// use binom_approx::{EvenSplit, Hypergeometric};
/// let slots = Hypergeometric::new(1 << 19, 1 << 19, 5000).unwrap().slots(1 << 47);
/// assert_eq!(EvenSplit::new(20, 5000).case_of(1 << 47, 1 << 45), slots.case_of(1 << 45));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EvenSplit {
    log_size: u32,
    keys: u64,
    bell: Bell,
}

impl EvenSplit {
    /// For `keys` keys among 2^`log_size` ≤ 2^64 numbers. They must be at least 512, at most half of
    /// the numbers and at most [`Hypergeometric::MAX_FEW`], and a spill range must be from 2^47 to
    /// 2^49. Otherwise the cases are arbitrary.
    #[inline(always)]
    pub fn new(log_size: u32, keys: u64) -> Self {
        Self { log_size, keys, bell: Bell::even(log_size, keys) }
    }

    /// The values of the rare cases, and those that are shared by probability.
    #[inline(always)]
    fn values(&self, spill_range: u64) -> (u64, f64) {
        let rare_values = MARGIN.wrapping_mul(self.keys.wrapping_add(1));
        (rare_values, spill_range.wrapping_sub(rare_values.wrapping_mul(2)) as i64 as f64)
    }

    /// Nearly always the keys on the left in the case that owns `spill`. It is a possible case,
    /// within four standard deviations of the mean.
    #[inline(always)]
    pub fn guess(&self, spill_range: u64, spill: u64) -> u64 {
        const SCALE_PLACES: u32 = 48;
        let (rare_values, shared) = self.values(spill_range);
        let scale = nearest(power_of_two((PROBABILITY_PLACES + SCALE_PLACES).into()) / shared).0;
        let passed = spill.wrapping_sub(rare_values.wrapping_add(self.keys));
        let share = u128::from(passed << (u64::BITS - SCALE_PLACES)) * u128::from(scale as u64);
        let deviation = nearest(self.bell.deviation * power_of_two(DEVIATION_PLACES.into())).0;
        let excess = quick_inverse((share >> u64::BITS) as u64).wrapping_mul(deviation);
        let twice = excess >> (QUICK_PLACES + DEVIATION_PLACES - 1);
        self.keys.wrapping_add_signed(twice + 1) / 2
    }

    /// The first value of the case of a [`guess`](Self::guess). The case ends where the next starts.
    #[inline(always)]
    pub fn start(&self, spill_range: u64, left_keys: u64) -> u64 {
        let (rare_values, shared) = self.values(spill_range);
        slots::start(&self.bell, rare_values, shared, left_keys)
    }

    /// As [`Slots::case_of`](crate::Slots::case_of).
    #[inline(always)]
    pub fn case_of(&self, spill_range: u64, spill: u64) -> (u64, u64) {
        self.check(spill_range, spill, self.guess(spill_range, spill))
    }

    /// As [`case_of`](Self::case_of), given the [`guess`](Self::guess).
    #[inline(always)]
    pub fn check(&self, spill_range: u64, spill: u64, guess: u64) -> (u64, u64) {
        let first = self.start(spill_range, guess);
        if (first..self.start(spill_range, guess.wrapping_add(1))).contains(&spill) {
            (guess, first)
        } else {
            search(self.log_size, self.keys, spill_range, spill)
        }
    }
}

#[cold]
#[inline(never)]
fn search(log_size: u32, keys: u64, spill_range: u64, spill: u64) -> (u64, u64) {
    let half = 1u64.wrapping_shl(log_size.wrapping_sub(1));
    let split = Hypergeometric::new(half, half, keys);
    split.map_or((keys / 2, 0), |split| split.slots(spill_range).case_of(spill))
}
