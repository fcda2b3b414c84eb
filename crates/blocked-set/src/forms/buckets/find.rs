//! From a rank to its bucket.
//!
//! Floating point only guesses here, so its rounding decides nothing.

use super::header::{Buckets, Ratio};
use super::walk::Walk;
use binom_approx::partition_point;
use set_core::Side;
use spillover::{Bits, cpu::accelerated};

/// A step back costs as much as ten steps on, so a guess is so many buckets early.
const EARLY: u64 = 2;
/// The guesses after which a search is quicker.
const GUESSES: u32 = 4;

impl Buckets {
    /// The numbers on `side` before bucket `index`, which follows so many keys.
    #[inline(always)]
    fn before(&self, side: Side, index: u64, keys_before: u64) -> u64 {
        side.count(self.cut.first_of(index), keys_before)
    }

    /// The bucket that has number `index` of `side`, and the number's index within it, by the usual
    /// way. Among even keys the whole region's density guesses a mark, that mark's sample guesses a
    /// nearer one, and its sample the bucket.
    #[inline(always)]
    pub(super) fn try_find(&self, bits: Bits<'_>, side: Side, index: u64) -> Option<(Walk, u64)> {
        let (last, total) = (self.cut.buckets - 1, self.before(side, self.cut.buckets, self.keys));
        let ratio = if side == Side::Keys { self.buckets_per_key } else { Ratio::of(last, total) };
        let guess_from = |bucket: u64, keys_before: u64| {
            let ahead = index.wrapping_sub(self.before(side, bucket, keys_before)).cast_signed();
            let further = ratio.times(ahead);
            last.min(bucket.wrapping_sub(EARLY).cast_signed().wrapping_add(further).max(0) as u64)
        };
        let mark = self.try_mark::<true>(bits, guess_from(0, 0))?;
        let rough = guess_from(mark.place, mark.keys_before);
        let mut mark = self.try_mark::<true>(bits, rough)?;
        let mut guess = guess_from(mark.place, mark.keys_before);
        let mut marked = rough;
        for _ in 0..GUESSES {
            if self.cut.mark_of(guess) != self.cut.mark_of(marked) {
                (mark, marked) = (self.try_mark::<true>(bits, guess)?, guess);
            }
            bits.prefetch_lines(self.start_near(&mark, guess), 2);
            let mut walk = self.try_walk(bits, &mark, guess)?;
            guess = loop {
                let Walk { index: at, bucket, .. } = walk;
                let Some(within) = index.checked_sub(self.before(side, at, bucket.keys_before))
                else {
                    break guess_from(at, bucket.keys_before);
                };
                if within < self.before(side, 1, bucket.head.keys.into()) {
                    return Some((walk, within));
                } else if walk.try_step(self, bits).is_none() {
                    break last.min(at + 1).max(guess_from(at, bucket.keys_before));
                }
            };
        }
        None
    }

    /// The same for any keys, by a search among the marks and then among one's buckets.
    #[cold]
    #[inline(never)]
    pub(super) fn search(&self, bits: Bits<'_>, side: Side, index: u64) -> (Walk, u64) {
        let before_mark = |number: u64| {
            let mark = self.mark(bits, number);
            self.before(side, mark.place, mark.keys_before)
        };
        let (marks, total) = (self.cut.marks(), self.before(side, self.cut.buckets, self.keys));
        let share =
            |part: u64, whole: u64, of: u64| (part as f64 / whole as f64 * of as f64) as u64;
        let mark = partition_point(marks - 1, share(index, total, marks), |earlier| {
            before_mark(earlier + 1) <= index
        });

        let (low, high) =
            (self.cut.place_of(mark).min(self.cut.buckets - 1), self.cut.place_of(mark + 1) - 1);
        let (start, end) =
            (before_mark(mark), if mark + 1 < marks { before_mark(mark + 1) } else { total });
        let guess = share(index.wrapping_sub(start), end.wrapping_sub(start), high - low);
        let before_bucket = |at: u64| self.before(side, at, self.bucket(bits, at).keys_before);
        let walk = self.walk_from(
            bits,
            low + partition_point(high - low, guess, |earlier| {
                before_bucket(low + earlier + 1) <= index
            }),
        );
        (walk, index.wrapping_sub(self.before(side, walk.index, walk.bucket.keys_before)))
    }

    /// The bucket that has number `index` of `side`, and the number's index within it.
    #[inline(never)]
    pub(super) fn find(&self, bits: Bits<'_>, side: Side, index: u64) -> (Walk, u64) {
        let found = accelerated(
            #[inline(always)]
            || self.try_find(bits, side, index),
        );
        found.unwrap_or_else(|| self.search(bits, side, index))
    }
}
