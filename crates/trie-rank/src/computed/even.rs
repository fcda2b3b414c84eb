//! The way down from a power of two, where a query spends nearly all of its time.
//!
//! It takes the steps of [`Descent`](crate::Descent), with a loop for the large nodes and one for the
//! small. Each step waits for the one before, so its parts stand in the order that lets them overlap.

use super::length;
use super::small::{self, Row};
use crate::leaf::{BITMAP_LOG_SIZE, FEW_KEYS};
use binom_approx::EvenSplit;
use core::hint::select_unpredictable;
use spillover::{Bits, Join, Length, Spill, View, WideRadix};

/// A query at a node of 2^`log_size` numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EvenDescent {
    log_size: u32,
    pub few: u64,
    /// Whether the few are the non-keys.
    pub dense: bool,
    pub length: Length,
    pub view: View,
    /// The query's place in the node, from the highest bit down.
    turns: u64,
    /// The keys that it has passed.
    pub rank: u64,
}

impl EvenDescent {
    /// `log_size` is from 1 to 64.
    #[inline(always)]
    pub fn new(log_size: u32, few: u64, dense: bool, length: Length, view: View, x: u64) -> Self {
        Self { log_size, few, dense, length, view, turns: x << (u64::BITS - log_size), rank: 0 }
    }

    #[inline(always)]
    pub fn last(&self) -> u64 {
        u64::MAX >> (u64::BITS - self.log_size)
    }

    #[inline(always)]
    pub fn x(&self) -> u64 {
        self.turns >> (u64::BITS - self.log_size)
    }

    #[inline(always)]
    fn is_large(&self) -> bool {
        self.few > small::MAX_FEW
    }

    #[inline(always)]
    fn at_leaf(&self) -> bool {
        self.few <= FEW_KEYS || u64::from(self.log_size) <= BITMAP_LOG_SIZE
    }

    #[inline(always)]
    fn split(&self) -> EvenSplit {
        EvenSplit::new(self.log_size, self.few)
    }

    /// Asks for the bits of the node that lies `levels` further down, where even keys would put it.
    #[inline(always)]
    fn look_ahead(&self, bits: Bits<'_>, levels: u32) {
        let share = self.turns >> (u64::BITS - levels);
        bits.prefetch(self.view.start + (share.wrapping_mul(self.length.bits) >> levels));
    }

    /// The few of the two halves, if `count` of the node's lie on the left.
    #[inline(always)]
    fn halves(&self, count: u64) -> [u64; 2] {
        let (half, rest) = (1 << (self.log_size - 1), self.few - count);
        [count.min(half - count), rest.min(half - rest)]
    }

    #[inline(always)]
    fn turn<T>(&self, [left, right]: [T; 2]) -> T {
        select_unpredictable((self.turns as i64) < 0, right, left)
    }

    /// The query in its half, in the case of `count` that starts at `first_spill`. Also whether the
    /// spill is one that the case can have.
    #[inline(always)]
    fn below(
        &self,
        bits: Bits<'_>,
        (count, first_spill): (u64, u64),
        [left, right]: [Length; 2],
    ) -> (Self, bool) {
        let join = Join {
            first_spill: Spill(first_spill),
            gap: self.length.bits.wrapping_sub(left.bits).wrapping_sub(right.bits),
            left_bits: left.bits,
            right_range: WideRadix(right.spill_range),
        };
        let (left_view, right_view) = join.decode(bits, self.view);
        let (half, taken) = (1 << (self.log_size - 1), self.turn([count, self.few - count]));
        let left_keys = if self.dense { half - count } else { count };
        let below = Self {
            log_size: self.log_size - 1,
            few: taken.min(half - taken),
            // On a tie the few are the keys.
            dense: self.dense ^ (taken + u64::from(self.dense) > half - taken),
            length: Length {
                bits: self.turn([left.bits, right.bits]),
                spill_range: self.turn([left.spill_range, right.spill_range]),
            },
            view: View {
                start: left_view.start + self.turn([0, left.bits]),
                spill: Spill(self.turn([left_view.spill.0, right_view.spill.0])),
            },
            turns: self.turns << 1,
            rank: self.rank.wrapping_add(self.turn([0, left_keys])),
        };
        (below, left_view.spill.0 < left.spill_range)
    }

