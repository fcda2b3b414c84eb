//! The way from a root to the leaf of one number.

use crate::node::{Node, Probe, Reached};
use core::hint::select_unpredictable;
use spillover::{Bits, Spill, View};

/// A query on its way down a tree, from [`Tree::descent`](crate::Tree::descent) or from a
/// [`Batch`](crate::Batch). Before it is finished it can tell about where it will end, so that the
/// caller can start to fetch what lies there.
///
/// Unless `RANKED` it counts no keys on the way, and only `found` of its answer is meaningful.
///
/// ```
/// # use trie_rank::{TableNode, Tree};
/// let (root, mut out) = (TableNode::new(14, 4).unwrap(), spillover::BitVec::new());
/// let start = out.end();
/// Tree::write(root, &[3, 141, 592, 653], 0, &mut out)?;
/// let bits = out.as_bits();
///
/// let descent = Tree::open(root, bits, start).descent(592, 100);
/// assert_eq!(descent.finish(bits).rank, 102);
/// assert!(descent.ranked::<false>().finish(bits).found);
/// # Ok::<(), trie_rank::EncodeError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use = "a descent answers in `finish`"]
pub struct Descent<N, const RANKED: bool = true> {
    node: N,
    view: View,
    /// The query, as [`Node::turn`] left it.
    x: u64,
    /// The keys before `node`'s interval.
    rank: u64,
}

impl<N: Node> Descent<N> {
    /// Starts to look for `x` in the string `view` of `node`, which follows `keys_before` other keys.
    #[inline(always)]
    pub(crate) fn new(node: N, view: View, x: u64, keys_before: u64) -> Self {
        Self { node, view, x, rank: keys_before }
    }

    /// The same query, counting keys from here on only if `RANKED`.
    #[inline(always)]
    pub fn ranked<const RANKED: bool>(self) -> Descent<N, RANKED> {
        Descent {
            node: self.node,
            view: self.view,
            x: self.x,
            rank: if RANKED { self.rank } else { 0 },
        }
    }
}

impl<N: Node, const RANKED: bool> Descent<N, RANKED> {
    /// The query's rank if the keys were spread evenly over the node, whose size is taken as the
    /// next power of two.
    #[inline(always)]
    pub fn likely_rank(&self) -> u64 {
        let share = self.x.wrapping_shl(self.node.last().leading_zeros());
        self.rank.wrapping_add(((u128::from(share) * u128::from(self.node.keys())) >> 64) as u64)
    }

    /// Whether a leaf is reached.
    #[inline(always)]
    pub(crate) fn at_leaf(&self) -> bool {
        self.node.is_leaf()
    }

    /// Goes down one level from an inner node.
    #[inline(always)]
    pub(crate) fn step(&mut self, bits: Bits<'_>) {
        if N::SLOW_CASES {
            bits.prefetch(self.view.start);
        }
        let case = self.node.case_of_spill(self.view.spill);
        let (left, right) = case.join.decode(bits, self.view);
        let go_right;
        (go_right, self.x) = self.node.turn(self.x);
        if RANKED {
            self.rank = self.rank.wrapping_add(select_unpredictable(go_right, case.left.keys(), 0));
        }
        self.node = N::choose(go_right, case.left, case.right);
        self.view = View {
            start: select_unpredictable(go_right, right.start, left.start),
            spill: Spill(select_unpredictable(go_right, right.spill.0, left.spill.0)),
        };
    }

    /// Goes down the remaining levels and answers.
    #[inline(always)]
    pub fn finish(mut self, bits: Bits<'_>) -> Probe {
        while !self.at_leaf() {
            if let Some(Reached { node, view, x, rank }) =
                self.node.shortcut(bits, self.view, self.x)
            {
                self = Self { node, view, x, rank: self.rank.wrapping_add(rank) };
                break;
            }
            self.step(bits);
        }
        self.answer(bits)
    }

    /// Answers at a leaf.
    #[inline(always)]
    fn answer(&self, bits: Bits<'_>) -> Probe {
        let probe = self.node.probe_leaf(bits, self.view, self.x);
        if RANKED { probe.after(self.rank) } else { Probe { rank: 0, ..probe } }
    }
}
