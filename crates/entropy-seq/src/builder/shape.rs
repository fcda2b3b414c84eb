//! The shape of the tree: Huffman's, which makes the mean descent shortest.
//!
//! The paper halves the alphabet at each node. Any shape has the same optimum, because the nodes'
//! binomials multiply to the multinomial.

use crate::node::{Node, Record};
use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;

/// No symbol weighs less than this fraction of the mean. That keeps the paper's O(lg σ) for every
/// position, since no leaf is then deeper than 1.44 (lg σ + 9) + 1, which is 60 at most. It adds
/// under 1/256 to the total weight.
const LEAST_SHARE_OF_MEAN: u64 = 256;

pub(super) struct Shape {
    /// The nodes that are no leaves, in preorder. Their records do not say yet where the sets are.
    pub nodes: Vec<(Node, Record)>,
    /// The leaf of each symbol of the alphabet.
    pub leaf_of: Vec<u32>,
}

/// A tree under construction. The first ones are the symbols.
#[derive(Clone, Copy)]
struct Subtree {
    len: u64,
    leaves: u64,
    /// The shorter first, so that no set is over half full.
    children: Option<[usize; 2]>,
}

impl Shape {
    pub fn new(counts: &[u64]) -> Self {
        let trees = merge(counts);
        let mut shape = Self { nodes: Vec::new(), leaf_of: alloc::vec![0; counts.len()] };
        let root = trees.iter().enumerate().next_back().map(|(index, root)| {
            (index, Node { record: 0, first_leaf: 0, leaves: root.leaves, len: root.len })
        });
        let mut waiting = Vec::from_iter(root);
        while let Some((index, node)) = waiting.pop() {
            let Some([keys, non_keys]) = trees[index].children else {
                shape.leaf_of[index] = node.first_leaf as u32;
                continue;
            };
            let Subtree { len, leaves, .. } = trees[keys];
            let record = Record { keys: len, key_leaves: leaves, ..Record::default() };
            shape.nodes.push((node, record));
            waiting.push((non_keys, node.child(&record, false)));
            waiting.push((keys, node.child(&record, true)));
        }
        shape
    }
}

/// Joins the two lightest trees until one is left, which comes last.
fn merge(counts: &[u64]) -> Vec<Subtree> {
    let mean = counts.iter().sum::<u64>() / (counts.len() as u64).max(1);
    let weights = counts.iter().map(|&count| count.max(mean / LEAST_SHARE_OF_MEAN));
    let mut lightest: BinaryHeap<_> = weights.zip(0..).map(Reverse).collect();
    let mut trees: Vec<_> =
        counts.iter().map(|&len| Subtree { len, leaves: 1, children: None }).collect();
    while let (Some(Reverse(first)), Some(Reverse(second))) = (lightest.pop(), lightest.pop()) {
        let mut children: [usize; 2] = [first.1, second.1];
        children.sort_by_key(|&child| trees[child].len);
        let [a, b] = children.map(|child| trees[child]);
        lightest.push(Reverse((first.0 + second.0, trees.len())));
        let (len, leaves) = (a.len + b.len, a.leaves + b.leaves);
        trees.push(Subtree { len, leaves, children: Some(children) });
    }
    trees
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fibonacci_counts_do_not_make_a_deep_tree() {
        let counts = core::iter::successors(Some((1, 1)), |&(a, b)| Some((b, a + b)));
        let counts: Vec<u64> = counts.map(|pair| pair.0).take(70).collect();
        let shape = Shape::new(&counts);
        let depth = |leaf: u64| {
            let holds =
                |node: &Node| (node.first_leaf..node.first_leaf + node.leaves).contains(&leaf);
            shape.nodes.iter().filter(|(node, _)| holds(node)).count()
        };
        assert!((0..70).all(|leaf| depth(leaf) <= 23));
        assert!(depth(shape.leaf_of[69].into()) <= 2);
    }
}
