//! A tree for many nearby queries, whose string need not be in memory.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;
use spillover::{BitPos, BitVec, Bits, DoubleEnded, View};
use trie_rank::{ComputedNode, Node, Probe, Side, Tree};

/// The whole bits of a tree's string.
pub(crate) trait Source {
    /// Runs `work` on memory that holds the `count` bits from `start`, and tells it where.
    fn with_bits<T>(
        &self,
        start: BitPos,
        count: u64,
        work: impl FnOnce(Bits<'_>, BitPos) -> T,
    ) -> T;
}

impl Source for Bits<'_> {
    #[inline(always)]
    fn with_bits<T>(&self, start: BitPos, _: u64, work: impl FnOnce(Bits<'_>, BitPos) -> T) -> T {
        work(*self, start)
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
        Self { source, entries: RefCell::new(entries) }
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
        let Entry { node, view, .. } = entries[index];
        let case = node.case_of_spill(view.spill);
        let decode = |bits: Bits<'_>, start| case.join.decode(bits, View { start, ..view });
        let (left, right) =
            self.source.with_bits(view.start, case.join.gap.min(MOST_GAP_BITS), decode);
        let (left_start, right_start) = case.join.starts(view.start);
        entries[index].left = entries.len();
        entries.push(Entry { node: case.left, view: View { start: left_start, ..left }, left: 0 });
        entries.push(Entry {
            node: case.right,
            view: View { start: right_start, ..right },
            left: 0,
        });
    }

    /// Runs `work` on an ordinary tree for the whole of a node.
    #[inline(always)]
    fn with_tree<T>(&self, entry: Entry, work: impl FnOnce(Tree<'_, ComputedNode>) -> T) -> T {
        let Entry { node, view, .. } = entry;
        let open = |bits: Bits<'_>, start| work(Tree::new(node, bits, View { start, ..view }));
        self.source.with_bits(view.start, node.length().bits, open)
    }

    /// Walks to a leaf, or to a node that begins at `stop_at`. It goes right if `goes_right` says
    /// so, given the first number of the right child and the keys before it.
    #[inline(always)]
    fn walk(&self, stop_at: Option<u64>, goes_right: impl Fn(u64, u64) -> bool) -> Stop {
        let entries = &mut *self.entries.borrow_mut();
        let (mut index, mut first, mut keys_before) = (0, 0u64, 0u64);
        while Some(first) != stop_at && (entries[index].left != 0 || !entries[index].node.is_leaf())
        {
            let middle = first.wrapping_add(entries[index].node.left_size());
            let left = self.left_child(entries, index);
            let keys = keys_before.wrapping_add(entries[left].node.keys());
            (index, first, keys_before) = core::hint::select_unpredictable(
                goes_right(middle, keys),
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
        let Stop { entry, first, keys_before } = self.walk(stop_at, |middle, _| x >= middle);
        if Some(first) == stop_at {
            return Probe { rank: keys_before, found: false };
        }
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
        let stop = self.walk(None, |middle, keys| index >= side.count(middle, keys));
        let index = index.wrapping_sub(side.count(stop.first, stop.keys_before));
        let within = self.with_tree(stop.entry, |leaf| leaf.select(side, index));
        stop.first.wrapping_add(within.unwrap_or(0))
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
