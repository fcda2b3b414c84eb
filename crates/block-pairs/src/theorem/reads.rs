//! The work of a query, counted as the fields that it reads.

use super::block::Contents;
use super::pairs::{Located, Pairs, Separate};
use crate::good_pairs::mains::Mains;
use spillover::{Bits, bit_width};

/// The two rows of the table that give a separate block.
const TABLE_READS: u32 = 2;

impl Pairs {
    /// What the fast path reads for `x`, and whether it answers.
    pub fn main_reads(&self, bits: Bits<'_>, x: Located) -> (u32, bool) {
        let mut reads = 0;
        let hash = self.fast_hash(bits, x, |tree, x| {
            reads += tree.reads(x);
            tree.probe(x)
        });
        (if reads > 0 { Mains::READS + reads } else { 0 }, hash.is_some())
    }

    /// What hashing `x` reads in all. Only damaged bits give nothing.
    pub fn reads(&self, bits: Bits<'_>, x: u64) -> Option<u32> {
        // At most: a node of the list's fusion tree has eight children.
        let search = match self.separate {
            Separate::OnlyLast(..) => 0,
            Separate::Listed(bad) => bit_width(bad.list.len()).div_ceil(3) + 1,
        };
        let located @ Located { index, x, at } = self.locate(bits, x);
        let (fast, is_answered) = self.main_reads(bits, located);
        if is_answered {
            return Some(search + fast);
        }
        let slow = match self.block_at(bits, index, at)?.contents {
            Contents::Separate(_, block) => TABLE_READS + block.reads(bits, x),
            Contents::Pair(pair) => {
                let aux_levels = bit_width(self.mains.count().saturating_sub(1)) + 1;
                aux_levels + Mains::READS + pair.reads(x)
            }
        };
        Some(search + fast + slow)
    }
}
