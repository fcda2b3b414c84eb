//! The generated tables of inner nodes. `cargo xtask gen-tables` writes them.

use super::TableNode;
use spillover::NarrowRadix;
use static_assertions::const_assert;

/// The cases in a window. They fill a cache line, and reach four standard deviations at 60 keys.
pub(super) const LANES: usize = 32;

/// All intervals of 2^16 and more share their rows.
const SPARSE_LOG_SIZE: usize = 16;

/// The most keys that a node of 2^`log_size` numbers has a row for.
#[inline(always)]
pub(super) const fn max_keys(log_size: u64) -> u64 {
    if log_size > TableNode::MAX_KEYS.ilog2() as u64 { TableNode::MAX_KEYS } else { 1 << log_size }
}

/// The row of the empty node of each size. It is 128 long so that a mask replaces the bounds check.
static FIRST_ROW: [u16; 128] = {
    let mut first = [0; 128];
    let mut log_size = TableNode::MIN_LOG_SIZE as usize;
    while log_size < 127 {
        let rows = if log_size < SPARSE_LOG_SIZE { max_keys(log_size as u64) + 1 } else { 0 };
        first[log_size + 1] = first[log_size] + rows as u16;
        log_size += 1;
    }
    first
};

const ROWS: usize = FIRST_ROW[SPARSE_LOG_SIZE] as usize + TableNode::MAX_KEYS as usize + 1;

pub(super) const BYTES: usize =
    size_of_val(&TABLES) + size_of_val(&FIRST_ROW) + size_of_val(&SUMMANDS);
const_assert!(TableNode::TABLE_BYTES <= 512 << 10);

/// Little-endian columns, one entry a row. Each window is one cache line.
#[repr(C, align(64))]
struct Tables {
    windows: [u8; ROWS * LANES * 2],
    radices: [u8; ROWS * 8],
    deficits: [u8; ROWS * 2],
}

static TABLES: Tables = Tables {
    windows: *include_bytes!("../../tables/windows.bin"),
    radices: *include_bytes!("../../tables/radices.bin"),
    deficits: *include_bytes!("../../tables/deficits.bin"),
};

/// A summand holds a node's keys above this many bits, which hold the deficits of 16 nodes.
pub(super) const SUMMAND_KEYS_SHIFT: u32 = 18;

/// For each row, its keys and the deficit of its length in whole bits, packed to be added at once.
/// The padding lets 128 entries be borrowed from any row.
static SUMMANDS: [u32; ROWS + 128] = {
    let mut summands = [0; ROWS + 128];
    let (mut row, mut log_size) = (0, TableNode::MIN_LOG_SIZE as usize);
    while row < ROWS {
        if log_size < SPARSE_LOG_SIZE && row == FIRST_ROW[log_size + 1] as usize {
            log_size += 1;
        }
        let keys = (row - FIRST_ROW[log_size] as usize) as u32;
        let range = u16::from_le_bytes([TABLES.radices[row * 8], TABLES.radices[row * 8 + 1]]);
        let spill_bits = spillover::bit_width(range as u64 - 1);
        summands[row] = keys << SUMMAND_KEYS_SHIFT | (Row(row).deficit() as u32 - spill_bits);
        row += 1;
    }
    summands
};

/// The place of one node in the tables.
#[derive(Clone, Copy)]
pub(super) struct Row(usize);

impl Row {
    #[inline(always)]
    pub(super) fn of(log_size: u64, keys: u64) -> Self {
        Self(usize::from(FIRST_ROW[log_size as usize % 128]) + keys as usize)
    }

    /// The first spill of each case around the middle one. Lanes after the last case hold `i16::MAX`.
    #[inline(always)]
    pub(super) fn window(self) -> &'static [u8; LANES * 2] {
        &TABLES.windows.as_chunks().0[self.0]
    }

    #[inline(always)]
    pub(super) fn lane(self, lane: usize) -> u64 {
        u16::from_le_bytes(self.window().as_chunks().0[lane]).into()
    }

    #[inline(always)]
    pub(super) fn radix(self) -> NarrowRadix {
        NarrowRadix::from_bits(u64::from_le_bytes(TABLES.radices.as_chunks().0[self.0]))
    }

    #[inline(always)]
    pub(super) const fn deficit(self) -> u64 {
        u16::from_le_bytes(TABLES.deficits.as_chunks().0[self.0]) as u64
    }

    /// The summands of this row and the 127 after it.
    #[inline(always)]
    pub(super) fn summands(self) -> &'static [u32; 128] {
        SUMMANDS[self.0..].first_chunk().expect("the table is padded")
    }
}
