//! A table of quotients: distinct values from `0..=last`, stored by bucket.
//!
//! Its parts are the count of values before each group of buckets but the first, the buckets in
//! unary (a one for each value, then a zero), and the quotients. A value's *slot* is its rank.

use crate::search::{first_failing, last_passing};
use spillover::cpu::select_one;
use spillover::{BitPos, BitVec, Bits, bit_width, low_mask};

/// Buckets that share a stored count. At 64, counts cost under a bit a key in tables of up to 2^32
/// keys, and a typical group is two words of unary.
const GROUP_BUCKETS: u64 = 64;

/// The most values in a group. The expected number is at most 64, or 128 in a cell that the end of
/// the universe cuts short, so a random permutation exceeds this with probability below 10^-20.
pub(crate) const GROUP_KEYS: u64 = 256;

/// No scan of sound bits passes more unary than this. It stays within one group, or within a table
/// of at most `GROUP_KEYS` values and twice as many buckets.
const LONGEST_SCAN: u64 = 3 * GROUP_KEYS;

/// The width of quotient that leaves `len` to `2 * len` buckets, or as many as there are values.
/// That is where quotients and unary together are shortest: at most 2 + lg(range / len) bits each.
#[inline(always)]
pub(crate) fn quotient_width(len: u64, last: u64) -> u32 {
    let width = bit_width(last).saturating_sub(bit_width(len | 1));
    width.saturating_sub(u32::from(last >> width < len.saturating_sub(1)))
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Table {
    at: BitPos,
    len: u64,
    last_bucket: u64,
    /// Below 64.
    quotient_width: u32,
}

impl Table {
    #[inline(always)]
    pub(crate) fn new(at: BitPos, len: u64, last: u64) -> Self {
        let quotient_width = quotient_width(len, last);
        Self { at, len, last_bucket: last >> quotient_width, quotient_width }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> u64 {
        self.len
    }

    #[inline(always)]
    pub(crate) fn groups(self) -> u64 {
        self.last_bucket / GROUP_BUCKETS + 1
    }

    pub(crate) fn group_of(self, value: u64) -> u64 {
        (value >> self.quotient_width) / GROUP_BUCKETS
    }

    /// Where the count before `group`, from 1, is.
    #[inline(always)]
    fn count_at(self, group: u64) -> BitPos {
        self.at + (group - 1).wrapping_mul(bit_width(self.len).into())
    }

    #[inline(always)]
    fn unary_at(self) -> BitPos {
        self.count_at(self.groups())
    }

    #[inline(always)]
    fn quotient_at(self, slot: u64) -> BitPos {
        let first = self.unary_at() + self.len + self.last_bucket + 1;
        first + slot.wrapping_mul(self.quotient_width.into())
    }

    pub(crate) fn end(self) -> BitPos {
        if self.len == 0 { self.at } else { self.quotient_at(self.len) }
    }

    /// Appends the table of the ascending `values`.
    pub(crate) fn encode(values: &[u64], last: u64, out: &mut BitVec) {
        let table = Self::new(out.end(), values.len() as u64, last);
        out.push_zeros(table.end().0 - table.at.0);
        for group in 1..table.groups() {
            let before = values.partition_point(|&value| table.group_of(value) < group);
            out.fill(table.count_at(group), before as u64, bit_width(table.len));
        }
        for (slot, &value) in (0..).zip(values) {
            out.fill(table.unary_at() + slot + (value >> table.quotient_width), 1, 1);
            out.fill(table.quotient_at(slot), value, table.quotient_width);
        }
    }

    #[inline(always)]
    fn values_before(self, bits: Bits<'_>, group: u64) -> u64 {
        if group == 0 { 0 } else { bits.read(self.count_at(group), bit_width(self.len)) }
    }

    #[inline(always)]
    fn quotient(self, bits: Bits<'_>, slot: u64) -> u64 {
        bits.read(self.quotient_at(slot), self.quotient_width)
    }

    /// Where in the unary part the next `bit` is, from offset `from` and after skipping `skip`.
    /// On damaged bits it gives up after `LONGEST_SCAN`.
    #[inline(always)]
    fn seek(self, bits: Bits<'_>, bit: bool, from: u64, mut skip: u64) -> u64 {
        let mut passed = 0;
        loop {
            let at = self.unary_at() + from + passed;
            let matching = if bit { bits.window(at) } else { !bits.window(at) };
            let matching = matching & low_mask(Bits::WINDOW);
            match skip.checked_sub(matching.count_ones().into()) {
                Some(rest) if passed < LONGEST_SCAN => skip = rest,
                _ => {
                    return from
                        .wrapping_add(passed + u64::from(select_one(matching, skip as u32)));
                }
            }
            passed += u64::from(Bits::WINDOW);
        }
    }

    /// The slot of `value`, or else how many values are below it.
    #[inline(always)]
    pub(crate) fn find(self, bits: Bits<'_>, value: u64) -> Result<u64, u64> {
        if self.len == 0 {
            return Err(0);
        }
        let bucket = value >> self.quotient_width;
        let group = bucket / GROUP_BUCKETS;
        let mut open = self.values_before(bits, group).wrapping_add(group * GROUP_BUCKETS);
        if let Some(skip) = (bucket % GROUP_BUCKETS).checked_sub(1) {
            open = self.seek(bits, false, open, skip).wrapping_add(1);
        }
        let close = self.seek(bits, false, open, 0);
        let [start, end] = [open, close].map(|offset| offset.wrapping_sub(bucket).min(self.len));

        let quotient = value & low_mask(self.quotient_width);
        let slot = first_failing(start..end, |slot| self.quotient(bits, slot) < quotient);
        if slot < end && self.quotient(bits, slot) == quotient { Ok(slot) } else { Err(slot) }
    }

    /// The value in `slot`, by a binary search of the counts.
    pub(crate) fn value(self, bits: Bits<'_>, slot: u64) -> u64 {
        let group = last_passing(self.groups(), |group| self.values_before(bits, group) <= slot);
        let before = self.values_before(bits, group);
        let start = before.wrapping_add(group * GROUP_BUCKETS);
        self.value_at(bits, slot, self.seek(bits, true, start, slot.wrapping_sub(before)))
    }

    /// All the values, ascending, of a table of at most [`GROUP_KEYS`].
    pub(crate) fn values(self, bits: Bits<'_>) -> impl Iterator<Item = u64> {
        let mut from = 0;
        (0..self.len).map(move |slot| {
            let one = self.seek(bits, true, from, 0);
            from = one.wrapping_add(1);
            self.value_at(bits, slot, one)
        })
    }

    /// The value in `slot`, whose one is at offset `one` of the unary part.
    #[inline(always)]
    fn value_at(self, bits: Bits<'_>, slot: u64, one: u64) -> u64 {
        one.wrapping_sub(slot) << self.quotient_width | self.quotient(bits, slot)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{vec, vec::Vec};

    #[test]
    fn the_longest_scans_of_sound_bits_arrive() {
        // The fullest group there may be, behind the most empty buckets.
        let (values, mut out) = (Vec::from_iter((1 << 20) - GROUP_KEYS..1 << 20), BitVec::new());
        Table::encode(&values, (1 << 20) - 1, &mut out);
        let (table, bits) = (Table::new(BitPos(0), GROUP_KEYS, (1 << 20) - 1), out.as_bits());
        assert_eq!(table.last_bucket + 1, 2 * GROUP_KEYS);
        assert!(table.values(bits).eq(values.iter().copied()));
        for (slot, value) in (0..).zip(values) {
            assert_eq!((table.find(bits, value), table.value(bits, slot)), (Ok(slot), value));
        }
    }

    #[test]
    fn a_scan_of_damaged_bits_stops_long_before_their_end() {
        let table = Table::new(BitPos(0), 100_000, u64::MAX);
        for (fill, bit, skip) in [(0, true, 0), (0xFF, false, 0), (0x55, true, u64::MAX)] {
            let stop = table.seek(Bits::new(&vec![fill; 1 << 16]), bit, 0, skip);
            assert!(stop < 2 * LONGEST_SCAN, "{stop} bits of {fill:#x}");
        }
    }
}
