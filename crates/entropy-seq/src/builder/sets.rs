//! Writing the nodes' sets, and handing each node's symbols down to its children.

use super::budget::Plan;
use crate::node::{Node, Record, branch};
use alloc::vec::Vec;
use spillover::{BitVec, Bits};
use two_sided_hash::raw::EmbeddedSet;
use two_sided_hash::{BuildError, Hashed, Layout, SetBuilder};

/// Positions are hashed this many at a time: 1 MiB of hashes, and about one block of a set.
const HASH_BATCH: usize = 1 << 16;

/// Sets one after another, and their records.
pub(super) struct SetWriter<'a> {
    options: &'a SetBuilder,
    layout: Layout,
    plan: &'a Plan,
    /// The number of the first set in the plan.
    first: usize,
    pub out: BitVec,
    pub records: Vec<Record>,
    keys: Vec<u64>,
    scratch: Vec<u32>,
}

impl<'a> SetWriter<'a> {
    pub fn new(options: &'a SetBuilder, layout: Layout, plan: &'a Plan, first: usize) -> Self {
        let (out, records, keys, scratch) = Default::default();
        Self { options, layout, plan, first, out, records, keys, scratch }
    }

    /// Appends the set of the positions in `text` whose leaf `is_key`. Unless both children of
    /// `node` are leaves, it then reorders `text` into the first child's and the second's.
    pub fn split(
        &mut self,
        node: &Node,
        record: &Record,
        text: &mut [u32],
        is_key: impl Fn(u32) -> bool,
    ) -> Result<(), BuildError> {
        let Self { out, records, keys, scratch, .. } = self;
        let key_count = record.keys as usize;
        keys.resize(key_count + 1, 0);
        let mut found = 0;
        for (position, &leaf) in (0..).zip(&*text) {
            keys[found] = position;
            found += usize::from(is_key(leaf));
        }

        let (start, universe) = (out.end(), node.len.into());
        let (index, keys) = (self.first + records.len(), &keys[..key_count]);
        match &self.plan.apply(index, node.len, self.options.clone().universe(universe))[..] {
            [only] => EmbeddedSet::encode(only, keys, out)?,
            several => out.append(&shortest(several, keys)?),
        }
        let set = EmbeddedSet::open(out.as_bits(), start, self.layout, universe, record.keys)
            .map_err(BuildError::internal)?;
        records.push(Record { start, plain_spacing: set.plain_spacing().unwrap_or(0), ..*record });

        if node.leaves > 2 {
            scratch.clear();
            scratch.extend_from_slice(text);
            match set.hash_is_rank() {
                false => move_to_hashes(&set, out.as_bits(), scratch, text),
                true => move_in_order(is_key, key_count, scratch, text),
            }
        }
        Ok(())
    }
}

/// The shortest set of `keys` that any of `choices` gives.
pub(super) fn shortest(choices: &[SetBuilder], keys: &[u64]) -> Result<BitVec, BuildError> {
    let encode = |options| {
        let mut set = BitVec::new();
        EmbeddedSet::encode(options, keys, &mut set).map(|()| set)
    };
    let sets = choices.iter().map(encode).collect::<Result<Vec<_>, _>>()?;
    Ok(sets.into_iter().min_by_key(BitVec::len).unwrap_or_default())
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
