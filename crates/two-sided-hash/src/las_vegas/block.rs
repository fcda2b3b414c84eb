//! A good pair or a loose block, opened for the queries that keep order.

use super::loose::LooseBlock;
use super::pair::BlockPair;
use super::stretch::Stretch;
use super::tally::{Place, Tally};
use core::ops::Range;
use spillover::Bits;
use trie_rank::Side;

/// Positions count from the block's start, and tallies from the universe's.
pub(super) struct Block<'a> {
    pub size: u64,
    pub before: Tally,
    pub contents: Contents<'a>,
}

#[expect(clippy::large_enum_variant, reason = "one lives on the stack during a query")]
pub(super) enum Contents<'a> {
    Pair(BlockPair<'a>),
    Loose(Bits<'a>, LooseBlock),
}

impl Block<'_> {
    pub fn place(&self, x: u64) -> Place {
        let place = match &self.contents {
            Contents::Pair(pair) => pair.place(x),
            Contents::Loose(bits, block) => block.place(*bits, x),
        };
        place.after(self.before)
    }

    /// Key or non-key number `index` of the universe, which must be in this block.
    pub fn select(&self, side: Side, index: u64) -> u64 {
        let index = index.wrapping_sub(self.before.total().on(side));
        let x = match &self.contents {
            Contents::Pair(pair) => pair.select(side, index),
            Contents::Loose(bits, block) => block.select(*bits, side, index).unwrap_or(0),
        };
        x.min(self.size - 1)
    }

    /// A stretch from the start of `range`, which is not empty, with about `limit` keys at most.
    pub fn stretch(&self, range: Range<u64>, limit: usize) -> Stretch {
        let range = range.start..range.end.min(self.size);
        let stretch = match &self.contents {
            Contents::Pair(pair) => pair.stretch(range, limit),
            Contents::Loose(bits, block) => block.stretch(*bits, range, limit),
        };
        Stretch { before: stretch.before + self.before, ..stretch }
    }

    /// Whether the hashes are out of order, so that a stretch does not tell them.
    pub fn is_hashed(&self) -> bool {
        matches!(self.contents, Contents::Loose(_, LooseBlock::Hashed(_)))
    }
}
