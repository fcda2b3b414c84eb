//! Numbers in pages, each with short codes for those that are frequent in it.
//!
//! An *entry* of a page is one of its numbers, or one of its runs of equal numbers. It has a tag of
//! two bits and a code, whose width follows from the tag. Three tags lead into the page's *palette*,
//! and under the fourth the code is the number itself. Counting the tags before an entry finds its
//! code, so reading takes no loop.

use crate::column::Column;
use crate::form::CUT_SHORT;
use core::hint::select_unpredictable;
use set_core::require;
use spillover::{BitPos, BitReader, Bits, bit_width, low_mask};
use two_sided_hash::FormatError;

/// A bit for each number of a page is four words. Twice as many would save little, and half as many
/// would double the cost of the palettes.
pub(crate) const PAGE_LEN: u64 = 256;
/// A page begins with its kind and the widths of its first three tags, in fields of this many bits.
pub(crate) const HEAD_FIELD_BITS: u32 = 4;
pub(crate) const HEAD_BYTES: u64 = 2;
/// The tag whose code is the number itself.
pub(crate) const LITERAL: usize = 3;

/// What the entries of a page are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// There are none, and all numbers are the palette's first.
    Constant = 0,
    Numbers = 1,
    /// A bitmap marks where they start.
    Runs = 2,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pages {
    len: u64,
    /// Of a number.
    width: u32,
    /// Where each page starts, and the last ends, in bytes from the first.
    directory: Column,
    offset_bits: u64,
    first_byte: u64,
    pub end: BitPos,
}

/// An opened page. Its places are in bytes.
struct Page {
    kind: u64,
    /// Of the code of each tag, a byte each.
    widths: u32,
    len: u64,
    body: u64,
    end: u64,
}

/// Where the low bits of a page's tags are, their high bits and its codes, in bytes.
struct Entries {
    len: u64,
    low: u64,
    high: u64,
    codes: u64,
}

impl Page {
    #[inline(always)]
    fn width(&self, tag: usize) -> u32 {
        self.widths >> (8 * tag) & 0xff
    }

    #[inline(always)]
    fn entries(&self, bits: Bits<'_>) -> Entries {
        let (len, low) = match self.kind == Kind::Runs as u64 {
            true => (ones(&words(bits, self.body), self.len), self.body + self.len.div_ceil(8)),
            false => (self.len, self.body),
        };
        Entries { len, low, high: low + len.div_ceil(8), codes: low + 2 * len.div_ceil(8) }
    }

    /// The palette runs backward from the page's end.
    #[inline(always)]
    fn palette(&self, bits: Bits<'_>, index: u64) -> u32 {
        let width = self.width(LITERAL);
        let back = (index + 1) * u64::from(width);
        (bits.window(BitPos(self.end * 8) + back.wrapping_neg()) & ((1 << width) - 1)) as u32
    }

    /// The number of the entry that has `tag`, and its code at `at`.
    #[inline(always)]
    fn number(&self, bits: Bits<'_>, tag: usize, at: BitPos) -> u32 {
        let code = bits.window(at) & ((1 << self.width(tag)) - 1);
        let first = (u64::from(tag > 0) << self.width(0)) + (u64::from(tag > 1) << self.width(1));
        let index = select_unpredictable(tag == LITERAL, 0, first + code);
        select_unpredictable(tag == LITERAL, code as u32, self.palette(bits, index))
    }
}

impl Entries {
    #[inline(always)]
    fn tag(&self, bits: Bits<'_>, entry: u64) -> usize {
        let bit = |plane: u64| usize::from(bits.bit(BitPos(plane * 8 + entry)));
        bit(self.low) + 2 * bit(self.high)
    }

    /// Where the code of `entry` is.
    #[inline(always)]
    fn code(&self, bits: Bits<'_>, page: &Page, entry: u64) -> BitPos {
        let (low, high) = (words(bits, self.low), words(bits, self.high));
        let both = ones(&core::array::from_fn(|index| low[index] & high[index]), entry);
        let (low, high) = (ones(&low, entry) - both, ones(&high, entry) - both);
        let counts = [entry - low - high - both, low, high, both];
        let bits_of = |tag: usize| counts[tag] * u64::from(page.width(tag));
        BitPos(self.codes * 8) + (bits_of(0) + bits_of(1) + bits_of(2) + bits_of(LITERAL))
    }
}

/// A bit for each number of a page, from `byte` on.
#[inline(always)]
fn words(bits: Bits<'_>, byte: u64) -> [u64; 4] {
    let word = |index: u64| bits.word_at_byte(byte + 8 * index);
    [word(0), word(1), word(2), word(3)]
}

/// The ones among the first `count` bits of `words`.
#[inline(always)]
fn ones(words: &[u64; 4], count: u64) -> u64 {
    let of = |index: usize| {
        let kept = (count as u32).saturating_sub(64 * index as u32);
        u64::from((words[index] & low_mask(kept)).count_ones())
    };
    of(0) + of(1) + of(2) + of(3)
}

