//! A good pair or a separate block, opened for the queries that keep order.

use crate::bad_pairs::separate::SeparateBlock;
use crate::decoded::Decoded;
use crate::pair::BlockPair;
use crate::tally::{Place, Tally};
use core::ops::Range;
use spillover::Bits;
use trie_rank::Side;

/// Positions count from the block's start, and tallies from the universe's.
pub(crate) struct Block<'a> {
    pub size: u64,
    pub before: Tally,
    pub contents: Contents<'a>,
}

#[expect(clippy::large_enum_variant, reason = "one lives on the stack during a query")]
pub(crate) enum Contents<'a> {
    Pair(BlockPair<'a>),
    Separate(Bits<'a>, SeparateBlock),
}

impl Block<'_> {
    pub fn place(&self, x: u64) -> Place {
        let place = match &self.contents {
            Contents::Pair(pair) => pair.place(x),
            Contents::Separate(bits, block) => block.place(*bits, x),
        };
        place.after(self.before)
    }

    /// Key or non-key number `index` of the universe, which must be in this block.
    pub fn select(&self, side: Side, index: u64) -> u64 {
        let index = index.wrapping_sub(self.before.total().on(side));
        let x = match &self.contents {
            Contents::Pair(pair) => pair.select(side, index),
            Contents::Separate(bits, block) => block.select(*bits, side, index).unwrap_or(0),
        };
        x.min(self.size - 1)
    }

    /// Decodes from the start of `range`, which is not empty, with about `limit` keys at most.
    pub fn decode(&self, range: Range<u64>, limit: usize) -> Decoded {
        let range = range.start..range.end.min(self.size);
        let decoded = match &self.contents {
            Contents::Pair(pair) => pair.decode(range, limit),
            Contents::Separate(bits, block) => block.decode(*bits, range, limit),
        };
        Decoded { before: decoded.before + self.before, ..decoded }
    }

    /// Whether the hashes are out of order, so that decoding a range does not tell them.
    pub fn is_hashed(&self) -> bool {
        matches!(self.contents, Contents::Separate(_, SeparateBlock::Hashed(..)))
    }
}
