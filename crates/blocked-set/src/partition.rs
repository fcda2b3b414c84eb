//! What cells, grids and pieces share: each cuts its interval into parts, in order.

use crate::region::{Boundary, Region, WRONG_LENGTH, Wanted};
use crate::tables::TableUse;
use alloc::vec::Vec;
use core::ops::Range;
use set_core::{Encodings, FormatError, KeySpan, Side, require};
use spillover::{BitPos, Bits};

/// The keys of one part.
pub(crate) trait Part: Copy {
    /// The span, and where its bits start and end.
    fn extent(self) -> (KeySpan, BitPos, BitPos);

    /// Key or non-key number `index`.
    fn select(self, bits: Bits<'_>, side: Side, index: u64) -> u64;

    /// Appends what is wanted, or a start of it: at least one number, unless the bits are damaged.
    fn read(self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>);

    fn verify(self, bits: Bits<'_>, encodings: &mut Encodings) -> Result<(), FormatError>;
}

/// An interval cut into parts, the first of which begins at 0. A part may end before the next
/// begins; the numbers between them are non-keys.
pub(crate) trait Partition: Copy {
    type Part: Part;

    /// The index of the last part.
    fn last_part(self) -> u64;

    fn part(self, bits: Bits<'_>, index: u64) -> (Boundary, Self::Part);

    /// Where the parts' bits start, if the index in front of them is sound and within `region`.
    fn verify_index(self, bits: Bits<'_>, region: Region) -> Result<BitPos, FormatError>;

    /// The part that has key or non-key number `index`.
    #[inline(always)]
    fn part_of(self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        count_while(
            0..self.last_part(),
            #[inline(always)]
            |part| self.part(bits, part + 1).0.before(side) <= index,
        )
    }

    #[inline(always)]
    fn select_by_part(self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        let (boundary, part) = self.part(bits, self.part_of(bits, side, index));
        boundary.first.wrapping_add(part.select(
            bits,
            side,
            index.wrapping_sub(boundary.before(side)),
        ))
    }

    /// Goes on from part to part, and stops at one that does not give all it has: the caller's next
    /// search then skips any number of empty ones at once.
    fn read_parts(self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        let Wanted { side, mut index, mut count, first } = wanted;
        let mut at = self.part_of(bits, side, index);
        let (mut boundary, mut part) = self.part(bits, at);
        loop {
            let next = (at < self.last_part()).then(|| self.part(bits, at + 1));
            let wanted =
                next.map_or(count, |(next, _)| count.min(next.before(side).saturating_sub(index)));
            let len = out.len();
            if wanted > 0 {
                let within = index.wrapping_sub(boundary.before(side));
                let first = first.wrapping_add(boundary.first);
                part.read(bits, Wanted { side, index: within, count: wanted, first }, out);
            }
            match next {
                Some(next)
                    if 0 < wanted && wanted < count && (out.len() - len) as u64 == wanted =>
                {
                    (at, index, count, (boundary, part)) =
                        (at + 1, index + wanted, count - wanted, next);
                }
                _ => return,
            }
        }
    }

    fn note_tables_of_parts(self, bits: Bits<'_>, usage: &mut TableUse)
    where
        Self: Partition<Part = Region>,
    {
        for index in 0..=self.last_part() {
            if !usage.may_visit() {
                return;
            }
            self.part(bits, index).1.note_tables(bits, usage);
        }
    }

    /// Checks that the parts follow each other in numbers, in keys and in bits, and each by itself.
    fn verify_parts(
        self,
        bits: Bits<'_>,
        region: Region,
        encodings: &mut Encodings,
    ) -> Result<(), FormatError> {
        const CONTRADICTION: &str = "a directory of the set contradicts itself";
        let (mut free, mut keys, mut at) = (0, 0u64, self.verify_index(bits, region)?);
        for index in 0..=self.last_part() {
            let (boundary, part) = self.part(bits, index);
            let (span, start, end) = part.extent();
            require(
                u128::from(boundary.first) >= free && boundary.keys_before == keys,
                CONTRADICTION,
            )?;
            require(start == at && start <= end && end <= region.end, WRONG_LENGTH)?;
            part.verify(bits, encodings)?;
            (free, keys, at) =
                (u128::from(boundary.first) + span.size(), keys.saturating_add(span.keys), end);
            if span.keys > 0 && free > region.span.size() {
                let largest = u128::from(boundary.first)
                    + u128::from(part.select(bits, Side::Keys, span.keys - 1));
                require(largest < region.span.size(), "the set has a key outside its interval")?;
            }
        }
        require(keys == region.span.keys, CONTRADICTION)?;
        require(at == region.end, WRONG_LENGTH)
    }
}

/// How many numbers at the start of `range` satisfy `holds`, which is true up to some point.
#[inline(always)]
pub(crate) fn count_while(range: Range<u64>, mut holds: impl FnMut(u64) -> bool) -> u64 {
    let (mut low, mut high) = (range.start, range.end);
    while low < high {
        let middle = low + (high - low) / 2;
        (low, high) =
            core::hint::select_unpredictable(holds(middle), (middle + 1, high), (low, middle));
    }
    low - range.start
}
