//! The way from a root to the leaf of one number.

use crate::{Node, Probe};
use core::hint::select_unpredictable;
use spillover::{Bits, Spill, View};

/// A query on its way down a tree. Taking several in turns, a step at a time, overlaps their waits.
#[derive(Clone, Copy, Debug)]
pub struct Descent<N> {
    node: N,
    view: View,
    /// The query, counted from the start of `node`'s interval.
    x: u64,
    /// The keys before `node`'s interval.
    rank: u64,
}

impl<N: Node> Descent<N> {
    /// Starts to look for `x` in the string `view` of `node`, which follows `keys_before` other keys.
    #[inline(always)]
    pub fn new(node: N, view: View, x: u64, keys_before: u64) -> Self {
        Self { node, view, x, rank: keys_before }
    }

    /// Whether a leaf is reached.
    #[inline(always)]
    pub fn at_leaf(&self) -> bool {
        self.node.is_leaf()
    }

    /// Goes down one level from an inner node.
    #[inline(always)]
    pub fn step(&mut self, bits: Bits<'_>) {
        let case = self.node.case_of_spill(self.view.spill);
        let (left, right) = case.join.decode(bits, self.view);
        let left_size = self.node.left_size();
        let go_right = self.x >= left_size;
        self.x = select_unpredictable(go_right, self.x.wrapping_sub(left_size), self.x);
        self.rank = self.rank.wrapping_add(select_unpredictable(go_right, case.left.keys(), 0));
        self.node = N::choose(go_right, case.left, case.right);
        self.view = View {
            start: select_unpredictable(go_right, right.start, left.start),
            spill: Spill(select_unpredictable(go_right, right.spill.0, left.spill.0)),
        };
    }

    /// Asks for the bits that the next step will read.
    #[inline(always)]
    pub fn prefetch(&self, bits: Bits<'_>) {
        bits.prefetch(self.view.start);
    }

    /// Goes down the remaining levels and answers.
    #[inline(always)]
    pub fn finish(mut self, bits: Bits<'_>) -> Probe {
        while !self.at_leaf() {
            self.step(bits);
        }
        self.answer(bits)
    }

    /// Answers at a leaf.
    #[inline(always)]
    pub fn answer(&self, bits: Bits<'_>) -> Probe {
        self.node.probe_leaf(bits, self.view, self.x).after(self.rank)
    }
}
