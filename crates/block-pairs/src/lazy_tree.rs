//! A tree for many nearby queries, whose string need not be in memory.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ops::Range;
use spillover::{BitPos, BitVec, Bits, DoubleEnded, View, cpu::accelerated};
use trie_rank::{ComputedNode, Node, Probe, Side, Tree};

/// One query in an ordinary tree. All of them go through this one copy of the descent.
#[inline(never)]
pub(crate) fn probe_tree(tree: &Tree<'_, ComputedNode>, x: u64) -> Probe {
    accelerated(
        #[inline(always)]
        || tree.probe(x),
    )
}

/// The whole bits of a tree's string.
pub(crate) trait Source {
    /// Runs `work` on memory that holds the `count` bits from `start`, and tells it where.
    fn with_bits<T>(
        &self,
        start: BitPos,
        count: u64,
        work: impl FnOnce(Bits<'_>, BitPos) -> T,
    ) -> T;

    /// Asks for the memory of the bits at `start`.
    #[inline(always)]
    fn prefetch(&self, _start: BitPos) {}
}

impl Source for Bits<'_> {
    #[inline(always)]
    fn with_bits<T>(&self, start: BitPos, _: u64, work: impl FnOnce(Bits<'_>, BitPos) -> T) -> T {
        work(*self, start)
    }

    #[inline(always)]
    fn prefetch(&self, start: BitPos) {
        Bits::prefetch(*self, start);
    }
}

/// A string that is fetched a window at a time.
pub(crate) struct Windows<S>(pub S);

impl<S: DoubleEnded> Source for Windows<S> {
    fn with_bits<T>(
        &self,
        start: BitPos,
        count: u64,
        work: impl FnOnce(Bits<'_>, BitPos) -> T,
    ) -> T {
        if count <= MOST_GAP_BITS {
            // A gap or a leaf, which is all that one query reads, needs no allocation.
            let word = |from: u64| match count.saturating_sub(from).min(64) {
                0 => [0; 8],
                width => self.0.read(start.0.saturating_add(from), width as u32).to_le_bytes(),
            };
            return work(Bits::new([word(0), word(64)].as_flattened()), BitPos(0));
        }
        work(copy_bits(&self.0, start.0..start.0.saturating_add(count)).as_bits(), BitPos(0))
    }
}

/// Those of `string`'s whole bits that are in `range`.
pub(crate) fn copy_bits(string: &impl DoubleEnded, range: Range<u64>) -> BitVec {
    let (mut copy, end) = (BitVec::new(), range.end.min(string.length().bits));
    for at in (range.start..end).step_by(64) {
        let width = (end - at).min(64) as u32;
        copy.push(string.read(at, width), width);
    }
    copy
}

/// A tree of computed nodes that decodes each node once and keeps it.
///
/// Reading a window of a secondary block asks the main structure a few hundred questions, most of
/// them about the same few subtrees.
pub(crate) struct LazyTree<S> {
    source: S,
    /// The root first. Siblings are neighbours.
    entries: RefCell<Vec<Entry>>,
    leaf_reads: Cell<u32>,
}

#[derive(Clone, Copy)]
struct Entry {
    node: ComputedNode,
    view: View,
    /// The index of the left child, or 0 while the node is not decoded.
    left: usize,
}

/// Where a walk from the root stopped.
struct Stop {
    entry: Entry,
    /// The first number of the node's interval.
    first: u64,
    keys_before: u64,
}

/// Enough for most queries, so that the vector is allocated once.
const USUAL_ENTRIES: usize = 512;

/// A join uses no more of its gap than two spills can fill.
const MOST_GAP_BITS: u64 = 127;

impl<S: Source> LazyTree<S> {
    pub fn new(node: ComputedNode, source: S, view: View) -> Self {
        let mut entries = Vec::with_capacity(USUAL_ENTRIES);
        entries.push(Entry { node, view, left: 0 });
        Self { source, entries: RefCell::new(entries), leaf_reads: Cell::new(0) }
    }

    /// The gaps and leaves that have been read, except by [`list`](Self::list).
    pub fn reads(&self) -> u32 {
        self.entries.borrow().len() as u32 / 2 + self.leaf_reads.get()
    }

    #[inline(always)]
    fn count_leaf(&self) {
        self.leaf_reads.update(|reads| reads.wrapping_add(1));
    }

    /// The index of an inner node's left child.
    #[inline(always)]
    fn left_child(&self, entries: &mut Vec<Entry>, index: usize) -> usize {
        if entries[index].left == 0 {
            self.decode(entries, index);
        }
        entries[index].left
    }

    #[inline(never)]
    fn decode(&self, entries: &mut Vec<Entry>, index: usize) {
        accelerated(
            #[inline(always)]
            || {
                let Entry { node, view, .. } = entries[index];
                self.source.prefetch(view.start);
                let case = node.case_of_spill(view.spill);
                let (left, right) = self.source.with_bits(
                    view.start,
                    case.join.gap.min(MOST_GAP_BITS),
                    #[inline(always)]
                    |bits, start| case.join.decode(bits, View { start, ..view }),
                );
                let (left_start, right_start) = case.join.starts(view.start);
                let entry =
                    |node, start, view| Entry { node, view: View { start, ..view }, left: 0 };
                entries[index].left = entries.len();
                entries.push(entry(case.left, left_start, left));
                entries.push(entry(case.right, right_start, right));
                self.source.prefetch(right_start);
            },
        );
    }

