//! Spill values shared among the cases of a split (`prop_fuse_approx`).

use crate::bell::Bell;
use crate::elementary::nearest;
use crate::hypergeometric::Hypergeometric;
use crate::search::partition_point;
use crate::terms::Terms;
use core::ops::Range;

/// What a case gets beyond its share: one value for rounding the share, one for rounding the need.
pub(crate) const MARGIN: u64 = 2;

/// Of a larger range only so many values are used, since an `f64` must count them with bits to spare.
const MAX_RANGE: u64 = 1 << 49;

/// Disjoint ranges of spill values, one for each case of a [`Hypergeometric`] distribution.
///
/// In a range of R ≤ 2^49 values with c cases, a case of probability p owns at least
/// ⌈p · (R − 4c) · 2^-[`LOSS_BITS`](Self::LOSS_BITS)⌉ of them. The error is one-sided: however rare
/// a case is, it is never too small.
///
/// The first 2c values go in pairs to the cases whose share rounds to nothing, so those are found
/// at once. The others follow, at the prefix sums of their shares.
///
/// ```
/// use binom_approx::Hypergeometric;
/// let slots = Hypergeometric::new(1000, 3000, 40).unwrap().slots(1 << 30);
/// let (likely, rare) = (slots.of_case(10).unwrap(), slots.of_case(40).unwrap());
/// assert_eq!((likely.end - likely.start) >> 20, 148); // 14.5% of 1024
/// assert_eq!(rare, 80..82);
/// assert_eq!(slots.case_of(81), (40, 80));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slots {
    split: Hypergeometric,
    spill_range: u64,
    /// The values of the rare cases, which come first.
    rare_values: u64,
    /// The values that are shared by probability.
    shared: f64,
}

/// The first value of a common case of a wide distribution.
#[inline(always)]
pub(crate) fn start(bell: &Bell, rare_values: u64, shared: f64, count: u64) -> u64 {
    let share = nearest(shared * bell.below(count)).0 as u64;
    rare_values.wrapping_add(MARGIN.wrapping_mul(count)).wrapping_add(share)
}

impl Hypergeometric {
    /// Shares the spill values `0..spill_range` among the cases, by their probabilities.
    #[inline(always)]
    pub fn slots(&self, spill_range: u64) -> Slots {
        Slots::new(*self, spill_range)
    }
}

impl Slots {
    /// The most that the approximation costs, for any halves.
    pub const LOSS_BITS: f64 = 1.0 / (1 << 13) as f64;

    /// The most that it costs for equal halves with at least 512 keys and 512 non-keys.
    pub const EVEN_LOSS_BITS: f64 = 0.9 / (1 << 18) as f64;

    #[inline(always)]
    fn new(split: Hypergeometric, spill_range: u64) -> Self {
        let rare_values = MARGIN * (split.margins.last_count() + 1);
        let shared = spill_range.min(MAX_RANGE).saturating_sub(2 * rare_values) as i64 as f64;
        Self { split, spill_range, rare_values, shared }
    }

    /// The values of the case with `left_keys` on the left. It is `None` if the case is impossible,
    /// or if the range is too small to hold it.
    #[inline]
    pub fn of_case(&self, left_keys: u64) -> Option<Range<u64>> {
        let count = self.split.count_of_case(left_keys)?;
        let common = match Bell::new(self.split.margins) {
            Some(bell) => Some(self.start(&bell, count)..self.start(&bell, count + 1)),
            None => self.walk().find(|slot| slot.0 == count).map(|slot| slot.1),
        };
        let rare = MARGIN * count..MARGIN * (count + 1);
        let slot = common.filter(|slot| slot.end > slot.start + MARGIN).unwrap_or(rare);
        (slot.end <= self.spill_range).then_some(slot)
    }

    /// The keys on the left in the case that owns `spill`, and that case's first value. A spill
    /// that no case owns gives some possible case.
    #[inline(always)]
    pub fn case_of(&self, spill: u64) -> (u64, u64) {
        let (count, first) = if spill < self.rare_values {
            (spill / MARGIN, spill - spill % MARGIN)
        } else if let Some(bell) = Bell::new(self.split.margins) {
            let middle =
                (self.rare_values as i64 as f64 + 0.5 * self.shared) + MARGIN as f64 * bell.mean;
            let excess = (spill as i64 as f64 - middle) * (1.0 / self.shared);
            let guess = bell.guess(excess).min(self.split.margins.last_count());
            let first = self.start(&bell, guess);
            if (first..self.start(&bell, guess + 1)).contains(&spill) {
                (guess, first)
            } else {
                Self::search(self.split, self.spill_range, spill, guess)
            }
        } else {
            Self::search(self.split, self.spill_range, spill, 0)
        };
        (self.split.case_of_count(count), first)
    }

    #[inline(always)]
    fn start(&self, bell: &Bell, count: u64) -> u64 {
        start(bell, self.rare_values, self.shared, count)
    }

    /// The count and the first value of a spill where no guess found them. It takes the arguments of
    /// `new`, so that the usual path keeps nothing in memory for it.
    #[inline(never)]
    fn search(split: Hypergeometric, spill_range: u64, spill: u64, guess: u64) -> (u64, u64) {
        let (slots, margins) = (Self::new(split, spill_range), split.margins);
        let Some(bell) = Bell::new(margins) else {
            let found = slots.walk().find(|slot| spill < slot.1.end);
            return found.map_or((0, 0), |(count, slot)| (count, slot.start));
        };
        let is_passed = |count| slots.start(&bell, count + 1) <= spill;
        let count = partition_point(margins.last_count(), guess.saturating_sub(1), is_passed);
        (count, slots.start(&bell, count))
    }

    /// The common cases of a narrow distribution, the likely ones first.
    #[inline(always)]
    fn walk(&self) -> impl Iterator<Item = (u64, Range<u64>)> {
        Terms::new(self.split.margins, self.shared).scan(self.rare_values, |end, (count, share)| {
            let start = *end;
            *end += share as i64 as u64 + MARGIN;
            Some((count, start..*end))
        })
    }
}
