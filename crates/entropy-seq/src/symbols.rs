//! The distinct symbols of a sequence that stores their numbers in their place.
//!
//! Symbols are numbered class by class, and in ascending order within a class. A flat sequence has
//! one class. A list of the symbols is the faster way to store them, and a set the smaller. So there
//! is either a whole list, or a set and a list of the first few, which are the most frequent.

pub(crate) mod merge;

use crate::column::Column;
use crate::form::{CUT_SHORT, IMPOSSIBLE_ALPHABET};
use alloc::vec::Vec;
use core::ops::Range;
use set_core::require;
use spillover::{BitPos, BitReader, Bits, bit_width};
use two_sided_hash::raw::{EmbeddedSet, Side};
use two_sided_hash::{FormatError, Layout};

/// Reading a set in order is at least this many times faster, for a key, than selecting keys.
const READ_SPEEDUP: u64 = 16;

pub(crate) const UNORDERED_SYMBOLS: &str = "the sequence's symbols are not distinct and in order";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Symbols {
    pub len: u64,
    /// A symbol is stored as its *offset* from this,
    base: u32,
    /// which is below this.
    span: u64,
    /// The offsets of the first `listed` symbols.
    list: Column,
    listed: u64,
    width: u64,
    list_end: BitPos,
    /// The key class · span + offset of each symbol. There is none if all are listed, or if it would
    /// be full, so that each offset is its own number.
    pub set: Option<EmbeddedSet>,
}

/// A number that follows a one, or 0 for a zero.
fn read_optional(reader: &mut BitReader<'_>) -> u64 {
    if reader.read(1) == 1 { reader.read_number() } else { 0 }
}

impl Symbols {
    /// Opens the `len` symbols of so many `classes` at `at`.
    pub fn open(bits: Bits<'_>, at: BitPos, len: u64, classes: u64) -> Result<Self, FormatError> {
        let mut reader = bits.reader(at);
        let (base, last) = (read_optional(&mut reader), reader.read_number());
        let listed = if reader.read(1) == 1 { len } else { read_optional(&mut reader) };
        require(base.saturating_add(last) <= u32::MAX.into(), "a symbol has more than 32 bits")?;
        require(len <= last + 1 && listed <= len, IMPOSSIBLE_ALPHABET)?;
        let (span, width) = (last + 1, u64::from(bit_width(last)));
        let (list, list_end) =
            (Column::new(reader.position(), width as u32), reader.position() + listed * width);
        require(list_end <= bits.end(), CUT_SHORT)?;
        let universe = classes * span;
        let set = (listed < len && len < universe)
            .then(|| EmbeddedSet::open(bits, list_end, Layout::Blocked, universe.into(), len));
        Ok(Self {
            len,
            base: base as u32,
            span,
            list,
            listed,
            width,
            list_end,
            set: set.transpose()?,
        })
    }

    pub fn name(&self) -> &'static str {
        match self.listed {
            0 => "symbol set",
            listed if listed == self.len => "symbol list",
            _ => "symbol set and list",
        }
    }

    #[inline(always)]
    fn listed_offset(&self, bits: Bits<'_>, number: u64) -> u64 {
        self.list.read(bits, number * self.width)
    }

    #[inline(always)]
    fn unlisted_offset(&self, bits: Bits<'_>, number: u64) -> u64 {
        let Some(set) = &self.set else { return number };
        set.select(bits, Side::Keys, number).unwrap_or(0) % self.span
    }

    /// The symbol that has `number`.
    #[inline(always)]
    pub fn get(&self, bits: Bits<'_>, number: u32) -> u32 {
        let offset = match u64::from(number) {
            number if number < self.listed => self.listed_offset(bits, number),
            number => self.unlisted_offset(bits, number),
        };
        self.base.wrapping_add(offset as u32)
    }

    /// Replaces `numbers` by their symbols. If they are many, a set is read into `all` once.
    pub fn translate(&self, bits: Bits<'_>, all: &mut Vec<u32>, numbers: &mut [u32]) {
        let pays = all.is_empty() && self.len <= READ_SPEEDUP * numbers.len() as u64;
        if let Some(set) = self.set.as_ref().filter(|_| pays) {
            let mut keys = Vec::new();
            // A read gives at least one key, unless none is left or the bits are damaged.
            loop {
                set.read(bits, Side::Keys, all.len() as u64..self.len, &mut keys);
                if keys.is_empty() {
                    break;
                }
                all.extend(keys.drain(..).map(|key| self.base + (key % self.span) as u32));
            }
        }
        for number in numbers {
            *number = all.get(*number as usize).copied().unwrap_or_else(|| self.get(bits, *number));
        }
    }

    /// The number of `symbol`, if it belongs to `class`, which has these `numbers`.
    pub fn find(
        &self,
        bits: Bits<'_>,
        class: u64,
        numbers: Range<u64>,
        symbol: u32,
    ) -> Option<u64> {
        let offset =
            symbol.checked_sub(self.base).map(u64::from).filter(|&offset| offset < self.span)?;
        if numbers.end <= self.listed {
            return search(numbers, offset, |number| self.listed_offset(bits, number));
        }
        let Some(set) = &self.set else { return Some(offset) };
        let probe = set.probe(bits, class * self.span + offset);
        probe.found.then_some(probe.rank)
    }

    /// Checks the symbols of `classes` that have these numbers, and returns where they end.
    pub fn verify(&self, bits: Bits<'_>, classes: Vec<Range<u64>>) -> Result<BitPos, FormatError> {
        let end = self.set.as_ref().map_or(Ok(self.list_end), |set| set.verify(bits))?;
        let begins = |(class, numbers): (u64, &Range<u64>)| {
            self.set
                .as_ref()
                .is_none_or(|set| set.probe(bits, class * self.span).rank == numbers.start)
        };
        require((0..).zip(&classes).all(begins), "a symbol of the sequence is in the wrong class")?;
        let agrees = |number| match self.listed_offset(bits, number) {
            offset if self.listed == self.len => offset < self.span,
            offset => offset == self.unlisted_offset(bits, number),
        };
        require((0..self.listed).all(agrees), "the sequence's list of symbols is wrong")?;
        require(self.ascending(bits, classes).is_sorted_by(|a, b| a < b), UNORDERED_SYMBOLS)?;
        Ok(end)
    }
}

/// The one of `indices` that `ascending` takes to `wanted`, found without a branch on the values.
#[inline(always)]
pub(crate) fn search(
    indices: Range<u64>,
    wanted: u64,
    ascending: impl Fn(u64) -> u64,
) -> Option<u64> {
    let (mut first, mut count) = (indices.start, indices.end - indices.start);
    while count > 1 {
        let middle = first + count / 2;
        first = core::hint::select_unpredictable(ascending(middle) <= wanted, middle, first);
        count -= count / 2;
    }
    (count == 1 && ascending(first) == wanted).then_some(first)
}
