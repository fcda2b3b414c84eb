//! Counting and finding the occurrences of one symbol, along the path to its leaf.

use super::Tree;
use crate::branching::Branching;
use crate::path::{Turn, climb, follow, path};
use alloc::vec::Vec;
use core::ops::Range;
use spillover::Bits;
use two_sided_hash::Layout;
use two_sided_hash::raw::EmbeddedSet;

impl Tree {
    #[inline(always)]
    fn path(&self, bits: Bits<'_>, leaf: u64) -> impl Iterator<Item = Turn> {
        path(self, bits, self.table.root(), leaf)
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
        self.path(bits, leaf).last().map_or(self.len(), |turn| turn.child.len)
    }

    pub fn rank(&self, bits: Bits<'_>, symbol: u32, end: u64) -> u64 {
        match self.table.leaf_of(bits, symbol) {
            None => 0,
            Some(leaf) if end >= self.len() => self.occurrences(bits, leaf),
            Some(leaf) if self.keeps_order(bits, leaf) => {
                let [count] = follow(self, bits, self.table.root(), leaf, [end]);
                count
            }
            Some(leaf) => self.count_within(bits, leaf, 0..end),
        }
    }

    /// Where hashes do not keep order, an interval hashes to a few, and all are followed down.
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

    pub fn select(&self, bits: Bits<'_>, symbol: u32, index: u64) -> Option<u64> {
        let leaf = self.table.leaf_of(bits, symbol)?;
        if self.keeps_order(bits, leaf) {
            climb(self, bits, &mut self.path(bits, leaf), self.table.root(), index)
        } else {
            self.search(bits, leaf, index)
        }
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
