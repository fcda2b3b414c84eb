//! Many queries in trees of computed nodes.
//!
//! Queries of one tree share the nodes that they have in common, which are the dearest. From there
//! on they take their steps in turns, so that each works while the others wait.

use crate::computed::even::EvenDescent;
use crate::node::Reached;
use crate::{ComputedNode, Node, Probe, Tree};
use alloc::vec::Vec;
use spillover::{Bits, View, cpu::accelerated};

/// Enough descents to cover a trip to memory, and few enough that their lines stay in the first cache.
const LANES: usize = 32;

/// A number to look for, and where its answer goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Query {
    /// The number.
    pub x: u64,
    /// The index of its answer.
    pub index: usize,
}

/// Queries that are sorted together. More would share more nodes, but leave the second cache.
const BATCH_QUERIES: usize = 1 << 12;

/// Cuts `queries` and `out` into batches, as far as both go. `answer` is given each batch's queries,
/// changed by `prepare` and in ascending order, and its part of `out`, which their indices refer to.
///
/// ```
/// let mut ranks = [0; 3];
/// trie_rank::in_sorted_batches(&[30, 10, 20], &mut ranks, |x| x, |queries, out| {
///     (0..).zip(queries).for_each(|(rank, query)| out[query.index] = rank);
/// });
/// assert_eq!(ranks, [2, 0, 1]);
/// ```
pub fn in_sorted_batches<T>(
    queries: &[u64],
    out: &mut [T],
    prepare: impl Fn(u64) -> u64,
    mut answer: impl FnMut(&[Query], &mut [T]),
) {
    let mut sorted = Vec::new();
    for (queries, out) in queries.chunks(BATCH_QUERIES).zip(out.chunks_mut(BATCH_QUERIES)) {
        sorted.clear();
        sorted
            .extend((0..out.len()).zip(queries).map(|(index, &x)| Query { x: prepare(x), index }));
        sort(&mut sorted);
        answer(&sorted, out);
    }
}

fn sort(queries: &mut [Query]) {
    queries.sort_unstable_by_key(|query| query.x);
}

/// Answers many queries, in any trees of one bit string, in about half the time of [`Tree::probe`].
///
/// ```
/// use trie_rank::{ComputedNode, Probe, Probes, Query, Tree};
/// let (root, mut out) = (ComputedNode::new(999, 4).unwrap(), spillover::BitVec::new());
/// let start = out.end();
/// Tree::write(root, &[3, 141, 592, 653], 0, &mut out)?;
/// let tree = Tree::open(root, out.as_bits(), start);
///
/// let mut answers = [Probe::default(); 2];
/// let mut probes = Probes::new(out.as_bits(), &mut answers);
/// probes.ask(&tree, 0, &[Query { x: 141, index: 1 }, Query { x: 600, index: 0 }]);
/// probes.finish();
/// assert_eq!(answers, [tree.probe(600), tree.probe(141)]);
/// # Ok::<(), trie_rank::EncodeError>(())
/// ```
#[derive(Debug)]
#[must_use = "some answers are missing until `finish`"]
pub struct Probes<'a> {
    bits: Bits<'a>,
    answers: &'a mut [Probe],
    /// At most `LANES` descents that are alone from here on, with the indices of their answers.
    lanes: Vec<(EvenDescent, usize)>,
}

impl<'a> Probes<'a> {
    /// The trees lie in `bits`. A query whose index is not one of `answers` is dropped.
    pub fn new(bits: Bits<'a>, answers: &'a mut [Probe]) -> Self {
        Self { bits, answers, lanes: Vec::with_capacity(LANES) }
    }

    /// Places `queries`, now or later, in a tree whose interval begins at `first`. The answers are
    /// meaningless unless the queries lie in it and are in ascending order. They may repeat.
    pub fn ask(&mut self, tree: &Tree<'_, ComputedNode>, first: u64, queries: &[Query]) {
        if !queries.is_empty() {
            self.share(tree.node, tree.view, (first, 0), queries);
        }
    }

    /// Gives the remaining answers.
    pub fn finish(mut self) {
        self.run_lanes();
    }

    fn share(
        &mut self,
        mut node: ComputedNode,
        mut view: View,
        (mut first, mut keys_before): (u64, u64),
        mut queries: &[Query],
    ) {
        accelerated(
            #[inline(always)]
            move || {
                while !node.is_leaf() {
                    if queries.len() <= 2 && node.is_even() {
                        return queries.iter().for_each(|&Query { x, index }| {
                            let mut descent = node.even_descent(view, x.wrapping_sub(first));
                            descent.rank = keys_before;
                            self.add_lane(descent, index);
                        });
                    }
                    let case = node.case_of_spill(view.spill);
                    let (left_view, right_view) = case.join.decode(self.bits, view);
                    self.bits.prefetch(right_view.start);
                    let middle = first.wrapping_add(node.left_size());
                    let (left, right) =
                        queries.split_at(queries.partition_point(|query| query.x < middle));
                    if right.is_empty() {
                        (node, view) = (case.left, left_view);
                        continue;
                    }
                    if !left.is_empty() {
                        self.share(case.left, left_view, (first, keys_before), left);
                    }
                    keys_before = keys_before.wrapping_add(case.left.keys());
                    (node, view, first, queries) = (case.right, right_view, middle, right);
                }
                for &Query { x, index } in queries {
                    let x = x.wrapping_sub(first);
                    self.answer(Reached { node, view, x, rank: keys_before }, index);
                }
            },
        );
    }

    #[inline(always)]
    fn answer(&mut self, Reached { node, view, x, rank }: Reached<ComputedNode>, index: usize) {
        if let Some(answer) = self.answers.get_mut(index) {
            *answer = node.probe_leaf(self.bits, view, x).after(rank);
        }
    }

    #[inline(always)]
    fn add_lane(&mut self, descent: EvenDescent, index: usize) {
        self.lanes.push((descent, index));
        if self.lanes.len() == LANES {
            self.run_lanes();
        }
    }

    #[inline(never)]
    fn run_lanes(&mut self) {
        accelerated(
            #[inline(always)]
            || {
                EvenDescent::finish_all::<LANES>(self.bits, &mut self.lanes);
                while let Some((descent, index)) = self.lanes.pop() {
                    self.answer(ComputedNode::reached(descent), index);
                }
            },
        );
    }
}
