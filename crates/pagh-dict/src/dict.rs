//! The dictionary: a seed, a directory of cells, and the cells. The hash and its inverses.

use crate::cell::{Cell, Interval};
use crate::search::{first_failing, last_passing};
use crate::table::quotient_width;
use crate::{EncodeError, KeyError, seed};
use spillover::{BitPos, BitVec, Bits, bit_width, low_mask};

/// A cell is 2^7 buckets of a table of all the keys, so it has 64 to 128 keys on average. Its
/// directory entry then costs about half a bit a key.
const CELL_BUCKET_BITS: u32 = 7;

/// The cells take less than the quotients of a table of all the keys, and this much more a key.
const MAX_EXTRA_BITS: u64 = 8;

const SEED_BITS: u32 = 64;

/// The number of a key among the keys, or of a non-key among the non-keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hashed {
    /// Below the number of keys.
    Key(u64),
    /// Below the number of non-keys.
    NonKey(u64),
}

/// Where an encoded dictionary is, and its shape. Queries take the bits that it was opened on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PaghDict {
    directory: BitPos,
    last: u64,
    len: u64,
    seed: u64,
    /// A cell has 2^this values. May exceed 64.
    cell_bits: u32,
    offset_width: u32,
}

impl PaghDict {
    /// Appends the dictionary of `keys`, from the universe `0..=last`. Neither `last` nor the number
    /// of keys is stored: [`open`](Self::open) takes them again.
    ///
    /// # Errors
    /// If the keys do not ascend strictly within the universe, or if no seed spreads them.
    /// Nothing is appended then.
    pub fn encode(keys: &[u64], last: u64, out: &mut BitVec) -> Result<(), EncodeError> {
        KeyError::check(keys, last)?;
        let dict = Self::open(Bits::new(&[]), out.end(), last, keys.len() as u64);
        let cells = (0..dict.cells()).scan(keys, |rest, index| {
            let count = rest.partition_point(|&key| dict.cell_of(key) <= index);
            Some((dict.interval(index), rest.split_off(..count)?))
        });
        let seed = seed::choose(cells.clone()).ok_or(EncodeError::NoSeed)?;
        out.push(seed, SEED_BITS);
        out.push_zeros(dict.first_cell_at().0 - out.len());
        let mut keys_before = 0;
        for (next, (interval, members)) in (1..).zip(cells) {
            Cell::encode(members, interval, seed, out);
            keys_before += members.len() as u64;
            let (count_at, offset_at) = dict.entry_at(next);
            out.fill(count_at, keys_before, bit_width(dict.len));
            out.fill(offset_at, out.len() - dict.first_cell_at().0, dict.offset_width);
        }
        Ok(())
    }

