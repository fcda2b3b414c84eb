//! A tree of fusion nodes over the samples, with no pointers.
//!
//! Number the samples from 1. The level at height h looks at those whose number is a multiple of
//! 8^h, and cuts them into nodes of seven at the multiples of 8^(h+1), which belong further up.

use crate::fields::Fields;
use crate::node::{NODE_KEYS, Node};
use spillover::{BitPos, BitVec, bit_width};
use static_assertions::const_assert;

const CHILDREN: u64 = NODE_KEYS + 1;
const_assert!(CHILDREN.is_power_of_two());

/// The shape of a tree, which follows from these two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tree {
    pub(crate) samples: u64,
    pub(crate) key_width: u32,
}

#[derive(Clone, Copy)]
struct Level {
    /// The level looks at every 2^`shift`th sample.
    shift: u32,
    /// How many samples that is.
    entries: u64,
}

impl Level {
    #[inline(always)]
    fn last_node(self) -> u64 {
        self.entries / CHILDREN
    }

    #[inline(always)]
    fn node_len(self, node: u64) -> u64 {
        (self.entries - node * CHILDREN).min(NODE_KEYS)
    }

    /// Where a node's key is among all the samples, from 0.
    #[inline(always)]
    fn sample_index(self, node: u64, key: u64) -> u64 {
        ((node * CHILDREN + key + 1) << self.shift) - 1
    }
}

impl Tree {
    /// From the root down.
    #[inline(always)]
    fn levels(self) -> impl Iterator<Item = Level> {
        (0..bit_width(self.samples).div_ceil(CHILDREN.ilog2())).rev().map(move |height| {
            let shift = height * CHILDREN.ilog2();
            Level { shift, entries: self.samples >> shift }
        })
    }

    pub(crate) fn encode(self, sample: impl Fn(u64) -> u64, out: &mut BitVec) {
        for level in self.levels() {
            for node in 0..=level.last_node() {
                let key = |key| sample(level.sample_index(node, key));
                Node::encode(level.node_len(node), key, self.key_width, out);
            }
        }
    }

    /// How many samples are at most `x`, for a tree stored at `at`.
    #[inline(always)]
    pub(crate) fn count_up_to<const NARROW: bool>(
        self,
        bits: Fields<'_, NARROW>,
        mut at: BitPos,
        x: u64,
        sample: impl Fn(u64) -> u64,
    ) -> u64 {
        let full_node = Node::bit_len(NODE_KEYS, self.key_width);
        // The entries of one level that are at most x are as many as the nodes to skip in the next.
        let mut passed = 0u64;
        for level in self.levels() {
            let node_at = at + passed.wrapping_mul(full_node);
            let node = Node::read(bits, node_at, level.node_len(passed), self.key_width);
            let within = node.count_up_to(
                x,
                #[inline(always)]
                |key| sample(level.sample_index(passed, key)),
            );
            passed = passed * CHILDREN + within;
            at += level.last_node().wrapping_mul(full_node);
            at += Node::bit_len(level.entries % CHILDREN, self.key_width);
        }
        passed
    }
}
