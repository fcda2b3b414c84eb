//! Writing the nodes' sets, and handing each node's symbols down to its children.

use super::budget::Plan;
use super::shape::Shape;
use crate::node::{Record, branch};
use alloc::vec::Vec;
use spillover::{BitVec, Bits};
use two_sided_hash::raw::EmbeddedSet;
use two_sided_hash::{BuildError, Hashed, Layout, SetBuilder};

/// Positions are hashed this many at a time: 1 MiB of hashes, and about one block of a set.
const HASH_BATCH: usize = 1 << 16;

/// The sets one after another, and their records. `text` holds leaves, and is reordered.
pub(super) fn encode(
    options: &SetBuilder,
    layout: Layout,
    shape: &Shape,
    plan: &Plan,
    text: &mut [u32],
) -> Result<(BitVec, Vec<Record>), BuildError> {
    let (mut out, mut records) = (BitVec::new(), Vec::with_capacity(shape.nodes.len()));
    let (mut keys, mut scratch) = (Vec::new(), Vec::new());
    // The texts of the nodes still to come, the next one last.
    let mut waiting = Vec::from([text]);
    for (index, (node, record)) in shape.nodes.iter().enumerate() {
        let text = waiting.pop().ok_or_else(|| BuildError::internal("a node has no text"))?;
        let key_count = record.keys as usize;
        let is_key = |leaf: u32| node.has_among_keys(record, leaf.into());
        keys.resize(key_count + 1, 0);
        let mut found = 0;
        for (position, &leaf) in (0..).zip(&*text) {
            keys[found] = position;
            found += usize::from(is_key(leaf));
        }

        let (start, universe) = (out.end(), node.len.into());
        let options = plan.apply(index, options.clone().universe(universe));
        EmbeddedSet::encode(&options, &keys[..key_count], &mut out)?;
        let set = EmbeddedSet::open(out.as_bits(), start, layout, universe, record.keys)
            .map_err(BuildError::internal)?;
        records.push(Record { start, plain_spacing: set.plain_spacing().unwrap_or(0), ..*record });

        if node.leaves > 2 {
            scratch.clear();
            scratch.extend_from_slice(text);
            match set.hash_is_rank() {
                false => move_to_hashes(&set, out.as_bits(), &scratch, text),
                true => move_in_order(is_key, key_count, &scratch, text),
            }
        }
        let (first, second) = text.split_at_mut(key_count);
        let children = [(false, second), (true, first)].into_iter();
        let inner = children.filter(|(is_key, _)| !node.child(record, *is_key).is_leaf());
        waiting.extend(inner.map(|(_, text)| text));
    }
    Ok((out, records))
}

/// Puts the symbols at keys first and the others after them, each in the order of their hashes.
fn move_to_hashes(set: &EmbeddedSet, bits: Bits<'_>, from: &[u32], to: &mut [u32]) {
    let mut hashes = alloc::vec![Hashed::Outside; from.len().min(HASH_BATCH)];
    for (start, leaves) in (0..).step_by(HASH_BATCH).zip(from.chunks(HASH_BATCH)) {
        set.hash_range(bits, start, &mut hashes[..leaves.len()]);
        for (&leaf, &hashed) in leaves.iter().zip(&hashes) {
            let (is_key, position) = branch(hashed);
            to[(position + u64::from(!is_key) * set.len()) as usize] = leaf;
        }
    }
}

/// The same for a hash that keeps order, without asking the set.
fn move_in_order(is_key: impl Fn(u32) -> bool, keys: usize, from: &[u32], to: &mut [u32]) {
    let (mut next_key, mut next_non_key) = (0, keys);
    for &leaf in from {
        let is_key = is_key(leaf);
        to[core::hint::select_unpredictable(is_key, next_key, next_non_key)] = leaf;
        next_key += usize::from(is_key);
        next_non_key += usize::from(!is_key);
    }
}
