//! Counting and finding the occurrences of one symbol, along the path to its leaf.

use crate::embedded::EmbeddedSequence;
use crate::node::{MAX_DEPTH, Node, Record, on_side};
use alloc::vec::Vec;
use core::ops::Range;
use spillover::{Bits, cpu::accelerated};
use two_sided_hash::Layout;
use two_sided_hash::raw::{EmbeddedSet, Side};

/// A node on the way to a leaf, and the side on which the way goes on.
#[derive(Clone, Copy)]
struct Turn {
    node: Node,
    record: Record,
    is_key: bool,
}

impl Turn {
    fn side(&self) -> Side {
        if self.is_key { Side::Keys } else { Side::NonKeys }
    }

    fn child(&self) -> Node {
        self.node.child(&self.record, self.is_key)
    }
}

impl EmbeddedSequence {
    /// The way from the root to `leaf`.
    #[inline(always)]
    fn path(&self, bits: Bits<'_>, leaf: u64) -> impl Iterator<Item = Turn> {
        let mut node = self.table.root();
        (0..MAX_DEPTH).map_while(
            #[inline(always)]
            move |_| {
                let record = (!node.is_leaf()).then(|| self.table.record(bits, &node))?;
                let turn = Turn { node, record, is_key: node.has_among_keys(&record, leaf) };
                node = turn.child();
                Some(turn)
            },
        )
    }

    /// Whether every hash on the way to `leaf` numbers both sides in ascending order. Only large
    /// sets in the Las Vegas layout do not.
    fn keeps_order(&self, bits: Bits<'_>, leaf: u64) -> bool {
        let keeps = |Turn { node, record, .. }| {
            self.with_set(bits, &node, &record, EmbeddedSet::hash_is_rank).unwrap_or(true)
        };
        self.layout() != Layout::LasVegas || self.path(bits, leaf).all(keeps)
    }

    fn occurrences(&self, bits: Bits<'_>, leaf: u64) -> u64 {
        self.path(bits, leaf).last().map_or(self.len(), |turn| turn.child().len)
    }

    pub(crate) fn rank(&self, raw: &[u8], symbol: u32, end: u64) -> u64 {
        let bits = Bits::new(raw);
        match self.table.leaf_of(bits, symbol) {
            None => 0,
            Some(leaf) if end >= self.len() => self.occurrences(bits, leaf),
            Some(leaf) if self.keeps_order(bits, leaf) => self.count_before(bits, leaf, end),
            Some(leaf) => self.count_within(bits, leaf, 0..end),
        }
    }

    /// Where hashes keep order, a prefix hashes to a prefix.
    fn count_before(&self, bits: Bits<'_>, leaf: u64, mut end: u64) -> u64 {
        accelerated(
            #[inline(always)]
            move || {
                for turn @ Turn { node, record, is_key } in self.path(bits, leaf) {
                    self.look_ahead(bits, &node, &record, end, [is_key]);
                    let rank = match node.plain(&record) {
                        _ if end == node.len => Some(record.keys),
                        Some(plain) => Some(plain.probe::<true>(bits, end).rank),
                        None => {
                            self.with_set(bits, &node, &record, |set| set.probe(bits, end).rank)
                        }
                    };
                    end = on_side(is_key, end, rank.unwrap_or(0)).min(turn.child().len);
                }
                end
            },
        )
    }

    /// Elsewhere an interval hashes to a few intervals, and all of them are followed down.
    fn count_within(&self, bits: Bits<'_>, leaf: u64, positions: Range<u64>) -> u64 {
        let mut intervals = Vec::from([positions]);
        for turn in self.path(bits, leaf) {
            let image = |set: &_| EmbeddedSet::hash_union(set, bits, turn.side(), &intervals);
            intervals = self.with_set(bits, &turn.node, &turn.record, image).unwrap_or_default();
            // Sound bytes give far fewer. This keeps damaged ones from multiplying them.
            intervals.truncate(bits.bytes().len());
        }
        intervals.iter().map(|interval| interval.end - interval.start).sum()
    }

    pub(crate) fn select(&self, raw: &[u8], symbol: u32, index: u64) -> Option<u64> {
        let bits = Bits::new(raw);
        let leaf = self.table.leaf_of(bits, symbol)?;
        if self.keeps_order(bits, leaf) {
            self.climb(bits, &mut self.path(bits, leaf), self.table.root(), index)
        } else {
            self.search(bits, leaf, index)
        }
    }

    /// The position in `node` of occurrence number `index` of the leaf at the end of `path`.
    fn climb(
        &self,
        bits: Bits<'_>,
        path: &mut impl Iterator<Item = Turn>,
        node: Node,
        index: u64,
    ) -> Option<u64> {
        let Some(turn) = path.next() else { return (index < node.len).then_some(index) };
        let below = self.climb(bits, path, turn.child(), index)?;
        self.with_set(bits, &node, &turn.record, |set| set.select(bits, turn.side(), below))?
    }

    /// Finds occurrence number `index` by counting. A guess by interpolation is close when the
    /// symbol is spread evenly, and every third guess halves the range in case it is not.
    fn search(&self, bits: Bits<'_>, leaf: u64, index: u64) -> Option<u64> {
        let (mut positions, mut counts) = (0..self.len(), 0..self.occurrences(bits, leaf));
        for round in 1.. {
            let (width, count) = (positions.end - positions.start, counts.end - counts.start);
            if !counts.contains(&index) || width <= count {
                break;
            }
            let (part, whole) =
                if round % 3 == 0 { (1, 2) } else { (2 * (index - counts.start) + 1, 2 * count) };
            let ahead = (u128::from(width) * u128::from(part) / u128::from(whole)) as u64;
            let guess = positions.start + ahead.clamp(1, width - 1);
            let before = counts.start + self.count_within(bits, leaf, positions.start..guess);
            if before <= index {
                (positions.start, counts.start) = (guess, before);
            } else {
                (positions.end, counts.end) = (guess, before);
            }
        }
        let position = positions.start.saturating_add(index - counts.start);
        (counts.contains(&index) && positions.contains(&position)).then_some(position)
    }
}
