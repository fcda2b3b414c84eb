//! The blocks that hold more than one key.
//!
//! Blocks with keys are numbered by the hash of their prefixes, and keys are numbered block by
//! block. A key that is not the first of its block is an *extra*. The list of the blocks with
//! extras, with their running count, turns a block's number into the numbers of its keys.
//!
//! An entry costs at most about lg n + 5 bits. Each extra is one prefix fewer, which saves about
//! 64 − lg n bits, so collisions pay for themselves.

use crate::FormatError;
use fusion_rank::FusionRank;
use set_core::require;
use spillover::{BitPos, BitReader, BitVec, Bits, bit_width, low_mask};
use std::ops::Range;

/// The width of the field that holds the width of a block's number, less one.
const BLOCK_WIDTH_BITS: u32 = 6;

/// A block with more than one key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Collision {
    pub block: u64,
    pub extras: u64,
}

/// The opened list of collisions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Collisions {
    /// The extras of all blocks together.
    extras: u64,
    /// For each listed block, the extras of it and those before it, less the one that each must
    /// have. If keys collide only in pairs, these take no bits.
    totals: BitPos,
    blocks: FusionRank,
}

impl Collisions {
    pub const NONE: Self =
        Self { extras: 0, totals: BitPos(0), blocks: FusionRank::open(BitPos(0), 0, 0) };

    /// Appends the list of `collisions`, which ascend.
    pub fn encode(collisions: &[Collision], out: &mut BitVec) {
        out.push((!collisions.is_empty()).into(), 1);
        let Some(last) = collisions.last() else { return };
        let further = collisions.iter().map(|collision| collision.extras - 1).sum();
        let block_width = bit_width(last.block | 1);
        out.push_number(collisions.len() as u64);
        out.push_number(further);
        out.push((block_width - 1).into(), BLOCK_WIDTH_BITS);
        let mut total = 0;
        for collision in collisions {
            total += collision.extras - 1;
            out.push(total, bit_width(further));
        }
        let blocks: Vec<u64> = collisions.iter().map(|collision| collision.block).collect();
        FusionRank::encode(&blocks, low_mask(block_width), out).expect("the blocks ascend");
    }

    /// Opens the list at `reader`, and returns where it ends.
    pub fn open(bits: Bits<'_>, mut reader: BitReader<'_>) -> Result<(Self, BitPos), FormatError> {
        if reader.read(1) == 0 {
            return Ok((Self::NONE, reader.position()));
        }
        let (len, further) = (reader.read_number(), reader.read_number());
        let last = low_mask(reader.read(BLOCK_WIDTH_BITS) as u32 + 1);
        let (totals, totals_bits) =
            (reader.position(), len.saturating_mul(bit_width(further).into()));
        let extras = len.wrapping_add(further);
        let possible = (1..=extras).contains(&len) && bits.holds(totals, totals_bits);
        require(possible, "the number of colliding keys is impossible")?;
        let blocks = FusionRank::open(totals + totals_bits, last, len);
        Ok((Self { extras, totals, blocks }, blocks.end(bits)))
    }

    /// How many more keys there are than prefixes.
    #[inline(always)]
    pub fn extras(&self) -> u64 {
        self.extras
    }

    /// How many keys share their block.
    pub fn colliding_keys(&self) -> u64 {
        self.extras.saturating_add(self.blocks.len())
    }

    /// The numbers of the keys of `block`. Whatever the bits, they are below the number of keys.
    #[inline(always)]
    pub fn keys_of(&self, bits: Bits<'_>, block: u64) -> Range<u64> {
        if self.extras == 0 { block..block + 1 } else { self.look_up(bits, block) }
    }

    fn look_up(&self, bits: Bits<'_>, block: u64) -> Range<u64> {
        let Some((index, listed)) = self.blocks.predecessor(bits, block) else {
            return block..block + 1;
        };
        let through = self.extras_before(bits, index + 1);
        let before = if listed == block { self.extras_before(bits, index) } else { through };
        block + before.min(through)..block + through + 1
    }

    /// The extras of the first `count` listed blocks.
    #[inline(always)]
    fn extras_before(&self, bits: Bits<'_>, count: u64) -> u64 {
        let further = self.extras - self.blocks.len();
        let width = bit_width(further);
        let total = |index| bits.read(self.totals + index * u64::from(width), width);
        count + count.checked_sub(1).map_or(0, total).min(further)
    }

    /// Checks the list against the number of `blocks` with keys, and returns it.
    pub fn verify(&self, bits: Bits<'_>, blocks: u64) -> Result<Vec<Collision>, FormatError> {
        const CAUSE: &str = "the list of colliding keys contradicts itself";
        let mut all: Vec<Collision> = Vec::new();
        for (index, block) in (0..).zip(self.blocks.iter(bits)) {
            let (before, through) =
                (self.extras_before(bits, index), self.extras_before(bits, index + 1));
            require(block < blocks && before < through, CAUSE)?;
            require(all.last().is_none_or(|last| last.block < block), CAUSE)?;
            all.push(Collision { block, extras: through - before });
        }
        Ok(all)
    }
}