    /// Runs `work` on an ordinary tree for the whole of a node.
    #[inline(always)]
    fn with_tree<T>(&self, entry: Entry, work: impl FnOnce(Tree<'_, ComputedNode>) -> T) -> T {
        let Entry { node, view, .. } = entry;
        let open = |bits: Bits<'_>, start| work(Tree::new(node, bits, View { start, ..view }));
        self.source.with_bits(view.start, node.length().bits, open)
    }

    /// Walks towards `x`: to its leaf, or to a node that begins at `stop_at`.
    #[inline(always)]
    fn walk(&self, x: u64, stop_at: Option<u64>) -> Stop {
        let entries = &mut *self.entries.borrow_mut();
        let (mut index, mut first, mut keys_before) = (0, 0u64, 0u64);
        while Some(first) != stop_at && (entries[index].left != 0 || !entries[index].node.is_leaf())
        {
            let middle = first.wrapping_add(entries[index].node.left_size());
            let left = self.left_child(entries, index);
            let keys = keys_before.wrapping_add(entries[left].node.keys());
            (index, first, keys_before) = core::hint::select_unpredictable(
                x >= middle,
                (left + 1, middle, keys),
                (left, first, keys_before),
            );
        }
        Stop { entry: entries[index], first, keys_before }
    }

    fn root(&self) -> ComputedNode {
        self.entries.borrow()[0].node
    }

    fn probe_until(&self, x: u64, stop_at: Option<u64>) -> Probe {
        if x > self.root().last() {
            return Probe { rank: self.root().keys(), found: false };
        }
        let Stop { entry, first, keys_before } = self.walk(x, stop_at);
        if Some(first) == stop_at {
            return Probe { rank: keys_before, found: false };
        }
        self.count_leaf();
        let probe = |bits: Bits<'_>, start| {
            entry.node.probe_leaf(bits, View { start, ..entry.view }, x - first)
        };
        self.source.with_bits(entry.view.start, entry.node.length().bits, probe).after(keys_before)
    }

    pub fn probe(&self, x: u64) -> Probe {
        self.probe_until(x, None)
    }

    /// The keys below `x`. Where the trie cuts at `x`, nothing deeper is decoded.
    pub fn rank(&self, x: u64) -> u64 {
        self.probe_until(x, Some(x)).rank
    }

    /// Key or non-key number `index`, which must exist.
    pub fn select(&self, side: Side, index: u64) -> u64 {
        let mut indices = [index];
        self.select_all(side, &mut indices);
        indices[0]
    }

    /// Replaces each of the ascending `indices` by its [`select`](Self::select), in one traversal.
    pub fn select_all(&self, side: Side, indices: &mut [u64]) {
        self.select_below(&mut self.entries.borrow_mut(), (0, 0, 0), side, indices);
    }

    /// The same below the node `index`, which begins at `first` and after `before` of the side.
    fn select_below(
        &self,
        entries: &mut Vec<Entry>,
        (mut index, mut first, mut before): (usize, u64, u64),
        side: Side,
        mut indices: &mut [u64],
    ) {
        let Some(&highest) = indices.last() else { return };
        while entries[index].left != 0 || !entries[index].node.is_leaf() {
            let (size, left) = (entries[index].node.left_size(), self.left_child(entries, index));
            let middle = before.wrapping_add(side.count(size, entries[left].node.keys()));
            if (indices[0] < middle) & (highest >= middle) {
                let on_left;
                (on_left, indices) = indices
                    .split_at_mut(indices.partition_point(|&i| i < middle).min(indices.len() - 1));
                self.select_below(entries, (left, first, before), side, on_left);
            }
            (index, first, before) = core::hint::select_unpredictable(
                highest >= middle,
                (left + 1, first.wrapping_add(size), middle),
                (left, first, before),
            );
        }
        self.count_leaf();
        let Entry { node, view, .. } = entries[index];
        self.source.with_bits(view.start, node.length().bits, |bits, start| {
            for index in indices {
                let (view, within) = (View { start, ..view }, index.wrapping_sub(before));
                *index = first.wrapping_add(node.select_leaf(bits, view, side, within));
            }
        });
    }

    /// The first `limit` keys in `range`.
    pub fn list(&self, range: Range<u64>, limit: usize) -> Vec<u64> {
        let (start, mut keys) = (self.rank(range.start), Vec::new());
        let end = self.rank(range.end).min(start.saturating_add(limit as u64));
        self.list_below(0, 0, start..end, &mut keys);
        keys
    }

    /// Appends the keys with the numbers `wanted` of the node that begins at `first`. Subtrees that
    /// are wanted whole are not kept.
    fn list_below(&self, index: usize, first: u64, wanted: Range<u64>, out: &mut Vec<u64>) {
        let entry = self.entries.borrow()[index];
        let wanted = wanted.start..wanted.end.min(entry.node.keys());
        if wanted.is_empty() {
            return;
        }
        if wanted == (0..entry.node.keys()) || entry.node.is_leaf() {
            let visit = &mut |key| out.push(key);
            return self
                .with_tree(entry, |tree| tree.visit_range(Side::Keys, wanted, first, visit));
        }
        let left = self.left_child(&mut self.entries.borrow_mut(), index);
        let on_left = self.entries.borrow()[left].node.keys();
        self.list_below(left, first, wanted.clone(), out);
        let rest = wanted.start.saturating_sub(on_left)..wanted.end.saturating_sub(on_left);
        self.list_below(left + 1, first + entry.node.left_size(), rest, out);
    }
}
