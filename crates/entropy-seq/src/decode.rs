//! The symbols at many consecutive positions, with one visit to each node that they reach.
//!
//! A stretch of a node's positions hashes to one stretch in each child, or to a few if the hash
//! does not keep order. The children's stretches are decoded first, and then interleaved.

use crate::branching::Branching;
use crate::get::descend;
use crate::node::{MAX_DEPTH, Node, Record, branch};
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use spillover::{BitPos, BitVec, Bits, cpu::accelerated, low_mask};
use two_sided_hash::Hashed;
use two_sided_hash::raw::{EmbeddedSet, Side};

/// The positions that are interleaved from one load: the whole bytes of a window.
const STEP: usize = 56;

/// Working memory, kept from one stretch to the next.
#[derive(Clone, Default)]
pub(crate) struct Decoder {
    /// The symbols of the children, for each depth that has been reached.
    children: Vec<Vec<u32>>,
    keys: Vec<u64>,
}

/// One call's constants.
struct Walk<'a, T> {
    tree: &'a T,
    bits: Bits<'a>,
    decoder: &'a mut Decoder,
}

impl Decoder {
    /// Fills `out` with the symbols of `root` from its position `start`, all of which exist.
    pub fn decode(
        &mut self,
        tree: &impl Branching,
        bits: Bits<'_>,
        root: Node,
        start: u64,
        out: &mut [u32],
    ) {
        Walk { tree, bits, decoder: self }.fill(root, 0, start, out);
    }
}

