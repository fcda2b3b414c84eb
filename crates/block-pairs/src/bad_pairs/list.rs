//! The list of bad pairs, and their blocks (`lem_with_bad_block`).
//!
//! The good pairs close ranks: a good pair's number among them is its own less the bad pairs before
//! it, which one search of the list gives. The last block is stored like one more bad pair.

use super::separate::{SeparateBlock, Storage};
use crate::geometry::Geometry;
use crate::tally::Count;
use alloc::vec::Vec;
use fusion_rank::FusionRank;
use set_core::{BuildError, KeySpan};
use spillover::{BitPos, BitVec, Bits, bit_width};

/// No set's bits exceed its optimum by this much, so an offset within them has a known width.
const MOST_REDUNDANCY: u64 = 1024;

/// A bad pair or the last block, as the encoder plans it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlannedBlock {
    /// Its number among all pairs.
    pub index: u64,
    pub count: Count,
    pub storage: Storage,
}

/// The widths of a row of the table, which has one for each separate block: its storage, then the
/// keys and the bits of all separate blocks up to and including it.
#[derive(Clone, Copy, Debug)]
struct Widths {
    keys: u32,
    offset: u32,
}

impl Widths {
    fn new(span: KeySpan) -> Self {
        let offset = bit_width((span.optimum() as u64).saturating_add(MOST_REDUNDANCY));
        Self { keys: bit_width(span.keys), offset }
    }

    fn row(self) -> u64 {
        (1 + self.keys + self.offset).into()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct BadPairs {
    pub list: FusionRank,
    table: BitPos,
    widths: Widths,
}

impl BadPairs {
    /// Appends the list of `blocks`, of which the last is the last block, and an empty table.
    /// Returns where the table is.
    pub fn encode_index(
        span: KeySpan,
        blocks: &[PlannedBlock],
        out: &mut BitVec,
    ) -> Result<BitPos, BuildError> {
        let mut list: Vec<u64> = blocks.iter().map(|block| block.index).collect();
        let pairs = list.pop().unwrap_or(1);
        FusionRank::encode(&list, pairs - 1, out).map_err(BuildError::internal)?;
        Ok(out.push_zeros(blocks.len() as u64 * Widths::new(span).row()))
    }

    /// Appends the list, the table and the blocks. `keys_of` gives the keys of a block.
    pub fn encode(
        span: KeySpan,
        blocks: &[PlannedBlock],
        keys_of: impl Fn(u64) -> Vec<u64>,
        out: &mut BitVec,
    ) -> Result<(), BuildError> {
        let (mut row, widths) = (Self::encode_index(span, blocks, out)?, Widths::new(span));
        let (start, mut keys) = (out.len(), 0);
        for block in blocks {
            let storage = block.storage.encode(block.count.size, &keys_of(block.index), out)?;
            keys += block.count.keys;
            out.fill(row, (storage == Storage::Hashed).into(), 1);
            out.fill(row + 1, keys, widths.keys);
            out.fill(row + 1 + widths.keys.into(), out.len() - start, widths.offset);
            row += widths.row();
        }
        Ok(())
    }

    /// The structure at `at`, for `count` bad pairs, unless its table is cut short.
    pub fn open(
        bits: Bits<'_>,
        at: BitPos,
        span: KeySpan,
        geometry: &Geometry,
        count: u64,
    ) -> Option<Self> {
        if count > geometry.pairs {
            return None;
        }
        let list = FusionRank::open(at, geometry.pairs - 1, count);
        let bad = Self { list, table: list.end(bits), widths: Widths::new(span) };
        let whole = bits.holds(bad.table, (count + 1).checked_mul(bad.widths.row())?);
        whole.then_some(bad)
    }

    /// Whether the list is a valid fusion tree.
    pub fn list_is_sound(&self, bits: Bits<'_>, geometry: &Geometry) -> bool {
        let (list, mut again) = (Vec::from_iter(self.list.iter(bits)), BitVec::new());
        FusionRank::encode(&list, geometry.pairs - 1, &mut again).is_ok()
            && again.occurs_at(bits, BitPos(self.table.0.wrapping_sub(again.len())))
    }

    /// How many bad pairs come before pair number `index`, and whether it is one.
    #[inline(always)]
    pub fn locate(&self, bits: Bits<'_>, index: u64) -> (u64, bool) {
        match self.list.predecessor(bits, index) {
            Some((number, bad)) => {
                (number.wrapping_add((bad != index).into()).min(self.list.len()), bad == index)
            }
            None => (0, false),
        }
    }

    fn row(&self, number: u64) -> BitPos {
        self.table + number * self.widths.row()
    }

    /// The keys of the separate blocks before number `number`, and where that block starts.
    pub fn before(&self, bits: Bits<'_>, number: u64) -> (u64, BitPos) {
        let blocks = self.row(self.list.len() + 1);
        let Some(previous) = number.checked_sub(1) else { return (0, blocks) };
        let mut reader = bits.reader(self.row(previous) + 1);
        (reader.read(self.widths.keys), blocks + reader.read(self.widths.offset))
    }

    /// The keys of all separate blocks, and where they end.
    pub fn total(&self, bits: Bits<'_>) -> (u64, BitPos) {
        self.before(bits, self.list.len() + 1)
    }

    /// Separate block number `number`, which has `size` numbers.
    pub fn block(&self, bits: Bits<'_>, number: u64, size: u64) -> Option<SeparateBlock> {
        let (keys_before, at) = self.before(bits, number);
        let keys = self.before(bits, number + 1).0.checked_sub(keys_before)?;
        let storage = if bits.bit(self.row(number)) { Storage::Hashed } else { Storage::Tree };
        SeparateBlock::open(bits, at, Count { size, keys }, storage)
    }
}
