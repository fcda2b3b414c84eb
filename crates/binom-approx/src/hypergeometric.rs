//! How the keys of a random set divide between two halves (`cl_dictrec_fuse`).

use crate::bell::Bell;
use crate::elementary::power_of_two;
use crate::margins::Margins;
use crate::search::partition_point;
use crate::terms::Terms;
use core::ops::RangeInclusive;

/// The number of keys in the left of two halves, over all sets of a given size.
///
/// The case of j keys on the left has the probability C(left, j) · C(right, keys − j) /
/// C(left + right, keys). The halves may be of any sizes.
///
/// ```
/// use binom_approx::Hypergeometric;
/// let aces_in_a_hand = Hypergeometric::new(4, 48, 5).unwrap();
/// assert_eq!(aces_in_a_hand.cases(), 0..=4);
/// assert!((aces_in_a_hand.prefix_sum(0) - 0.658842).abs() < 1e-6);
/// assert_eq!(aces_in_a_hand.inverse_prefix_sum(0.99), 2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hypergeometric {
    pub(crate) margins: Margins,
    /// The keys on the left when the count is 0.
    origin: u64,
    /// Whether they fall as the count rises.
    falling: bool,
}

impl Hypergeometric {
    /// The keys or the non-keys must be at most so many. Beyond it an `f64` blurs neighbouring cases.
    pub const MAX_FEW: u64 = 1 << 44;

    /// The distribution for `keys` keys among `left` + `right` numbers. It is `None` if they do not
    /// fit, or if keys and non-keys both exceed [`MAX_FEW`](Self::MAX_FEW).
    #[inline(always)]
    pub fn new(left: u64, right: u64, keys: u64) -> Option<Self> {
        let others = (u128::from(left) + u128::from(right)).checked_sub(keys.into())?;
        let (dense, mirrored) = (others < keys.into(), left > right);
        let few = if dense { others as u64 } else { keys };
        let few_on_left = if mirrored { few } else { 0 };
        let origin = if dense { left - few_on_left } else { few_on_left };
        let margins = Margins { few, small: left.min(right), large: left.max(right) };
        (few <= Self::MAX_FEW).then_some(Self { margins, origin, falling: dense != mirrored })
    }

    /// The possible numbers of keys on the left.
    pub fn cases(&self) -> RangeInclusive<u64> {
        let end = self.case_of_count(self.margins.last_count());
        self.origin.min(end)..=self.origin.max(end)
    }

    /// The probability of at most `left_keys` keys on the left.
    ///
    /// The error is below 2^-15. It is below 2^-40 if the variance is below 63.
    pub fn prefix_sum(&self, left_keys: u64) -> f64 {
        if left_keys >= *self.cases().end() {
            return 1.0;
        }
        match self.count_of_case(left_keys) {
            None => 0.0,
            Some(count) if self.falling => 1.0 - self.below(count),
            Some(count) => self.below(count + 1),
        }
    }

    /// The first case whose [`prefix_sum`](Self::prefix_sum) exceeds `probability`, or else the last.
    pub fn inverse_prefix_sum(&self, probability: f64) -> u64 {
        let excess = if self.falling { 0.5 - probability } else { probability - 0.5 };
        let guess = match Bell::new(self.margins) {
            Some(bell) => bell.guess(excess).min(self.margins.last_count()),
            None => Terms::new(self.margins, Self::TERM_SCALE).next().map_or(0, |(count, _)| count),
        };
        let (first, last) = self.cases().into_inner();
        let guess = (self.case_of_count(guess) - first).saturating_sub(1);
        let is_passed = |steps| self.prefix_sum(first + steps) <= probability;
        first + partition_point(last - first, guess, is_passed)
    }

    /// Terms below the reciprocal of this are left out of sums.
    const TERM_SCALE: f64 = power_of_two(50);

    fn below(&self, count: u64) -> f64 {
        if let Some(bell) = Bell::new(self.margins) {
            return bell.below(count);
        }
        let terms = Terms::new(self.margins, Self::TERM_SCALE).filter(|term| term.0 < count);
        (terms.fold(0.0, |sum, term| sum + term.1) / Self::TERM_SCALE).min(1.0)
    }

    #[inline(always)]
    pub(crate) fn case_of_count(&self, count: u64) -> u64 {
        if self.falling { self.origin - count } else { self.origin + count }
    }

    #[inline(always)]
    pub(crate) fn count_of_case(&self, left_keys: u64) -> Option<u64> {
        let (from, to) =
            if self.falling { (left_keys, self.origin) } else { (self.origin, left_keys) };
        to.checked_sub(from).filter(|&count| count <= self.margins.last_count())
    }
}
