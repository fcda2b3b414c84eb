//! The list of bad pairs, and their blocks (`lem_with_bad_block`).
//!
//! The good pairs close ranks: a good pair's number among them is its own less the bad pairs before
//! it, which one search of the list gives. The last block is stored like one more bad pair.

use super::separate::{Recipe, SeparateBlock, Storage};
use crate::geometry::Geometry;
use crate::tally::Count;
use alloc::vec::Vec;
use fusion_rank::FusionRank;
use set_core::{BuildError, KeySpan};
use spillover::{BitPos, BitVec, Bits, bit_width};
use trie_rank::{ComputedNode, Node};

/// No set's bits exceed its optimum by this much, so an offset within them has a known width.
const MOST_REDUNDANCY: u64 = 1024;

/// A bad pair or the last block, as the encoder plans it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlannedBlock {
    /// Its number among all pairs.
    pub index: u64,
    pub count: Count,
    pub recipe: Recipe,
    /// What it takes by that recipe.
    pub bits: u64,
}

impl PlannedBlock {
    /// The block as a tree.
    pub fn new(index: u64, count: Count) -> Option<Self> {
        let bits = ComputedNode::new(count.size - 1, count.keys)?.length().whole_bits();
        Some(Self { index, count, recipe: Recipe::Tree, bits })
    }
}

/// How the number of bad pairs is given, and with it how the table names a block's storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listing {
    /// The root's case tells whether there is a list, and how long. One bit names the storage.
    /// Only format version 1 writes a list of this kind.
    Fused,
    /// There is a list, behind its length. Two bits name the storage.
    Counted,
}

/// The widths of a row of the table, which has one for each separate block: its storage, then the
/// keys and the bits of all separate blocks up to and including it.
#[derive(Clone, Copy, Debug)]
struct Widths {
    storage: u32,
    keys: u32,
    offset: u32,
}

impl Widths {
    fn new(span: KeySpan, listing: Listing) -> Self {
        let storage = if listing == Listing::Fused { 1 } else { 2 };
        let offset = bit_width((span.optimum() as u64).saturating_add(MOST_REDUNDANCY));
        Self { storage, keys: bit_width(span.keys), offset }
    }

    fn row(self) -> u64 {
        (self.storage + self.keys + self.offset).into()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct BadPairs {
    pub list: FusionRank,
    table: BitPos,
    widths: Widths,
}

impl BadPairs {
    /// Appends the counted list of `blocks`, of which the last is the last block, and an empty
    /// table. Returns where the table is.
    pub fn encode_index(
        span: KeySpan,
        blocks: &[PlannedBlock],
        out: &mut BitVec,
    ) -> Result<BitPos, BuildError> {
        let mut list: Vec<u64> = blocks.iter().map(|block| block.index).collect();
        let pairs = list.pop().unwrap_or(1);
        out.push(list.len() as u64, bit_width(pairs));
        FusionRank::encode(&list, pairs - 1, out).map_err(BuildError::internal)?;
        Ok(out.push_zeros(blocks.len() as u64 * Widths::new(span, Listing::Counted).row()))
    }

    /// Appends the list, the table and the blocks. `keys_of` gives the keys of a block.
    pub fn encode(
        span: KeySpan,
        blocks: &[PlannedBlock],
        keys_of: impl Fn(u64) -> Vec<u64>,
        out: &mut BitVec,
    ) -> Result<(), BuildError> {
        let mut row = Self::encode_index(span, blocks, out)?;
        let (widths, start, mut keys) = (Widths::new(span, Listing::Counted), out.len(), 0);
        for block in blocks {
            out.append(&block.recipe.encode(block.count.size, &keys_of(block.index))?);
            keys += block.count.keys;
            out.fill(row, block.recipe.storage() as u64, widths.storage);
            out.fill(row + widths.storage.into(), keys, widths.keys);
            out.fill(row + (widths.storage + widths.keys).into(), out.len() - start, widths.offset);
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
        (listing, count): (Listing, u64),
    ) -> Option<Self> {
        if count > geometry.pairs {
            return None;
        }
        let list = FusionRank::open(at, geometry.pairs - 1, count);
        let bad = Self { list, table: list.end(bits), widths: Widths::new(span, listing) };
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
        let mut reader = bits.reader(self.row(previous) + self.widths.storage.into());
        (reader.read(self.widths.keys), blocks + reader.read(self.widths.offset))
    }

    /// The keys of all separate blocks, and where they end.
    pub fn total(&self, bits: Bits<'_>) -> (u64, BitPos) {
        self.before(bits, self.list.len() + 1)
    }

    /// The keys of separate block number `number`, where it starts, and its form.
    #[inline(always)]
    pub fn entry(&self, bits: Bits<'_>, number: u64) -> Option<(u64, BitPos, Storage)> {
        let (keys_before, at) = self.before(bits, number);
        let keys = self.before(bits, number + 1).0.checked_sub(keys_before)?;
        Some((keys, at, Storage::of_code(bits.read(self.row(number), self.widths.storage))?))
    }

    /// That block, which has `size` numbers.
    pub fn block(&self, bits: Bits<'_>, number: u64, size: u64) -> Option<SeparateBlock> {
        let (keys, at, storage) = self.entry(bits, number)?;
        SeparateBlock::open(bits, at, Count { size, keys }, storage)
    }
}