    /// Goes down from a large node, whose split is given, and returns the next node's.
    #[inline(always)]
    fn large_step(&mut self, bits: Bits<'_>, split: EvenSplit) -> EvenSplit {
        let (range, spill) = (self.length.spill_range, self.view.spill.0);
        let guess = split.guess(range, spill);
        let (first, halves) = (split.start(range, guess), self.halves(guess));
        let next = EvenSplit::new(self.log_size - 1, self.turn(halves));
        let lengths = length::of_halves(self.log_size - 1, halves);
        let (below, fits) = self.below(bits, (guess, first), lengths);
        // The guess is checked last, since nothing waits for that.
        if fits & (first <= spill) & (spill < split.start(range, guess + 1)) {
            *self = below;
            return next;
        }
        *self = Self { ..*self }.after_wrong_guess(bits);
        self.split()
    }

    #[cold]
    #[inline(never)]
    fn after_wrong_guess(self, bits: Bits<'_>) -> Self {
        let case = self.split().case_of(self.length.spill_range, self.view.spill.0);
        self.below(bits, case, length::of_halves(self.log_size - 1, self.halves(case.0))).0
    }

    #[inline(always)]
    fn small_cases(&self) -> small::Cases {
        small::Cases { children: Row::of(self.log_size - 1), few: self.few, bits: self.length.bits }
    }

    /// As [`below`](Self::below), for a small inner node.
    #[inline(always)]
    fn below_small(&self, bits: Bits<'_>, case: (u64, u64)) -> Self {
        let row = self.small_cases().children;
        self.below(bits, case, [row.length(case.0), row.length(self.few - case.0)]).0
    }

    /// Goes down to the leaf.
    #[inline(always)]
    pub fn finish(&mut self, bits: Bits<'_>) {
        if self.is_large() {
            let mut split = self.split();
            while self.is_large() {
                bits.prefetch(self.view.start);
                self.look_ahead(bits, 2);
                self.look_ahead(bits, 3);
                self.look_ahead(bits, 16);
                split = self.large_step(bits, split);
            }
        }
        for levels in [1, 2, 3, 4, 8] {
            self.look_ahead(bits, levels);
        }
        while !self.at_leaf() {
            bits.prefetch(self.view.start);
            *self = self.below_small(bits, self.small_cases().of_spill(self.view.spill.0));
        }
    }

    /// Takes at most `LANES` ≤ 64 descents to their leaves. Each part of a step is a loop over them,
    /// short enough that the processor has several rounds under way at once.
    #[inline(always)]
    pub fn finish_all<const LANES: usize>(bits: Bits<'_>, lanes: &mut [(Self, usize)]) {
        let those = |lanes: &[(Self, usize)], holds: fn(&Self) -> bool| {
            Lanes(lanes.iter().rev().fold(0, |mask, lane| mask << 1 | u64::from(holds(&lane.0))))
        };
        lanes.iter().for_each(|lane| bits.prefetch(lane.0.view.start));
        let mut splits = [EvenSplit::new(0, 0); LANES];
        let mut cases = [(0, 0); LANES];
        let mut lengths = [[Length::EMPTY; 2]; LANES];
        while let large @ Lanes(1..) = those(lanes, Self::is_large) {
            for lane in large {
                splits[lane] = lanes[lane].0.split();
            }
            for lane in large {
                let Self { length, view, .. } = lanes[lane].0;
                cases[lane].0 = splits[lane].guess(length.spill_range, view.spill.0);
            }
            for lane in large {
                let Self { length, view, .. } = lanes[lane].0;
                cases[lane] = splits[lane].check(length.spill_range, view.spill.0, cases[lane].0);
            }
            for lane in large {
                let descent = &lanes[lane].0;
                lengths[lane] =
                    length::of_halves(descent.log_size - 1, descent.halves(cases[lane].0));
            }
            for lane in large {
                let descent = &mut lanes[lane].0;
                *descent = descent.below(bits, cases[lane], lengths[lane]).0;
            }
            // A request for a page that is not in the TLB holds up all that follows it,
            // so the requests go together.
            large.for_each(|lane| bits.prefetch(lanes[lane].0.view.start));
        }
        while let inner @ Lanes(1..) = those(lanes, |descent| !descent.at_leaf()) {
            for lane in inner {
                let descent = &lanes[lane].0;
                cases[lane] = descent.small_cases().of_spill(descent.view.spill.0);
            }
            for lane in inner {
                let descent = &mut lanes[lane].0;
                *descent = descent.below_small(bits, cases[lane]);
            }
            inner.for_each(|lane| bits.prefetch(lanes[lane].0.view.start));
        }
    }
}

/// Some lanes of a batch, a bit for each.
#[derive(Clone, Copy)]
struct Lanes(u64);

impl Iterator for Lanes {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = core::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lane as usize)
    }
}