impl<T: Branching> Walk<'_, T> {
    /// Fills `out` with the symbols of `node` from its position `start`.
    fn fill(&mut self, node: Node, depth: usize, start: u64, out: &mut [u32]) {
        let (tree, bits) = (self.tree, self.bits);
        if out.is_empty() {
            return;
        }
        let is_damaged = depth == MAX_DEPTH || start.saturating_add(out.len() as u64) > node.len;
        if node.is_leaf() || is_damaged {
            return out.fill(tree.symbol(bits, node.first_leaf));
        }
        let record = tree.record(bits, &node);
        if let [only] = out {
            let (leaf, _) = accelerated(
                #[inline(always)]
                || descend::<_, false>(tree, bits, node, record, start),
            );
            return *only = tree.symbol(bits, leaf);
        }
        if self.decoder.children.len() == depth {
            self.decoder.children.push(Vec::new());
        }
        let mut children = core::mem::take(&mut self.decoder.children[depth]);
        if children.len() < out.len() {
            children.resize(out.len(), 0);
        }
        let mut visit = Visit { node, record, depth, start, children: &mut children, out };
        if let Some(plain) = node.plain(&record) {
            let rank = accelerated(
                #[inline(always)]
                || plain.probe::<true>(bits, start).rank,
            );
            self.in_order(&mut visit, rank, bits, plain.bit_of(start));
        } else {
            tree.with_set(bits, &node, &record, |set| match set.hash_is_rank() {
                true => self.by_keys(&mut visit, set),
                false => self.by_hashes(&mut visit, set),
            });
        }
        self.decoder.children[depth] = children;
    }

    /// Decodes a set that keeps order into plain bits, and goes on from those.
    fn by_keys(&mut self, visit: &mut Visit<'_>, set: &EmbeddedSet) {
        let (bits, start, len) = (self.bits, visit.start, visit.out.len() as u64);
        let [rank, end] = [start, start + len].map(|position| set.probe(bits, position).rank);
        let (mut next, end) = (rank, end.min(rank + len));
        let (mut bitmap, keys) = (BitVec::new(), &mut self.decoder.keys);
        bitmap.push_zeros(len);
        while next < end {
            keys.clear();
            set.read(bits, Side::Keys, next..end, keys);
            keys.iter().for_each(|key| bitmap.fill(BitPos(key.wrapping_sub(start)), 1, 1));
            // Only damaged bits give nothing.
            next = if keys.is_empty() { end } else { next + keys.len() as u64 };
        }
        self.in_order(visit, rank, bitmap.as_bits(), BitPos(0));
    }

    /// Interleaves the children by the bits at `at` in `bitmap`, which follow `rank` keys.
    fn in_order(&mut self, visit: &mut Visit<'_>, rank: u64, bitmap: Bits<'_>, at: BitPos) {
        let Visit { node, record, depth, start, .. } = *visit;
        let len = visit.out.len();
        let word = |first: usize| {
            bitmap.window(at + first as u64) & low_mask((len - first).min(STEP) as u32)
        };
        let [key_child, non_key_child] =
            [true, false].map(|is_key| T::child(&node, &record, is_key));
        if key_child.is_leaf() && non_key_child.is_leaf() {
            let symbol = |child: Node| self.tree.symbol(self.bits, child.first_leaf);
            return choose(symbol(key_child), symbol(non_key_child), word, visit.out);
        }
        let count = || (0..len).step_by(STEP).map(|first| word(first).count_ones() as usize).sum();
        let (keys, non_keys) = visit.children[..len].split_at_mut(accelerated(count));
        self.fill(key_child, depth + 1, rank, keys);
        self.fill(
            non_key_child,
            depth + 1,
            T::position(&record, false, start.wrapping_sub(rank)),
            non_keys,
        );
        let keys = keys.len();
        interleave(visit.children, keys, word, visit.out);
    }

    /// Sorts the positions by their hashes, and decodes each run of consecutive hashes.
    fn by_hashes(&mut self, visit: &mut Visit<'_>, set: &EmbeddedSet) {
        let mut hashes = alloc::vec![Hashed::Outside; visit.out.len()];
        set.hash_range(self.bits, visit.start, &mut hashes);
        let mut sides = [Vec::new(), Vec::new()];
        for (slot, hashed) in hashes.into_iter().enumerate() {
            let (is_key, position) = branch(hashed);
            sides[usize::from(is_key)].push((T::position(&visit.record, is_key, position), slot));
        }
        for (is_key, mut side) in [false, true].into_iter().zip(sides) {
            let child = T::child(&visit.node, &visit.record, is_key);
            if !child.is_leaf() {
                side.sort_unstable();
            }
            for run in side.chunk_by(|a, b| child.is_leaf() || a.0 + 1 == b.0) {
                let symbols = &mut visit.children[..run.len()];
                self.fill(child, visit.depth + 1, run[0].0, symbols);
                run.iter().zip(symbols).for_each(|(&(_, slot), symbol)| visit.out[slot] = *symbol);
            }
        }
    }
}

/// A stretch of a node that is no leaf.
struct Visit<'a> {
    node: Node,
    record: Record,
    depth: usize,
    start: u64,
    /// Room for the children's symbols.
    children: &'a mut [u32],
    out: &'a mut [u32],
}

/// Fills `out` with `key` where the words have ones, and with `non_key` elsewhere.
fn choose(key: u32, non_key: u32, word: impl Fn(usize) -> u64, out: &mut [u32]) {
    for (index, out) in out.chunks_mut(STEP).enumerate() {
        let word = word(index * STEP);
        for (place, symbol) in out.iter_mut().enumerate() {
            *symbol = select_unpredictable(word >> place & 1 == 1, key, non_key);
        }
    }
}

/// Fills `out` from the first `keys` of `children` where the words have ones, and elsewhere from
/// the others.
fn interleave(children: &[u32], keys: usize, word: impl Fn(usize) -> u64, out: &mut [u32]) {
    let (mut next_key, mut next_non_key) = (0, keys);
    for (index, out) in out.chunks_mut(STEP).enumerate() {
        let mut word = word(index * STEP);
        for symbol in out {
            let bit = (word & 1) as usize;
            *symbol = children[select_unpredictable(bit == 1, next_key, next_non_key)];
            (next_key, next_non_key, word) = (next_key + bit, next_non_key + 1 - bit, word >> 1);
        }
    }
}
