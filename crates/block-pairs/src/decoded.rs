//! Consecutive numbers of one block, decoded together.

use crate::tally::{Class, Count, Numbered, Tally};
use alloc::vec::Vec;
use core::ops::Range;
use trie_rank::Side;

/// A number that is not a plain non-key of its range's class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    pub at: u64,
    pub class: Class,
    pub side: Side,
}

/// All there is to know about an interval within a primary, a secondary or a separate block.
/// Positions count from the start of the pair, or of the last block.
#[derive(Debug)]
pub(crate) struct Decoded {
    /// Not empty.
    pub range: Range<u64>,
    /// The numbers before the range.
    pub before: Tally,
    /// The class of the numbers that have no mark, which are non-keys.
    pub class: Class,
    /// Ascending.
    pub marks: Vec<Mark>,
}

/// Consecutive numbers with consecutive hashes.
pub(crate) struct Run {
    pub range: Range<u64>,
    pub first: Numbered,
}

impl Decoded {
    /// The range of one class that has `keys`, the first `limit` keys of `range`. If there may be
    /// more, it ends after the last of them.
    pub fn of_keys(
        range: Range<u64>,
        before: Tally,
        class: Class,
        keys: &[u64],
        limit: usize,
    ) -> Self {
        let last_key = keys.last().filter(|_| keys.len() >= limit);
        let end = last_key.map_or(range.end, |&key| key.clamp(range.start, range.end - 1) + 1);
        let marks = keys.iter().map(|&at| Mark { at, class, side: Side::Keys }).collect();
        Self { range: range.start..end, before, class, marks }
    }

    /// Calls `visit` with runs that cover the range, in order. `offsets` is added to the hashes.
    pub fn for_each_run(&self, offsets: Tally, mut visit: impl FnMut(Run)) {
        let mut counts = Class::ALL.map(|class| (self.before + offsets).of(class));
        let mut emit = |range: Range<u64>, class: Class, side| {
            let count = &mut counts[class as usize];
            let first = Numbered { side, number: count.on(side) };
            *count = *count + Count::all_on(side, range.end - range.start);
            if !range.is_empty() {
                visit(Run { range, first });
            }
        };
        let mut next = self.range.start;
        for mark in &self.marks {
            // Only damaged bits give marks that are out of order.
            if (next..self.range.end).contains(&mark.at) {
                emit(next..mark.at, self.class, Side::NonKeys);
                next = mark.at + 1;
                emit(mark.at..next, mark.class, mark.side);
            }
        }
        emit(next..self.range.end, self.class, Side::NonKeys);
    }
}
