//! A region: keys in an interval, in whichever form its tag names.

use set_core::{KeySpan, Side};
use spillover::{BitPos, BitVec, Bits, bit_width};

pub(crate) const UNKNOWN_FORM: &str = "a region of the set has an unknown form";
pub(crate) const WRONG_LENGTH: &str =
    "a region of the set does not have the length that its form needs";

/// The first bits of every region that is neither empty nor full, which name its form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tag(pub u64);

impl Tag {
    /// The bits of a tag below 7. Seven and up are three ones, and then the rest in as many bits.
    pub const BITS: u32 = 3;
    const LONG: u64 = (1 << Self::BITS) - 1;

    /// The bits of this tag.
    #[inline(always)]
    pub const fn bits(self) -> u32 {
        if self.0 < Self::LONG { Self::BITS } else { 2 * Self::BITS }
    }

    pub fn write(self, out: &mut BitVec) {
        out.push(
            self.0.min(Self::LONG) | self.0.saturating_sub(Self::LONG) << Self::BITS,
            self.bits(),
        );
    }

    #[inline(always)]
    fn read(word: u64) -> Self {
        let (first, rest) = (word & Self::LONG, word >> Self::BITS & Self::LONG);
        Self(if first < Self::LONG { first } else { Self::LONG + rest })
    }
}

/// How deep a region lies. The limits bound the time of a query, on damaged bits too.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nesting {
    pub depth: u8,
    /// Runs ask their two regions several questions each, so they may not hold runs.
    pub in_runs: bool,
    /// Whether queries go straight to the region: it is the root, its complement or its edges.
    pub is_whole: bool,
}

impl Nesting {
    pub const ROOT: Self = Self { depth: 0, in_runs: false, is_whole: true };
    const MAX_DEPTH: u8 = 7;

    #[inline(always)]
    pub fn deeper(self) -> Self {
        Self { depth: self.depth + 1, is_whole: false, ..self }
    }

    /// The nesting of a region that stands for all of this one.
    #[inline(always)]
    pub fn in_place(self) -> Self {
        Self { is_whole: self.is_root(), ..self.deeper() }
    }

    pub fn is_root(self) -> bool {
        self.depth == 0
    }

    /// Whether a region at this depth may hold others.
    #[inline(always)]
    pub fn may_nest(self) -> bool {
        self.depth < Self::MAX_DEPTH
    }

    /// Whether regions inside this one could hold none themselves.
    pub fn is_last_to_nest(self) -> bool {
        self.depth + 1 >= Self::MAX_DEPTH
    }
}

/// A span and the bits that hold its keys. Beyond its interval it has only non-keys.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub span: KeySpan,
    pub start: BitPos,
    pub end: BitPos,
    pub nesting: Nesting,
}

/// Where a part of a region begins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Boundary {
    /// Its first number, counted from the start of the whole.
    pub first: u64,
    pub keys_before: u64,
}

impl Boundary {
    /// How many numbers on `side` lie before the part.
    #[inline(always)]
    pub fn before(self, side: Side) -> u64 {
        side.count(self.first, self.keys_before)
    }
}

/// Keys or non-keys to be listed: at most `count` from number `index` on, each with `first` added.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wanted {
    pub side: Side,
    pub index: u64,
    pub count: u64,
    pub first: u64,
}

impl Wanted {
    /// Keys as they are.
    pub fn keys(index: u64, count: u64) -> Self {
        Self { side: Side::Keys, index, count, first: 0 }
    }
}

impl Region {
    /// The width of a region's length where no directory gives it. No form takes 2^12 bits a key.
    #[inline(always)]
    pub fn length_width(span: KeySpan) -> u32 {
        (bit_width(span.keys) + 12).min(u64::BITS)
    }

    /// The region that follows its own length at `at`.
    #[inline(always)]
    pub fn with_length(bits: Bits<'_>, at: BitPos, span: KeySpan, nesting: Nesting) -> Self {
        let mut reader = bits.reader(at);
        let length = reader.read(Self::length_width(span));
        Self { span, start: reader.position(), end: reader.position() + length, nesting }
    }

    /// Where the header starts, if the region has this `tag`.
    #[inline(always)]
    pub fn after(self, tag: Tag) -> BitPos {
        self.start + tag.bits().into()
    }

    /// The tag, which means nothing if the region is empty or full.
    #[inline(always)]
    pub fn tag(self, bits: Bits<'_>) -> Tag {
        Tag::read(bits.window(self.start))
    }

    /// Asks for the bits around the place of `x`, by interpolation, so that a cell's tree arrives
    /// together with the counts that say where it is.
    #[inline(always)]
    pub fn prefetch_around(self, bits: Bits<'_>, x: u64) {
        let Self { span, start, end, .. } = self;
        let share = x.wrapping_shl(span.last.leading_zeros()) >> 48;
        let guess = start + (end.0.wrapping_sub(start.0).wrapping_mul(share) >> 16);
        // The root lies up to a cell, some two lines, before the leaf, and the guess is off by one.
        bits.prefetch_lines(guess + 1152u64.wrapping_neg(), 4);
    }

    /// How many keys, or non-keys within the interval, there are from number `index` on.
    pub fn count_from(self, side: Side, index: u64) -> u64 {
        let count = match side {
            Side::Keys => self.span.keys.into(),
            Side::NonKeys => self.span.size().saturating_sub(self.span.keys.into()),
        };
        u64::try_from(count.saturating_sub(index.into())).unwrap_or(u64::MAX)
    }
}
