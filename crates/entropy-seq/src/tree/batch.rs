//! Many descents together, a level at a time.
//!
//! The queries at one node form a group, so the node is opened once for all of them. No query waits
//! for another, so their trips to memory overlap.

use super::Tree;
use crate::branching::Branching;
use crate::node::{MAX_DEPTH, Node, Record, branch, on_side};
use alloc::vec::Vec;
use core::ops::Range;
use spillover::{BitPos, Bits, cpu::accelerated};
use two_sided_hash::Hashed;

/// Enough queries that deep nodes still get several, and few enough for the first cache.
const CHUNK: usize = 512;
/// A query's bits are asked for this many queries early: about the lines that can be under way.
const LEAD: usize = 8;

/// The queries on one level. Each group owns a range of the first two vectors.
#[derive(Default)]
struct Level {
    positions: Vec<u64>,
    /// Where each query's answer goes.
    slots: Vec<u16>,
    groups: Vec<Group>,
}

struct Group {
    node: Node,
    record: Record,
    queries: Range<usize>,
}

/// The queries that have reached one leaf.
pub(crate) struct Arrivals<'a> {
    pub symbol: u32,
    /// Their positions in the leaf, which mean nothing unless they were asked for.
    pub positions: &'a mut [u64],
    /// Where their answers go in `out`.
    pub slots: &'a [u16],
    pub out: &'a mut [Option<u32>],
}

impl Arrivals<'_> {
    /// Gives them all one answer.
    #[inline(always)]
    pub fn answer_with(self, symbol: u32) {
        self.slots.iter().for_each(|&slot| self.out[usize::from(slot)] = Some(symbol));
    }
}

struct Batch<'a, F, const RANKED: bool> {
    tree: &'a Tree,
    answer: F,
    bits: Bits<'a>,
    /// The level below the one that is being read.
    below: Level,
    /// What the queries in plain bits will read, in their order.
    lines: Vec<[BitPos; 2]>,
    hashes: Vec<Hashed>,
}

impl Tree {
    /// Takes `indices` to their leaves, as far as both slices go, and lets `answer` set `out` for
    /// those that exist. If `RANKED`, it learns their positions in the leaves too.
    pub fn locate_many<const RANKED: bool>(
        &self,
        bits: Bits<'_>,
        indices: &[u64],
        out: &mut [Option<u32>],
        answer: impl FnMut(Arrivals<'_>),
    ) {
        let (below, lines, hashes) = Default::default();
        let mut batch = Batch::<_, RANKED> { tree: self, answer, bits, below, lines, hashes };
        let (mut level, len) = (Level::default(), indices.len().min(out.len()));
        for (indices, out) in indices[..len].chunks(CHUNK).zip(out[..len].chunks_mut(CHUNK)) {
            batch.begin(indices, out);
            for _ in 0..MAX_DEPTH {
                core::mem::swap(&mut level, &mut batch.below);
                batch.below.groups.clear();
                if level.groups.is_empty() {
                    break;
                }
                accelerated(
                    #[inline(always)]
                    || batch.descend(&level, out),
                );
            }
        }
    }
}

impl<F: FnMut(Arrivals<'_>), const RANKED: bool> Batch<'_, F, RANKED> {
    /// Hands the indices that exist to the root.
    fn begin(&mut self, indices: &[u64], out: &mut [Option<u32>]) {
        let (root, Level { positions, slots, groups }) = (self.tree.table.root(), &mut self.below);
        groups.clear();
        positions.resize(indices.len(), 0);
        slots.resize(indices.len(), 0);
        let mut count = 0;
        for ((slot, &index), out) in (0..).zip(indices).zip(&mut *out) {
            (positions[count], slots[count]) = (index, slot);
            count += usize::from(index < root.len);
            // Only a damaged tree leaves a symbol as it is set here.
            *out = (index < root.len).then_some(0);
        }
        self.arrive(root, 0..count, out);
    }

    /// Answers `queries` of the level below if `node` is a leaf, and otherwise makes them its group.
    #[inline(always)]
    fn arrive(&mut self, node: Node, queries: Range<usize>, out: &mut [Option<u32>]) {
        let table = &self.tree.table;
        if queries.is_empty() {
            return;
        }
        if node.is_leaf() {
            let Level { positions, slots, .. } = &mut self.below;
            let (positions, slots) = (&mut positions[queries.clone()], &slots[queries]);
            let symbol = table.symbol(self.bits, node.first_leaf);
            (self.answer)(Arrivals { symbol, positions, slots, out });
        } else {
            self.below.groups.push(Group { node, record: table.record(self.bits, &node), queries });
        }
    }

    /// Takes every query of `level` one step.
    #[inline(always)]
    fn descend(&mut self, level: &Level, out: &mut [Option<u32>]) {
        let bits = self.bits;
        self.below.positions.resize(level.positions.len(), 0);
        self.below.slots.resize(level.slots.len(), 0);
        self.lines.clear();
        for Group { node, record, queries } in &level.groups {
            if let Some(plain) = node.plain(record) {
                let lines = |&x| {
                    if RANKED || node.leaves > 2 { plain.lines_of(x) } else { [plain.bit_of(x); 2] }
                };
                self.lines.extend(level.positions[queries.clone()].iter().map(lines));
            }
        }
        self.lines.iter().take(LEAD).flatten().for_each(|&at| bits.prefetch(at));

        let mut ahead = LEAD;
        for Group { node, record, queries } in &level.groups {
            let (positions, slots) =
                (&level.positions[queries.clone()], &level.slots[queries.clone()]);
            let mut parting = Parting::new(&mut self.below, queries.clone());
            if let Some(plain) = node.plain(record) {
                for (&x, &slot) in positions.iter().zip(slots) {
                    if let Some(&[first, second]) = self.lines.get(ahead) {
                        bits.prefetch(first);
                        bits.prefetch(second);
                    }
                    ahead += 1;
                    let probe = match RANKED || node.leaves > 2 {
                        true => plain.probe::<true>(bits, x),
                        false => plain.probe::<false>(bits, x),
                    };
                    parting.send(slot, (probe.found, on_side(probe.found, x, probe.rank)));
                }
            } else {
                self.hashes.resize(positions.len(), Hashed::Outside);
                let hashes = &mut self.hashes;
                self.tree
                    .with_set(bits, node, record, |set| set.hash_many(bits, positions, hashes));
                slots
                    .iter()
                    .zip(hashes)
                    .for_each(|(&slot, hashed)| parting.send(slot, branch(*hashed)));
            }
            let middle = queries.start + parting.free.start;
            self.arrive(node.child(record, true), queries.start..middle, out);
            self.arrive(node.child(record, false), middle..queries.end, out);
        }
    }
}

/// A group's range of the level below, which keys fill from the front and non-keys from the back.
struct Parting<'a> {
    positions: &'a mut [u64],
    slots: &'a mut [u16],
    free: Range<usize>,
}

impl<'a> Parting<'a> {
    #[inline(always)]
    fn new(below: &'a mut Level, queries: Range<usize>) -> Self {
        let (free, positions) = (0..queries.len(), &mut below.positions[queries.clone()]);
        Self { positions, slots: &mut below.slots[queries], free }
    }

    /// Writes the query at both ends and keeps one, which takes no branch.
    #[inline(always)]
    fn send(&mut self, slot: u16, (is_key, position): (bool, u64)) {
        for end in [self.free.start, self.free.end - 1] {
            (self.positions[end], self.slots[end]) = (position, slot);
        }
        self.free.start += usize::from(is_key);
        self.free.end -= usize::from(!is_key);
    }
}
