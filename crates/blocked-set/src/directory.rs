//! The keys and the bits before each part of a grid or of pieces.
//!
//! Both grow almost in a straight line, so an entry holds only its distance from that line.

use crate::line::{Line, fraction};
use crate::region::{Nesting, Region, WRONG_LENGTH};
use alloc::vec::Vec;
use set_core::{FormatError, KeySpan, require};
use spillover::{BitPos, BitReader, BitVec, Bits, low_mask};

/// The keys and bits of the parts before some part.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    pub keys: u64,
    pub bits: u64,
}

/// An opened directory: an entry for each part, and one for the end. The parts' bits follow it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Directory {
    keys: Line,
    bits: Line,
    fraction: u32,
    entries: BitPos,
    parts_start: BitPos,
    /// Of the parts.
    nesting: Nesting,
}

impl Directory {
    /// Appends the directory of the parts that end at `ends`.
    pub fn write(ends: &[Totals], out: &mut BitVec) {
        let parts = ends.len() as u64;
        let totals = || core::iter::once(Totals::default()).chain(ends.iter().copied());
        let keys = Line::through(totals().map(|totals| totals.keys), parts);
        let bits = Line::through(totals().map(|totals| totals.bits), parts);
        keys.write(out);
        bits.write(out);
        for (index, totals) in (0..).zip(totals()) {
            out.push(totals.keys.wrapping_sub(keys.at(index, fraction(parts))), keys.width);
            out.push(totals.bits.wrapping_sub(bits.at(index, fraction(parts))), bits.width);
        }
    }

    /// The directory of `parts` parts at `at`, in a region of `nesting`.
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos, parts: u64, nesting: Nesting) -> Self {
        let mut reader = bits.reader(at);
        let (keys, bits) = (Line::read(&mut reader), Line::read(&mut reader));
        let entries = reader.position();
        let parts_start =
            entries + parts.wrapping_add(1).wrapping_mul((keys.width + bits.width).into());
        Self {
            keys,
            bits,
            fraction: fraction(parts),
            entries,
            parts_start,
            nesting: nesting.deeper(),
        }
    }

    /// Where entry `index` lies.
    #[inline(always)]
    pub fn entry(&self, index: u64) -> BitPos {
        self.entries + index.wrapping_mul((self.keys.width + self.bits.width).into())
    }

    /// Entry `index` and the next.
    #[inline(always)]
    fn two_entries(&self, bits: Bits<'_>, index: u64) -> [Totals; 2] {
        let (at, keys_width, bits_width) = (self.entry(index), self.keys.width, self.bits.width);
        if keys_width + bits_width > Bits::WINDOW {
            return two_wide_entries(bits.reader(at), keys_width, bits_width);
        }
        let split = |entry: u64| Totals {
            keys: entry & low_mask(keys_width % 64),
            bits: entry >> keys_width & low_mask(bits_width % 64),
        };
        [split(bits.window(at)), split(bits.window(at + (keys_width + bits_width).into()))]
    }

    #[inline(always)]
    fn totals(&self, index: u64, entry: Totals) -> Totals {
        Totals {
            keys: self.keys.at(index, self.fraction).wrapping_add(entry.keys),
            bits: self.bits.at(index, self.fraction).wrapping_add(entry.bits),
        }
    }

    /// The keys before part `index`, and its region, whose interval is `0..=last`.
    #[inline(always)]
    pub fn region(&self, bits: Bits<'_>, index: u64, last: u64) -> (u64, Region) {
        let [own, next] = self.two_entries(bits, index);
        let (before, after) = (self.totals(index, own), self.totals(index.wrapping_add(1), next));
        let span = KeySpan { last, keys: after.keys.wrapping_sub(before.keys) };
        let (start, end) = (self.parts_start + before.bits, self.parts_start + after.bits);
        (before.keys, Region { span, start, end, nesting: self.nesting })
    }

    /// Where the parts start, if the entries up to `last_part` lie within `region`.
    pub fn verify(&self, last_part: u64, region: Region) -> Result<BitPos, FormatError> {
        require(
            last_part < region.end.0 - region.start.0 && self.parts_start <= region.end,
            WRONG_LENGTH,
        )?;
        Ok(self.parts_start)
    }
}

#[cold]
#[inline(never)]
fn two_wide_entries(mut reader: BitReader<'_>, keys_width: u32, bits_width: u32) -> [Totals; 2] {
    core::array::from_fn(|_| Totals {
        keys: reader.read(keys_width),
        bits: reader.read(bits_width),
    })
}

/// Appends to `ends` the parts that end at `more`, counted from the last of `ends`.
pub(crate) fn extend(ends: &mut Vec<Totals>, more: &[Totals]) {
    let before = ends.last().copied().unwrap_or_default();
    ends.extend(
        more.iter()
            .map(|end| Totals { keys: before.keys + end.keys, bits: before.bits + end.bits }),
    );
}
