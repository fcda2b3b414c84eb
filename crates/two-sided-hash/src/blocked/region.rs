//! A region: keys in an interval, in whichever form its tag names.

use super::cells::Cells;
use super::grid::Grid;
use super::partition::{Partition, Stored};
use super::pieces::Pieces;
use super::plain::Plain;
use super::runs::Runs;
use crate::FormatError;
use crate::body::Census;
use crate::error::require;
use crate::span::Span;
use alloc::vec::Vec;
use spillover::{BitPos, BitVec, Bits, bit_width, cpu::accelerated};
use trie_rank::Side;

pub(super) const UNKNOWN_FORM: &str = "a region of the set has an unknown form";
pub(super) const WRONG_LENGTH: &str =
    "a region of the set does not have the length that its form needs";

/// The first bits of every region that is neither empty nor full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    Cells,
    Grid,
    Plain,
    Complement,
    Pieces,
    Runs,
}

impl Tag {
    pub const BITS: u32 = 3;
    const ALL: [Self; 6] =
        [Self::Cells, Self::Grid, Self::Plain, Self::Complement, Self::Pieces, Self::Runs];

    pub fn write(self, out: &mut BitVec) {
        out.push(self as u64, Self::BITS);
    }
}

/// How deep a region lies. The limits bound the time of a query, on damaged bits too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nesting {
    depth: u8,
    /// Runs ask their two regions several questions each, so they may not hold runs.
    pub in_runs: bool,
}

impl Nesting {
    pub const ROOT: Self = Self { depth: 0, in_runs: false };
    const MAX_DEPTH: u8 = 7;

    #[inline(always)]
    pub fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    pub fn is_root(self) -> bool {
        self.depth == 0
    }

    /// Whether regions inside this one could hold none themselves.
    pub fn is_last_to_nest(self) -> bool {
        self.depth + 1 >= Self::MAX_DEPTH
    }
}

/// A span and the bits that hold its keys. Beyond its interval it has only non-keys.
#[derive(Clone, Copy, Debug)]
pub(super) struct Region {
    pub span: Span,
    pub start: BitPos,
    pub end: BitPos,
    pub nesting: Nesting,
}

/// A region with its header read.
#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    /// Empty or full.
    Trivial,
    Cells(Cells),
    Grid(Grid),
    Plain(Plain),
    /// The region of the non-keys.
    Complement(Region),
    Pieces(Pieces),
    Runs(Runs),
    Damaged,
}

impl Region {
    /// The width of a region's length where no directory gives it. No form takes 2^12 bits a key.
    #[inline(always)]
    pub fn length_width(span: Span) -> u32 {
        (bit_width(span.keys) + 12).min(u64::BITS)
    }

    /// The region that follows its own length at `at`.
    #[inline(always)]
    pub fn with_length(bits: Bits<'_>, at: BitPos, span: Span, nesting: Nesting) -> Self {
        let mut reader = bits.reader(at);
        let length = reader.read(Self::length_width(span));
        Self { span, start: reader.position(), end: reader.position() + length, nesting }
    }

    /// Where the form's own header starts.
    #[inline(always)]
    pub fn after_tag(self) -> BitPos {
        self.start + Tag::BITS.into()
    }

    /// The region as cells, if that is its form: the one that a query meets most.
    #[inline(always)]
    pub fn as_cells(self, bits: Bits<'_>) -> Option<Cells> {
        let head = bits.window(self.start);
        let tagged = head % (1 << Tag::BITS) == Tag::Cells as u64;
        if tagged && !self.span.is_trivial() { Cells::open(self, head >> Tag::BITS) } else { None }
    }

    #[inline(never)]
    pub fn as_grid(self, bits: Bits<'_>) -> Option<Grid> {
        if let Form::Grid(grid) = self.form(bits) { Some(grid) } else { None }
    }

