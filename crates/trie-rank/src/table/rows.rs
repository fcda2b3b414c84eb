//! The generated tables of inner nodes. `cargo xtask gen-tables` writes them.

use crate::leaf::BITMAP_LOG_SIZE;
use spillover::{NarrowRadix, bit_width};

/// The most keys that any node has a row for.
pub(super) const MAX_KEYS: u64 = 511;

/// The cases in a window: three vectors, which reach three standard deviations at 60 keys.
pub(super) const LANES: usize = 24;
pub(super) type Window = [u8; LANES * 2];
/// A row is one cache line.
const ROW_BYTES: usize = 64;

/// All intervals of 2^16 and more share their rows.
const SPARSE_LOG_SIZE: usize = 16;

/// The most keys that a node of 2^`log_size` numbers has a row for.
#[inline(always)]
pub(super) const fn max_keys(log_size: u64) -> u64 {
    if log_size > MAX_KEYS.ilog2() as u64 { MAX_KEYS } else { 1 << log_size }
}

/// The row of the empty node of each size. It is 128 long so that a mask replaces the bounds check.
static FIRST_ROW: [u16; 128] = {
    let mut first = [0; 128];
    let mut log_size = BITMAP_LOG_SIZE as usize;
    while log_size < 127 {
        let rows = if log_size < SPARSE_LOG_SIZE { max_keys(log_size as u64) + 1 } else { 0 };
        first[log_size + 1] = first[log_size] + rows as u16;
        log_size += 1;
    }
    first
};

const CLASS_ROWS: usize = MAX_KEYS as usize + 1;
const ROWS: usize = FIRST_ROW[SPARSE_LOG_SIZE] as usize + CLASS_ROWS;

/// For each size, as many rows from its first as any size has, so that no lookup needs a check.
static CLASSES: [&[[u8; ROW_BYTES]; CLASS_ROWS]; 128] = {
    let mut classes = [class(0); 128];
    let mut log_size = 0;
    while log_size < 128 {
        classes[log_size] = class(FIRST_ROW[log_size] as usize);
        log_size += 1;
    }
    classes
};

const fn class(first_row: usize) -> &'static [[u8; ROW_BYTES]; CLASS_ROWS] {
    TABLE.0.as_chunks().0.split_at(first_row).1.first_chunk().expect("the last class is whole")
}

pub(super) const BYTES: usize =
    size_of_val(&TABLE) + size_of_val(&FIRST_ROW) + size_of_val(&CLASSES) + size_of_val(&SUMMANDS);

#[repr(align(64))]
struct Aligned([u8; ROWS * ROW_BYTES]);

static TABLE: Aligned = Aligned(*include_bytes!("../../tables/rows.bin"));

/// A summand holds a node's keys above this many bits, which hold the deficits of 16 nodes.
pub(super) const SUMMAND_KEYS_SHIFT: u32 = 18;

/// For each row, its keys and the deficit of its length in whole bits, packed to be added at once.
/// The padding lets a whole class of entries be borrowed from any row.
static SUMMANDS: [u32; ROWS + CLASS_ROWS] = {
    let mut summands = [0; ROWS + CLASS_ROWS];
    let mut index = 0;
    while index < ROWS {
        let row = Row::at(index);
        let deficit = row.deficit() as u32 - bit_width(row.spill_range() - 1);
        summands[index] = (row.keys() as u32) << SUMMAND_KEYS_SHIFT | deficit;
        index += 1;
    }
    summands
};

/// The summands of a node and of those that have more keys.
#[inline(always)]
pub(super) fn summands(log_size: u64, keys: u64) -> &'static [u32; CLASS_ROWS] {
    SUMMANDS[usize::from(FIRST_ROW[log_size as usize % 128]) + keys as usize % CLASS_ROWS..]
        .first_chunk()
        .expect("the table is padded")
}

/// All that is known of one node, in little-endian fields.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Row(&'static [u8; ROW_BYTES]);

impl Row {
    #[inline(always)]
    pub(super) const fn at(index: usize) -> Self {
        Self(&TABLE.0.as_chunks().0[index])
    }

    #[inline(always)]
    pub(super) fn of(log_size: u64, keys: u64) -> Self {
        Self(&CLASSES[log_size as usize % 128][keys as usize % CLASS_ROWS])
    }

    #[inline(always)]
    const fn short(self, index: usize) -> u64 {
        u16::from_le_bytes(self.0.as_chunks().0[index]) as u64
    }

    /// The first spill of each case around the middle one. Lanes after the last case hold `i16::MAX`.
    #[inline(always)]
    pub(super) fn window(self) -> &'static Window {
        &self.0.as_chunks().0[0]
    }

    #[inline(always)]
    pub(super) fn lane(self, lane: usize) -> u64 {
        self.short(lane)
    }

    #[inline(always)]
    pub(super) fn radix(self) -> NarrowRadix {
        NarrowRadix::from_bits(u64::from_le_bytes(self.0[52..].as_chunks().0[0]))
    }

    /// The deficit and the spill range in one load, for [`split_summary`].
    #[inline(always)]
    pub(super) fn summary(self) -> u32 {
        u32::from_le_bytes(self.0[50..].as_chunks().0[0])
    }

    /// The low end of the radix.
    #[inline(always)]
    pub(super) const fn spill_range(self) -> u64 {
        self.short(26)
    }

    #[inline(always)]
    pub(super) const fn keys(self) -> u64 {
        self.short(24)
    }

    /// `keys · log_size` less the whole bits. It stops depending on the size once that is large.
    #[inline(always)]
    pub(super) const fn deficit(self) -> u64 {
        self.short(25)
    }

    /// The spill values that all cases own together. A leaf has none.
    #[inline(always)]
    pub(super) fn cases_end(self) -> u64 {
        self.short(30)
    }

    /// The keys on the left in the case of the window's first lane.
    #[inline(always)]
    pub(super) fn first_in_window(self) -> u64 {
        self.0[62].into()
    }

    /// How many cases at each end are so rare that they own a single spill value.
    pub(super) fn rare_cases(self) -> u64 {
        self.0[63].into()
    }
}

/// The deficit and the spill range of a [`Row::summary`].
#[inline(always)]
pub(super) fn split_summary(summary: u32) -> (u32, u32) {
    (summary & 0xffff, summary >> 16)
}

impl core::fmt::Debug for Row {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Row").field("keys", &self.keys()).finish_non_exhaustive()
    }
}
