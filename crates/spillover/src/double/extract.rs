//! Extraction of a number from a string, the inverse of fusion (`prop_sep`).

use super::string::{overlap, room_for_end};
use crate::{DoubleEnded, DoubleLength, DoubleView, Kappa, Length, bit_width};
use alloc::vec::Vec;
use core::ops::Range;

/// One case of an extraction: the strings whose head lies in an interval.
///
/// Once the case is known, only the head's place in the interval is left to say. That has a small
/// range, so the first few whole bits are moved into it, which brings it back up to 2^κ.
///
/// [`ExtractionTable`] lays out the intervals from a list of lengths. A caller that can compute
/// them needs no table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extraction {
    whole: DoubleLength,
    first_head: u64,
    heads: u64,
    /// How many whole bits move into the head.
    moved: u32,
}

impl Extraction {
    /// The case of the strings of length `whole` whose head is in `heads`, unless there are none.
    pub fn new(whole: DoubleLength, heads: Range<u64>, kappa: Kappa) -> Option<Self> {
        let count = heads.end.min(whole.head_range).checked_sub(heads.start).filter(|&n| n > 0)?;
        let wanted = (kappa.get() + 1).saturating_sub(bit_width(count));
        let moved = whole.bits.min(wanted.into()) as u32;
        Some(Self { whole, first_head: heads.start, heads: count, moved })
    }

    /// The length of what is left of a string of this case.
    pub fn rest(&self) -> DoubleLength {
        DoubleLength {
            head_range: self.heads << self.moved,
            bits: self.whole.bits - u64::from(self.moved),
            ..self.whole
        }
    }

    /// What is left of `string`, whose head must lie in the interval: a new head and a suffix.
    pub fn extract<'a>(&self, string: DoubleView<'a>) -> DoubleView<'a> {
        let place = string.head.wrapping_sub(self.first_head);
        DoubleView {
            length: self.rest(),
            head: place << self.moved | string.read(0, self.moved),
            start: string.start + self.moved.into(),
            ..string
        }
    }

    /// The string that `rest` was left of. It reads `rest` only when it is read.
    pub fn restore<S: DoubleEnded>(self, rest: S) -> Restored<S> {
        Restored { case: self, rest }
    }
}

/// A string that is accessed through what extraction left of it, from [`Extraction::restore`].
#[derive(Clone, Copy, Debug)]
pub struct Restored<S> {
    case: Extraction,
    rest: S,
}

impl<S: DoubleEnded> DoubleEnded for Restored<S> {
    fn length(&self) -> DoubleLength {
        self.case.whole
    }

    fn head(&self) -> u64 {
        self.case.first_head.wrapping_add(self.rest.head() >> self.case.moved)
    }

    fn tail(&self) -> u64 {
        self.rest.tail()
    }

    fn read(&self, at: u64, width: u32) -> u64 {
        let (window, moved) = ((at, width), u64::from(self.case.moved));
        overlap(window, 0..moved, |at, _| self.rest.head() >> at)
            | overlap(window, moved..self.case.whole.bits, |at, width| self.rest.read(at, width))
    }
}

/// Turns any string of one length into a case number and a string within that case's capacity.
///
/// ```
/// use spillover::{BitPos, Bits, DoubleEnded, DoubleLength, DoubleView};
/// use spillover::{ExtractionTable, Kappa, Length};
/// let length = DoubleLength { head_range: 300, bits: 16, tail_range: 256 };
/// let string = DoubleView { length, head: 250, bits: Bits::new(b"ab"), start: BitPos(0), tail: 9 };
///
/// // Two cases, with room for two thirds and for one third of the strings.
/// let capacities = [Length { bits: 23, spill_range: 400 }, Length { bits: 22, spill_range: 400 }];
/// let table = ExtractionTable::new(length, capacities, Kappa::new(8).unwrap()).unwrap();
/// let (case, rest) = table.extract(string).unwrap();
/// assert_eq!((case, rest.length.bits), (1, 14));
/// assert_eq!(table.case(case).unwrap().restore(rest).head(), 250);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtractionTable {
    whole: DoubleLength,
    kappa: Kappa,
    /// Case `i` owns the heads `starts[i]..starts[i + 1]`. The last entry is the head's range.
    starts: Vec<u64>,
}

impl ExtractionTable {
    /// The table for strings of length `whole` and C cases of the given capacities s₁, s₂, ….
    ///
    /// It exists whenever `whole` ≤ lg Σ 2^sᵢ − C · 2^(2−κ) and the head's range is at least 2^κ.
    pub fn new(
        whole: DoubleLength,
        capacities: impl IntoIterator<Item = Length>,
        kappa: Kappa,
    ) -> Option<Self> {
        let (mut starts, mut end) = (alloc::vec![0], 0u64);
        for capacity in capacities {
            let heads = room_for_end(capacity, whole.bits, whole.tail_range);
            end = end.saturating_add(heads).min(whole.head_range);
            starts.push(end);
        }
        (end == whole.head_range).then_some(Self { whole, kappa, starts })
    }

    /// Case number `case`, unless no string has it.
    pub fn case(&self, case: u64) -> Option<Extraction> {
        let [start, end] = *self.starts.get(usize::try_from(case).ok()?..)?.first_chunk()?;
        Extraction::new(self.whole, start..end, self.kappa)
    }

    /// The case of `string` and what is left of it, unless its head is out of range.
    pub fn extract<'a>(&self, string: DoubleView<'a>) -> Option<(u64, DoubleView<'a>)> {
        let case = self.starts.partition_point(|&start| start <= string.head) as u64 - 1;
        Some((case, self.case(case)?.extract(string)))
    }
}
