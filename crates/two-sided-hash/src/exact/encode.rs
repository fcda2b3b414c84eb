//! Writing the tree from keys that may be too many to load.
//!
//! A node's bits are its gap, its left child's and its right child's. So the upper levels append
//! zeros for the gap, then both children, and fill the gap once the children's spills are known.
//! The output grows as the keys are released.

use set_core::{BuildError, Job, Keys, LOAD_KEYS, parallel};
use spillover::{BitVec, Spill};
use trie_rank::{Case, ComputedNode, Node, Tree};

/// A subtree of so many keys takes a thread some milliseconds, which hides the cost of handing it over.
const TASK_KEYS: usize = 1 << 16;

pub(crate) fn encode(job: Job<'_>, out: &mut BitVec) -> Result<(), BuildError> {
    let root = node(job.span().last, job.span().keys)?;
    let spill_bits = root.length().spill_bits();
    let at = out.push_zeros(spill_bits.into());
    let spill = append_stored(root, job.keys(), 0, out)?;
    out.fill(at, spill.0, spill_bits);
    Ok(())
}

fn node(last: u64, keys: u64) -> Result<ComputedNode, BuildError> {
    ComputedNode::new(last, keys).ok_or_else(|| BuildError::internal("too many keys for one tree"))
}

/// The keys of an interval, and where it begins.
type Half<'a> = (Keys<'a>, u64);

/// The case of an inner node whose interval begins at `first`, and its children's keys.
fn split(
    node: ComputedNode,
    keys: Keys<'_>,
    first: u64,
) -> Result<(Case<ComputedNode>, [Half<'_>; 2]), BuildError> {
    let middle = first + node.left_size();
    let (left, right) = keys.split_after(middle - 1);
    let misfit = || {
        BuildError::internal(format_args!("{} keys on the left do not fit {node:?}", left.len()))
    };
    Ok((node.case_of_count(left.len()).ok_or_else(misfit)?, [(left, first), (right, middle)]))
}

/// Appends the whole bits of `subtree`, releases its keys, and returns its spill.
fn append_stored(
    subtree: ComputedNode,
    keys: Keys<'_>,
    first: u64,
    out: &mut BitVec,
) -> Result<Spill, BuildError> {
    let spill = if keys.len() <= LOAD_KEYS {
        append_loaded(subtree, &keys.load(), first, out)?
    } else if keys.len() > subtree.last() {
        Spill(0)
    } else if subtree.is_leaf() {
        let mut holes = keys.complement(first, first + subtree.last());
        let holes = holes.finish();
        append_stored(node(subtree.last(), holes.len())?, holes, first, out)?
    } else {
        let (case, [left, right]) = split(subtree, keys, first)?;
        let start = out.push_zeros(case.join.gap);
        let left = append_stored(case.left, left.0, left.1, out)?;
        let right = append_stored(case.right, right.0, right.1, out)?;
        case.join.encode(out, start, left, right)
    };
    keys.release();
    Ok(spill)
}

/// As [`append_stored`], with the halves of a large subtree on different threads.
fn append_loaded(
    subtree: ComputedNode,
    keys: &[u64],
    first: u64,
    out: &mut BitVec,
) -> Result<Spill, BuildError> {
    if !parallel::ENABLED || keys.len() <= TASK_KEYS || subtree.is_leaf() {
        let start = out.push_zeros(subtree.length().bits);
        return Tree::encode(subtree, keys, first, out, start).map_err(BuildError::internal);
    }
    let (case, [left, right]) = split(subtree, Keys::Slice(keys), first)?;
    let (left_keys, right_keys) = keys.split_at(left.0.len() as usize);
    let tasks = [(case.left, left_keys, left.1), (case.right, right_keys, right.1)];
    let halves = parallel::map(&tasks, |&(half, keys, first)| {
        let mut bits = BitVec::new();
        append_loaded(half, keys, first, &mut bits).map(|spill| (bits, spill))
    });
    let (start, mut spills) = (out.push_zeros(case.join.gap), [Spill(0); 2]);
    for (half, spill) in halves.into_iter().zip(&mut spills) {
        let bits;
        (bits, *spill) = half?;
        out.append(&bits);
    }
    Ok(case.join.encode(out, start, spills[0], spills[1]))
}