    /// The dictionary of `len` keys in `0..=last` that was encoded at `at`. Reads one word.
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos, last: u64, len: u64) -> Self {
        let quotient_width = quotient_width(len, last);
        Self {
            directory: at + u64::from(SEED_BITS),
            last,
            len,
            seed: bits.read(at, SEED_BITS),
            cell_bits: quotient_width + CELL_BUCKET_BITS,
            offset_width: bit_width(len.saturating_mul(u64::from(quotient_width) + MAX_EXTRA_BITS)),
        }
    }

    /// The number of keys.
    #[inline(always)]
    pub const fn len(self) -> u64 {
        self.len
    }

    /// Whether there are no keys.
    pub const fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The position after the dictionary's last bit, in constant time.
    pub fn end(self, bits: Bits<'_>) -> BitPos {
        self.cell_at(bits, self.cells())
    }

    /// Whether `x` is a key, and its number among its kind, in worst-case constant time. `None` if
    /// it is outside the universe. The numbers are not in the order of the values.
    ///
    /// ```
    /// # use {pagh_dict::{PaghDict, Hashed}, spillover::{BitPos, BitVec}};
    /// let mut out = BitVec::new();
    /// PaghDict::encode(&[10, 20, 30], 63, &mut out)?;
    /// let dict = PaghDict::open(out.as_bits(), BitPos(0), 63, 3);
    /// assert!(matches!(dict.hash(out.as_bits(), 20), Some(Hashed::Key(0..3))));
    /// assert!(matches!(dict.hash(out.as_bits(), 21), Some(Hashed::NonKey(0..61))));
    /// assert_eq!(dict.hash(out.as_bits(), 64), None);
    /// # Ok::<(), pagh_dict::EncodeError>(())
    /// ```
    #[inline(always)]
    pub fn hash(self, bits: Bits<'_>, x: u64) -> Option<Hashed> {
        let cell = self.cell_around(bits, x)?;
        let scattered = cell.scatter(x);
        Some(match cell.table.find(bits, scattered) {
            Ok(slot) => Hashed::Key(cell.keys_before + slot),
            Err(keys_below) => Hashed::NonKey(
                cell.non_keys_before().wrapping_add(scattered).wrapping_sub(keys_below),
            ),
        })
    }

    /// The key that hashes to `Hashed::Key(number)`, in O(lg m) time.
    pub fn key(self, bits: Bits<'_>, number: u64) -> Option<u64> {
        let cell = self.cell_with_key(bits, number)?;
        Some(cell.key_in(bits, number - cell.keys_before))
    }

    /// The non-key that hashes to `Hashed::NonKey(number)`, in O(lg² m) time.
    pub fn non_key(self, bits: Bits<'_>, number: u64) -> Option<u64> {
        let cell = self.cell_with_non_key(bits, number)?;
        let within = number.wrapping_sub(cell.non_keys_before());
        let keys_below = first_failing(0..cell.table.len(), |slot| {
            cell.table.value(bits, slot).wrapping_sub(slot) <= within
        });
        Some(cell.gather(within.wrapping_add(keys_below)))
    }

    #[inline(always)]
    pub(crate) fn cell_around(self, bits: Bits<'_>, x: u64) -> Option<Cell> {
        if x > self.last { None } else { Some(self.cell(bits, self.cell_of(x))) }
    }

    /// The cell of the key with this number, which is also the cell of the key with this rank.
    pub(crate) fn cell_with_key(self, bits: Bits<'_>, number: u64) -> Option<Cell> {
        let index = last_passing(self.cells(), |index| self.keys_before(bits, index) <= number);
        let cell = self.cell(bits, index);
        (number.checked_sub(cell.keys_before)? < cell.table.len()).then_some(cell)
    }

    /// Likewise for a non-key.
    pub(crate) fn cell_with_non_key(self, bits: Bits<'_>, number: u64) -> Option<Cell> {
        let starts_by = |index| self.cell(bits, index).non_keys_before() <= number;
        (number <= self.last.checked_sub(self.len)?)
            .then(|| self.cell(bits, last_passing(self.cells(), starts_by)))
    }

    #[inline(always)]
    fn cell_of(self, x: u64) -> u64 {
        x.unbounded_shr(self.cell_bits)
    }

    #[inline(always)]
    fn cells(self) -> u64 {
        self.cell_of(self.last) + 1
    }

    #[inline(always)]
    fn interval(self, index: u64) -> Interval {
        let base = index.unbounded_shl(self.cell_bits);
        Interval { base, span: low_mask(self.cell_bits).min(self.last - base) }
    }

    /// Where the two fields of a directory entry are: the keys before the cell, and its offset.
    #[inline(always)]
    fn entry_at(self, index: u64) -> (BitPos, BitPos) {
        let count_width = u64::from(bit_width(self.len));
        let at = self.directory + index.wrapping_mul(count_width + u64::from(self.offset_width));
        (at, at + count_width)
    }

    #[inline(always)]
    fn first_cell_at(self) -> BitPos {
        self.entry_at(self.cells() + 1).0
    }

    #[inline(always)]
    fn keys_before(self, bits: Bits<'_>, index: u64) -> u64 {
        bits.read(self.entry_at(index).0, bit_width(self.len)).min(self.len)
    }

    #[inline(always)]
    fn cell_at(self, bits: Bits<'_>, index: u64) -> BitPos {
        self.first_cell_at() + bits.read(self.entry_at(index).1, self.offset_width)
    }

    #[inline(always)]
    fn cell(self, bits: Bits<'_>, index: u64) -> Cell {
        let keys_before = self.keys_before(bits, index);
        let len = self.keys_before(bits, index + 1).saturating_sub(keys_before);
        Cell::new(self.cell_at(bits, index), self.interval(index), keys_before, len, self.seed)
    }
}