impl Pages {
    /// Opens `len` numbers of `width` bits.
    pub fn open(
        bits: Bits<'_>,
        mut reader: BitReader<'_>,
        len: u64,
        width: u32,
    ) -> Result<Self, FormatError> {
        let (bytes, count) = (reader.read_number(), len.div_ceil(PAGE_LEN));
        require((count * HEAD_BYTES..=bits.end().0 / 8).contains(&bytes), CUT_SHORT)?;
        let mut at = reader.position();
        let ([directory], offset_bits) = Column::table(&mut at, count + 1, [bit_width(bytes)]);
        let first_byte = at.0.div_ceil(8);
        let end = BitPos((first_byte + bytes) * 8);
        Ok(Self { len, width, directory, offset_bits, first_byte, end })
    }

    #[inline(always)]
    fn start(&self, bits: Bits<'_>, page: u64) -> u64 {
        self.first_byte + self.directory.read(bits, page * self.offset_bits)
    }

    #[inline(always)]
    fn page(&self, bits: Bits<'_>, number: u64) -> Page {
        let start = self.start(bits, number);
        let head = bits.word_at_byte(start) as u32;
        let field = |index: u32| head >> (index * HEAD_FIELD_BITS) & ((1 << HEAD_FIELD_BITS) - 1);
        Page {
            kind: field(0).into(),
            widths: field(1) | field(2) << 8 | field(3) << 16 | self.width << 24,
            len: (self.len - number * PAGE_LEN).min(PAGE_LEN),
            body: start + HEAD_BYTES,
            end: self.start(bits, number + 1),
        }
    }

    /// Asks for the lines of the page of `index`. They then come together, not one after another.
    #[inline(always)]
    pub fn prefetch(&self, bits: Bits<'_>, index: u64) {
        bits.prefetch_lines(BitPos(self.start(bits, index / PAGE_LEN) * 8), 4);
    }

    /// The number at `index`, which exists.
    #[inline(always)]
    pub fn get(&self, bits: Bits<'_>, index: u64) -> u32 {
        let (page, mut entry) = (self.page(bits, index / PAGE_LEN), index % PAGE_LEN);
        if page.kind == Kind::Constant as u64 {
            return page.palette(bits, 0);
        }
        if page.kind == Kind::Runs as u64 {
            entry = ones(&words(bits, page.body), entry + 1).saturating_sub(1);
        }
        let entries = page.entries(bits);
        page.number(bits, entries.tag(bits, entry), entries.code(bits, &page, entry))
    }

    /// Fills `out` with the numbers from `start`, all of which exist.
    #[inline(always)]
    pub fn decode(&self, bits: Bits<'_>, mut start: u64, mut out: &mut [u32]) {
        let mut numbers = [0; PAGE_LEN as usize];
        while !out.is_empty() {
            let (page, skipped) = (self.page(bits, start / PAGE_LEN), start % PAGE_LEN);
            let (part, later) = out.split_at_mut(out.len().min((PAGE_LEN - skipped) as usize));
            (start, out) = (start + part.len() as u64, later);
            if page.kind == Kind::Constant as u64 {
                part.fill(page.palette(bits, 0));
                continue;
            }
            let entries = page.entries(bits);
            let read = |first: u64, out: &mut [u32]| {
                let mut at = entries.code(bits, &page, first);
                for (entry, number) in (first..).zip(out) {
                    let tag = entries.tag(bits, entry);
                    *number = page.number(bits, tag, at);
                    at += page.width(tag).into();
                }
            };
            if page.kind != Kind::Runs as u64 {
                read(skipped, part);
                continue;
            }
            let starts = words(bits, page.body);
            let mut runs = ones(&starts, skipped);
            let first = runs.saturating_sub(1);
            read(
                first,
                &mut numbers[first as usize..ones(&starts, skipped + part.len() as u64) as usize],
            );
            for (index, number) in (skipped as usize..).zip(part) {
                runs += starts[index / 64 % 4] >> (index % 64) & 1;
                *number = numbers[runs.saturating_sub(1) as usize];
            }
        }
    }

    /// Checks that the pages follow each other, and that each holds its entries.
    pub fn verify(&self, bits: Bits<'_>) -> Result<(), FormatError> {
        let count = self.len.div_ceil(PAGE_LEN);
        let is_sound = |number| {
            let page = self.page(bits, number);
            let entries = page.entries(bits);
            let fits = entries.code(bits, &page, entries.len).0 <= page.end * 8;
            let starts_a_run = bits.bit(BitPos(page.body * 8));
            page.kind == Kind::Constant as u64 && page.body < page.end
                || page.kind == Kind::Numbers as u64 && fits
                || page.kind == Kind::Runs as u64 && fits && starts_a_run
        };
        let ends = [0, count].map(|page| self.start(bits, page));
        require(
            ends == [self.first_byte, self.end.0 / 8] && (0..count).all(is_sound),
            "a page of the sequence does not hold its symbols",
        )
    }
}
