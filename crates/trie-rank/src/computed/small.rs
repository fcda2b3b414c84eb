//! Power-of-two nodes with few keys or few non-keys. Their lengths are in a table that
//! `cargo xtask gen-tables` writes, and each case owns just the values that it needs.

use crate::leaf::BITMAP_LOG_SIZE;
use core::hint::select_unpredictable;
use core::ops::Range;
use spillover::Length;

/// Up to here a walk over the cases is quicker than the normal distribution, and from here on that
/// loses under 2^-26 bits a key.
pub(super) const MAX_FEW: u64 = 511;

/// All intervals of 2^47 and more share their row.
const SPARSE_LOG_SIZE: u32 = 47;
const ROWS: usize = (SPARSE_LOG_SIZE as u64 - BITMAP_LOG_SIZE) as usize + 1;
const COLUMNS: usize = MAX_FEW as usize + 1;

pub(super) const TABLE_BYTES: usize = ROWS * COLUMNS * 8;

/// For each size and count a little-endian word: the spill range, above 16 bits that say how far
/// the whole bits are below `count · log_size`.
#[repr(align(64))]
struct Lengths([u8; TABLE_BYTES]);

static LENGTHS: Lengths = Lengths(*include_bytes!("../../tables/lengths.bin"));

/// The lengths of the nodes of one size, from 2^4 on.
#[derive(Clone, Copy)]
pub(super) struct Row {
    log_size: u64,
    entries: &'static [[u8; 8]; COLUMNS],
}

impl Row {
    #[inline(always)]
    pub fn of(log_size: u32) -> Self {
        let row = log_size.wrapping_sub(BITMAP_LOG_SIZE as u32) as usize;
        let rows = LENGTHS.0.as_chunks::<8>().0.as_chunks().0;
        Self { log_size: log_size.into(), entries: &rows[row.min(ROWS - 1)] }
    }

    /// The length for `count` keys, or as many non-keys.
    #[inline(always)]
    pub fn length(self, count: u64) -> Length {
        let entry = u64::from_le_bytes(self.entries[count as usize % COLUMNS]);
        Length { bits: count * self.log_size - (entry & 0xffff), spill_range: entry >> 16 }
    }
}

/// The cases of a small node, by how many of its `few` lie on the left. They come in mirrored
/// pairs of equal size, from the middle outward, so a walk takes about 1 + 0.4·√few steps.
#[derive(Clone, Copy)]
pub(super) struct Cases {
    pub children: Row,
    pub few: u64,
    /// The node's whole bits.
    pub bits: u64,
}

impl Cases {
    /// The values of one case: [`Join::spill_values`](spillover::Join::spill_values) without its
    /// checks, which the table makes needless and which would be a third of the walk.
    #[inline(always)]
    fn size(self, count: u64) -> u64 {
        let (left, right) = (self.children.length(count), self.children.length(self.few - count));
        let gap = self.bits - left.bits - right.bits;
        let largest = u128::from(left.spill_range) * u128::from(right.spill_range) - 1;
        (largest >> gap.min(127)) as u64 + 1
    }

    /// The values of the pair whose lesser count is `low`, if each case has `size`.
    #[inline(always)]
    fn pair_size(self, low: u64, size: u64) -> u64 {
        size << u32::from(2 * low != self.few)
    }

    #[inline(always)]
    pub fn of_count(self, count: u64) -> Range<u64> {
        let low = count.min(self.few - count);
        let inner = (low + 1..self.few / 2 + 1).map(|low| self.pair_size(low, self.size(low)));
        let size = self.size(low);
        let start = inner.sum::<u64>() + select_unpredictable(count > low, size, 0);
        start..start + size
    }

    /// The count and the first value of the case that owns `spill`.
    #[inline(always)]
    pub fn of_spill(self, spill: u64) -> (u64, u64) {
        let (mut low, mut rest) = (self.few / 2, spill);
        let mut size = self.size(low);
        let mut pair_size = self.pair_size(low, size);
        while rest >= pair_size && low > 0 {
            (low, rest) = (low - 1, rest - pair_size);
            size = self.size(low);
            pair_size = 2 * size;
            if size == 1 {
                // So is every case further out. Clustered keys are found there.
                let pairs = (rest / 2).min(low);
                (low, rest) = (low - pairs, rest - 2 * pairs);
                break;
            }
        }
        let mirrored = rest >= size;
        let first = spill - rest + select_unpredictable(mirrored, size, 0);
        (select_unpredictable(mirrored, self.few - low, low), first)
    }
}
