//! A narrow hypergeometric distribution, term by term outward from its mean.

use crate::binomial::stirling_remainder;
use crate::elementary::{exp2, lg, lg_growth};
use crate::margins::Margins;
use core::f64::consts::TAU;

/// The terms on one side of the mean. The four cells of the 2 × 2 table (key or not, by half)
/// change by one a step: one diagonal grows and the other shrinks.
#[derive(Clone, Debug)]
struct Wing {
    growing: [f64; 2],
    shrinking: [f64; 2],
    term: f64,
}

impl Wing {
    /// Moves outward by one count. Past the last possible one the terms are zero.
    #[inline(always)]
    fn step(&mut self) {
        self.growing = self.growing.map(|cell| cell + 1.0);
        self.term *= (self.shrinking[0] * self.shrinking[1]) / (self.growing[0] * self.growing[1]);
        self.shrinking = self.shrinking.map(|cell| cell - 1.0);
    }
}

/// Each count with its probability times a scale, in the order c, c − 1, c + 1, c − 2, …, where c
/// is the mean rounded down. A side ends before its first term below 1.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    up: Wing,
    down: Wing,
    next_up: u64,
    next_down: u64,
    up_is_next: bool,
}

impl Terms {
    pub fn new(margins: Margins, scale: f64) -> Self {
        let (few, small, size) = margins.as_floats();
        let mean = few * (small / size);
        let count = mean as u64;
        let Margins { few, small, large } = margins;
        let growing = [count, large - (few - count)].map(|cell| cell as f64);
        let shrinking = [small - count, few - count].map(|cell| cell as f64);
        let term = scale * probability(growing, shrinking, mean - growing[0]);
        let mut down = Wing { growing: shrinking, shrinking: growing, term };
        down.step();
        let up = Wing { growing, shrinking, term };
        Self { up, down, next_up: count, next_down: count.wrapping_sub(1), up_is_next: true }
    }
}

impl Iterator for Terms {
    type Item = (u64, f64);

    #[inline(always)]
    fn next(&mut self) -> Option<(u64, f64)> {
        let (up_is_left, down_is_left) = (self.up.term >= 1.0, self.down.term >= 1.0);
        if up_is_left && (self.up_is_next || !down_is_left) {
            let item = (self.next_up, self.up.term);
            self.up.step();
            (self.next_up, self.up_is_next) = (self.next_up + 1, false);
            Some(item)
        } else if down_is_left {
            let item = (self.next_down, self.down.term);
            self.down.step();
            (self.next_down, self.up_is_next) = (self.next_down.wrapping_sub(1), true);
            Some(item)
        } else {
            None
        }
    }
}

/// The probability of a table whose `diagonal` cells lie `shortfall` below their expectations, and
/// whose `other` cells lie as much above.
///
/// It is a ratio of nine factorials. Their leading terms are combined on paper into one small term
/// a cell, so nothing large cancels.
fn probability(diagonal: [f64; 2], other: [f64; 2], shortfall: f64) -> f64 {
    let ([a, d], [b, c]) = (diagonal, other);
    let stirling = |(roots, remainders): (f64, f64), n: f64| {
        if n == 0.0 {
            (roots, remainders)
        } else {
            (roots * (TAU * n), remainders + stirling_remainder(n))
        }
    };
    let above = [a + b, c + d, a + c, b + d].into_iter().fold((1.0, 0.0), stirling);
    let below = [a, b, c, d, (a + b) + (c + d)].into_iter().fold((1.0, 0.0), stirling);
    let deviance = |cell: f64, excess: f64| {
        if cell == 0.0 { 0.0 } else { cell * lg_growth(cell - excess, excess) }
    };
    let deviances = (deviance(a, -shortfall) + deviance(d, -shortfall))
        + (deviance(b, shortfall) + deviance(c, shortfall));
    exp2(0.5 * lg(above.0 / below.0) + (above.1 - below.1) - deviances)
}
