//! A cell: the table of its permuted keys and, if there are many, the slots of each band.

use crate::permutation::Permutation;
use crate::table::{GROUP_KEYS, Table};
use alloc::vec::Vec;
use spillover::{BitPos, BitVec, Bits};

/// Keys in a band, which an ordered query decodes. Naming a band's slots costs a key
/// 2 + lg(cell's keys / this) bits, so at twice the fullest average cell the index fits the bound.
pub(crate) const BAND_KEYS: usize = 256;
const BAND_LEN: u64 = BAND_KEYS as u64;
// No seed spreads the slots of a band, and its table is listed whole.
const _: () = assert!(BAND_LEN <= GROUP_KEYS);

/// A cell's part of the universe, `base..=base + span`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) base: u64,
    pub(crate) span: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub(crate) keys_before: u64,
    pub(crate) table: Table,
    base: u64,
    permutation: Permutation,
}

impl Cell {
    #[inline(always)]
    pub(crate) fn new(
        at: BitPos,
        interval: Interval,
        keys_before: u64,
        len: u64,
        seed: u64,
    ) -> Self {
        Self {
            keys_before,
            table: Table::new(at, len, interval.span),
            base: interval.base,
            permutation: Permutation::new(seed, interval.span),
        }
    }

    /// Appends the cell of the ascending `keys`.
    pub(crate) fn encode(keys: &[u64], interval: Interval, seed: u64, out: &mut BitVec) {
        let cell = Self::new(out.end(), interval, 0, keys.len() as u64, seed);
        let mut scattered: Vec<u64> = keys.iter().map(|&key| cell.scatter(key)).collect();
        scattered.sort_unstable();
        Table::encode(&scattered, interval.span, out);
        if cell.bands() > 1 {
            for band in keys.chunks(BAND_KEYS) {
                let slot = |&key| cell.table.find(out.as_bits(), cell.scatter(key)).ok();
                let mut slots: Vec<u64> = band.iter().filter_map(slot).collect();
                slots.sort_unstable();
                Table::encode(&slots, cell.table.len() - 1, out);
            }
        }
    }

    /// Where the permutation sends `x`, which is in this cell.
    #[inline(always)]
    pub(crate) fn scatter(self, x: u64) -> u64 {
        self.permutation.apply(x - self.base)
    }

    /// The inverse of [`scatter`](Self::scatter).
    #[inline(always)]
    pub(crate) fn gather(self, scattered: u64) -> u64 {
        self.base.wrapping_add(self.permutation.invert(scattered))
    }

    #[inline(always)]
    pub(crate) fn non_keys_before(self) -> u64 {
        self.base.wrapping_sub(self.keys_before)
    }

    pub(crate) fn key_in(self, bits: Bits<'_>, slot: u64) -> u64 {
        self.gather(self.table.value(bits, slot))
    }

    pub(crate) fn bands(self) -> u64 {
        self.table.len().div_ceil(BAND_LEN)
    }

    /// The keys before `band`, in this cell and the earlier ones.
    pub(crate) fn keys_before_band(self, band: u64) -> u64 {
        self.keys_before + band.saturating_mul(BAND_LEN).min(self.table.len())
    }

    /// The table of the slots of `band`, in a cell that has several.
    fn slots(self, band: u64) -> Table {
        let last_slot = self.table.len() - 1;
        let full_band = Table::new(BitPos(0), BAND_LEN, last_slot).end().0;
        let len = self.keys_before_band(band + 1) - self.keys_before_band(band);
        Table::new(self.table.end() + band.wrapping_mul(full_band), len, last_slot)
    }

    /// One key of `band`, in a cell that has several.
    pub(crate) fn any_key_of(self, bits: Bits<'_>, band: u64) -> u64 {
        self.key_in(bits, self.slots(band).value(bits, 0))
    }

    /// Visits the at most `BAND_KEYS` keys of `band`, in no particular order.
    pub(crate) fn visit_band(self, bits: Bits<'_>, band: u64, mut visit: impl FnMut(u64)) {
        if self.bands() > 1 {
            self.slots(band).values(bits).for_each(|slot| visit(self.key_in(bits, slot)));
        } else if band == 0 {
            self.table.values(bits).for_each(|scattered| visit(self.gather(scattered)));
        }
    }
}