    #[inline(always)]
    pub fn form(self, bits: Bits<'_>) -> Form {
        if self.span.is_trivial() {
            return Form::Trivial;
        }
        let nests = self.nesting.depth < Nesting::MAX_DEPTH;
        match Tag::ALL.get(bits.read(self.start, Tag::BITS) as usize) {
            Some(Tag::Cells) => self.as_cells(bits).map_or(Form::Damaged, Form::Cells),
            Some(Tag::Plain) => Plain::open(self, bits).map_or(Form::Damaged, Form::Plain),
            Some(Tag::Grid) if nests => Form::Grid(Grid::open(self, bits)),
            Some(Tag::Pieces) if nests => Form::Pieces(Pieces::open(self, bits)),
            Some(Tag::Runs) if nests && !self.nesting.in_runs => Form::Runs(Runs::open(self, bits)),
            Some(Tag::Complement) if nests => Form::Complement(Self {
                span: self.span.complement(),
                start: self.after_tag(),
                end: self.end,
                nesting: self.nesting.deeper(),
            }),
            _ => Form::Damaged,
        }
    }

    /// How many keys, or non-keys within the interval, there are from number `index` on.
    fn count_from(self, side: Side, index: u64) -> u64 {
        let count = match side {
            Side::Keys => self.span.keys.into(),
            Side::NonKeys => self.span.size().saturating_sub(self.span.keys.into()),
        };
        u64::try_from(count.saturating_sub(index.into())).unwrap_or(u64::MAX)
    }
}

impl Stored for Region {
    fn extent(self) -> (Span, BitPos, BitPos) {
        (self.span, self.start, self.end)
    }

    fn select(self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        if self.count_from(side, index) == 0 {
            return index.wrapping_add(self.span.keys);
        }
        accelerated(
            #[inline(always)]
            || match self.form(bits) {
                Form::Trivial | Form::Damaged => index,
                Form::Cells(cells) => cells.select(bits, side, index),
                Form::Grid(grid) => grid.select(bits, side, index),
                Form::Plain(plain) => plain.select(bits, side, index),
                Form::Complement(inner) => inner.select(bits, side.opposite(), index),
                Form::Pieces(pieces) => pieces.select(bits, side, index),
                Form::Runs(runs) => runs.select(bits, side, index),
            },
        )
    }

    fn read(
        self,
        bits: Bits<'_>,
        side: Side,
        index: u64,
        count: u64,
        first: u64,
        out: &mut Vec<u64>,
    ) {
        let consecutive =
            |from: u64| (0..count).map(move |offset| first.wrapping_add(from).wrapping_add(offset));
        let count = count.min(self.count_from(side, index));
        if count == 0 {
            return out.extend(consecutive(index.wrapping_add(self.span.keys)));
        }
        match self.form(bits) {
            Form::Trivial => out.extend(consecutive(index).take(count as usize)),
            Form::Cells(cells) => cells.read(bits, side, index, count, first, out),
            Form::Grid(grid) => grid.read(bits, side, index, count, first, out),
            Form::Plain(plain) => plain.read(bits, side, index, count, first, out),
            Form::Complement(inner) => inner.read(bits, side.opposite(), index, count, first, out),
            Form::Pieces(pieces) => pieces.read(bits, side, index, count, first, out),
            Form::Runs(runs) => runs.read(bits, side, index, count, first, out),
            Form::Damaged => {}
        }
    }

    fn verify(self, bits: Bits<'_>, census: &mut Census) -> Result<(), FormatError> {
        require(self.start <= self.end && self.end <= bits.end(), WRONG_LENGTH)?;
        require(
            u128::from(self.span.keys) <= self.span.size(),
            "a region of the set has more keys than room",
        )?;
        let (name, verdict) = match self.form(bits) {
            Form::Trivial => return require(self.start == self.end, WRONG_LENGTH),
            Form::Cells(cells) => ("cells", cells.verify(bits, self, census)),
            Form::Grid(grid) => ("grid", grid.verify(bits, self, census)),
            Form::Plain(plain) => ("plain", plain.verify(bits, self)),
            Form::Complement(inner) => ("complement", inner.verify(bits, census)),
            Form::Pieces(pieces) => ("pieces", pieces.verify(bits, self, census)),
            Form::Runs(runs) => ("runs", runs.verify(bits, self, census)),
            Form::Damaged => return Err(FormatError::new(UNKNOWN_FORM)),
        };
        census.insert(name);
        verdict
    }
}
