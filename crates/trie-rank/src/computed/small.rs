//! Power-of-two nodes with few keys or few non-keys. Their lengths are in a table that
//! `cargo xtask gen-tables` writes, and each case owns just the values that it needs.

use crate::leaf::{BITMAP_LOG_SIZE, FEW_KEYS};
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

/// Nodes with fewer than this many have the ends of their first pairs of cases in a table. Four
/// pairs hold 85% of the spills at 31, and all of them up to 7.
const LISTED_FEW: usize = 32;
const LISTED_PAIRS: usize = 4;

const LENGTH_BYTES: usize = ROWS * COLUMNS * 8;
pub(super) const TABLE_BYTES: usize = LENGTH_BYTES + size_of_val(&PAIR_ENDS);

/// For each size and count a little-endian word: the spill range, above 16 bits that say how far
/// the whole bits are below `count · log_size`.
static LENGTHS: Aligned<[u8; LENGTH_BYTES]> = Aligned(*include_bytes!("../../tables/lengths.bin"));

#[repr(align(64))]
struct Aligned<T>(T);

/// By the row of a node's children and by its few. Where the cases run out, the last end repeats.
static PAIR_ENDS: Aligned<[[[u64; LISTED_PAIRS]; LISTED_FEW]; ROWS]> = {
    let (mut table, mut cell) = ([[[0; LISTED_PAIRS]; LISTED_FEW]; ROWS], 0);
    while cell < ROWS * LISTED_FEW {
        let (row, few) = (cell / LISTED_FEW, (cell % LISTED_FEW) as u64);
        let log_size = row as u32 + BITMAP_LOG_SIZE as u32;
        if few > FEW_KEYS && few <= 1 << log_size {
            let bits = Row::of(log_size + 1).length(few).bits;
            let cases = Cases { children: Row::of(log_size), few, bits };
            let (mut pair, mut end) = (0, 0);
            while pair < LISTED_PAIRS {
                if let Some(low) = (few / 2).checked_sub(pair as u64) {
                    end += cases.pair_size(low, cases.size(low));
                }
                table[row][few as usize][pair] = end;
                pair += 1;
            }
        }
        cell += 1;
    }
    Aligned(table)
};

/// The lengths of the nodes of one size, from 2^4 on.
#[derive(Clone, Copy)]
pub(super) struct Row {
    log_size: u64,
    index: usize,
}

impl Row {
    #[inline(always)]
    pub const fn of(log_size: u32) -> Self {
        let row = log_size.wrapping_sub(BITMAP_LOG_SIZE as u32) as usize;
        Self { log_size: log_size as u64, index: if row < ROWS { row } else { ROWS - 1 } }
    }

    #[inline(always)]
    const fn entry(self, count: u64) -> u64 {
        let rows = LENGTHS.0.as_chunks::<8>().0.as_chunks::<COLUMNS>().0;
        u64::from_le_bytes(rows[self.index][count as usize % COLUMNS])
    }

    /// The length for `count` keys, or as many non-keys.
    #[inline(always)]
    pub const fn length(self, count: u64) -> Length {
        let entry = self.entry(count);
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
    const fn size(self, count: u64) -> u64 {
        let (left, right) = (self.children.entry(count), self.children.entry(self.few - count));
        let deficits = (left & 0xffff) + (right & 0xffff);
        let gap = self.bits.wrapping_sub(self.few * self.children.log_size).wrapping_add(deficits);
        // The ranges stay in the top of their words, so the usual gap shifts the high word alone.
        let largest = (left & !0xffff) as u128 * (right & !0xffff) as u128 - 1;
        1 + match gap {
            32..96 => (largest >> 64) as u64 >> (gap - 32),
            ..32 => (largest >> (32 + gap)) as u64,
            _ => 0,
        }
    }

    /// The values of the pair whose lesser count is `low`, if each case has `size`.
    #[inline(always)]
    const fn pair_size(self, low: u64, size: u64) -> u64 {
        size << (2 * low != self.few) as u32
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
        let ends = PAIR_ENDS.0[self.children.index].get(self.few as usize);
        let (low, rest, size) = match ends {
            Some(ends) if spill < ends[LISTED_PAIRS - 1] => self.look_up(ends, spill),
            _ => self.walk(spill),
        };
        let mirrored = rest >= size;
        let first = spill - rest + select_unpredictable(mirrored, size, 0);
        (select_unpredictable(mirrored, self.few - low, low), first)
    }

    /// As [`walk`](Self::walk), without a branch, for a spill below the last of `ends`.
    #[inline(always)]
    fn look_up(self, ends: &[u64; LISTED_PAIRS], spill: u64) -> (u64, u64, u64) {
        let [first, second, third, fourth] = *ends;
        let far = spill >= second;
        let (start, middle, end) =
            select_unpredictable(far, (second, third, fourth), (0, first, second));
        let farther = spill >= middle;
        let (start, end) = select_unpredictable(farther, (middle, end), (start, middle));
        let low = self.few / 2 - 2 * u64::from(far) - u64::from(farther);
        (low, spill - start, (end - start) >> u32::from(2 * low != self.few))
    }

    /// The lesser count of the pair that owns `spill`, the place in it, and the size of its cases.
    #[inline(always)]
    fn walk(self, spill: u64) -> (u64, u64, u64) {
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
        (low, rest, size)
    }
}
