//! The fields in front of the heads, and the samples that they describe.

use super::codebook::{self, Choices, Codebook};
use super::cut::{Cut, Reach};
use crate::line::Line;
use core::ops::Range;
use set_core::KeySpan;
use spillover::{BitPos, BitReader, BitVec, Bits, low_mask};
use trie_rank::{Density, ShapeNode};

const LOG_SIZE_BITS: u32 = 6;
const REACH_BITS: u32 = 2;
const CODEBOOK_BITS: u32 = 5;
const CHOICE_WIDTH_BITS: u32 = 3;
const PADDING_BITS: u32 = 3;
/// The binary places of the lines' slopes. A line is then off by 20 at the end of 10^8 keys.
pub(super) const SLOPE_PLACES: u32 = 20;
/// The binary places of the keys for each bit, and all its bits.
pub(super) const RATE_PLACES: u32 = 16;
pub(super) const RATE_BITS: u32 = RATE_PLACES + 2;

/// What a mark's sample says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Sample {
    pub has_escapes: bool,
    /// The mark's codebook, counted from the region's first.
    pub choice: u8,
    /// The bits and the keys of the buckets before the mark's place.
    pub offset: u64,
    pub keys_before: u64,
}

/// How the samples are packed. Both totals grow almost in straight lines, and where the bits are
/// ahead of theirs, so are the keys: a sample holds only what is left of each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    /// Counted within the family.
    pub first_codebook: u32,
    pub choice_width: u32,
    pub keys_per_bit: u64,
    pub offsets: Line,
    pub ranks: Line,
}

impl Packing {
    /// The bits of a sample.
    #[inline(always)]
    pub fn width(&self) -> u32 {
        1 + self.choice_width + self.offsets.width + self.ranks.width
    }

    /// The numbers of the codebooks that the marks can choose from.
    #[inline(always)]
    pub fn codebooks(&self, cut: &Cut) -> Range<usize> {
        let family = codebook::family(cut.empty);
        let first = family.start + self.first_codebook as usize;
        first..family.end.min(first + (1 << self.choice_width))
    }

    /// Whether one load reads a sample up to its rank.
    #[inline(always)]
    pub fn is_readable(&self) -> bool {
        1 + self.choice_width + self.offsets.width <= Bits::WINDOW
            && self.ranks.width <= Bits::WINDOW
    }

    /// The keys that go with an offset whose entry is `entry`.
    #[inline(always)]
    pub fn keys_ahead(&self, entry: u64) -> u64 {
        let ahead = entry.wrapping_sub(self.offsets.lag).wrapping_mul(self.keys_per_bit);
        (ahead.cast_signed() >> RATE_PLACES).cast_unsigned()
    }

    /// Appends the header. With `align` it ends on a whole byte of `out`, which saves a query from
    /// shifting the heads.
    pub fn write_header(&self, cut: &Cut, align: bool, out: &mut BitVec) {
        self.write_fields(cut, out);
        let to_byte = (out.len() + u64::from(PADDING_BITS)).wrapping_neg() % 8;
        write_padding(if align { to_byte } else { 0 }, out);
    }

    /// Whether the bits at `start` are just this header, with any amount of zeros as its padding.
    pub fn is_header_at(&self, cut: &Cut, bits: Bits<'_>, start: BitPos) -> bool {
        let mut again = BitVec::new();
        self.write_fields(cut, &mut again);
        write_padding(bits.read(start + again.len(), PADDING_BITS), &mut again);
        again.occurs_at(bits, start)
    }

    fn write_fields(&self, cut: &Cut, out: &mut BitVec) {
        out.push(cut.empty.log_size().into(), LOG_SIZE_BITS);
        out.push((cut.empty.density() == Density::Dense).into(), 1);
        out.push(cut.reach_code().into(), REACH_BITS);
        out.push(self.first_codebook.into(), CODEBOOK_BITS);
        out.push(self.choice_width.into(), CHOICE_WIDTH_BITS);
        out.push(self.keys_per_bit, RATE_BITS);
        self.offsets.write(out);
        self.ranks.write(out);
    }

    /// Appends the sample of the mark in front of bucket `place`.
    pub fn write_sample(&self, place: u64, sample: Sample, out: &mut BitVec) {
        let entry = sample.offset.wrapping_sub(self.offsets.at(place, SLOPE_PLACES));
        let expected = self.ranks.at(place, SLOPE_PLACES).wrapping_add(self.keys_ahead(entry));
        out.push(sample.choice.into(), self.choice_width);
        out.push(sample.has_escapes.into(), 1);
        out.push(entry, self.offsets.width);
        out.push(sample.keys_before.wrapping_sub(expected), self.ranks.width);
    }
}

fn write_padding(zeros: u64, out: &mut BitVec) {
    out.push(zeros, PADDING_BITS);
    out.push_zeros(zeros);
}

/// About so many of one thing for each of another. It only guesses, so its rounding decides nothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ratio(i64);

impl Ratio {
    const PLACES: u32 = 40;

    #[inline(always)]
    pub fn of(count: u64, others: u64) -> Self {
        Self(
            (count.cast_signed() as f64 / others.cast_signed() as f64
                * (1u64 << Self::PLACES) as f64) as i64,
        )
    }

    #[inline(always)]
    pub fn times(self, others: i64) -> i64 {
        ((i128::from(others) * i128::from(self.0)) >> Self::PLACES) as i64
    }
}

/// Opened buckets. What a query would work out from the header is worked out here, once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Buckets {
    pub(super) keys: u64,
    pub(super) buckets_per_key: Ratio,
    pub(super) cut: Cut,
    pub(super) packing: Packing,
    choices: Choices,
    sample_width: u64,
    /// The bits of a sample up to its offset and up to its rank, and masks for the three fields.
    offset_at: u32,
    rank_at: u64,
    masks: [u64; 3],
    pub(super) heads_byte: u64,
    pub(super) heads_shift: u8,
    pub(super) kind: Kind,
    /// The payload, less the lag of the offsets.
    origin: BitPos,
    pub(super) samples: BitPos,
    pub(super) payload: BitPos,
}

/// The cases that have code of their own.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    SparseHalf,
    SparseWindow,
    DenseHalf,
    Dense,
    /// Any other, and all whose heads do not lie on whole bytes.
    Other,
}

impl Kind {
    #[inline(always)]
    fn of(cut: &Cut, heads: BitPos) -> Self {
        match (cut.empty.density() == Density::Dense, Reach::ALL[cut.reach_code() as usize]) {
            _ if !heads.0.is_multiple_of(8) => Self::Other,
            (false, Reach::Half) => Self::SparseHalf,
            (false, Reach::Window) => Self::SparseWindow,
            (false, Reach::Double) => Self::Other,
            (true, Reach::Half) => Self::DenseHalf,
            (true, _) => Self::Dense,
        }
    }
}

/// Evaluates `$call` with `$name` bound to `$buckets`, in one copy for each [`Kind`]. A copy has as
/// constants what its kind says, and is a seventh shorter for that.
macro_rules! specialised {
    ($buckets:expr, $name:ident => $call:expr) => {{
        use trie_rank::Density::{Dense, Sparse};
        use $crate::forms::buckets::{cut::Reach, header::Kind};
        match $buckets.kind {
            Kind::SparseHalf => {
                let $name = &$buckets.known_as(Sparse, Some(Reach::Half));
                $call
            }
            Kind::SparseWindow => {
                let $name = &$buckets.known_as(Sparse, Some(Reach::Window));
                $call
            }
            Kind::DenseHalf => {
                let $name = &$buckets.known_as(Dense, Some(Reach::Half));
                $call
            }
            Kind::Dense => {
                let $name = &$buckets.known_as(Dense, None);
                $call
            }
            Kind::Other => {
                let $name = $buckets;
                $call
            }
        }
    }};
}
pub(super) use specialised;

/// A mark, as a query meets it.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// The bucket that it stands in front of, and the keys before that.
    pub place: u64,
    pub keys_before: u64,
    /// The choice of codebook, with the flag of escapes above it.
    choice: u64,
    /// Where the line of the offsets would start if it ran through this mark.
    origin: BitPos,
}

impl Buckets {
    #[inline(always)]
    pub(super) fn read_header(span: KeySpan, mut reader: BitReader<'_>) -> Option<Self> {
        let mut fields = reader
            .read(LOG_SIZE_BITS + 1 + REACH_BITS + CODEBOOK_BITS + CHOICE_WIDTH_BITS + RATE_BITS);
        let mut field = |width: u32| {
            let value = fields & low_mask(width);
            fields >>= width;
            value as u32
        };
        let log_size = field(LOG_SIZE_BITS);
        let density = if field(1) == 1 { Density::Dense } else { Density::Sparse };
        let cut = Cut::new(
            span,
            ShapeNode::new(density, log_size, 0)?,
            *Reach::ALL.get(field(REACH_BITS) as usize)?,
        );
        let packing = Packing {
            first_codebook: field(CODEBOOK_BITS),
            choice_width: field(CHOICE_WIDTH_BITS),
            keys_per_bit: field(RATE_BITS).into(),
            offsets: Line::read(&mut reader),
            ranks: Line::read(&mut reader),
        };
        let padding = reader.read(PADDING_BITS);
        let (heads, sample_width) = (reader.position() + padding, packing.width().into());
        let samples = heads + cut.buckets * 8;
        let payload = samples + cut.marks() * sample_width;
        let offset_at = packing.choice_width + 1;
        let rank_at = offset_at + packing.offsets.width;
        packing.is_readable().then_some(Self {
            keys: span.keys,
            buckets_per_key: Ratio::of(cut.buckets, span.keys),
            cut,
            packing,
            choices: Choices::new(packing.codebooks(&cut)),
            sample_width,
            offset_at,
            rank_at: rank_at.into(),
            masks: [offset_at, packing.offsets.width, packing.ranks.width]
                .map(|width| low_mask(width % 64)),
            heads_byte: heads.0 / 8,
            heads_shift: (heads.0 % 8) as u8,
            kind: Kind::of(&cut, heads),
            origin: payload + packing.offsets.lag.wrapping_neg(),
            samples,
            payload,
        })
    }

    /// The same buckets, with what the arguments say of them, and their heads on whole bytes.
    #[inline(always)]
    pub(super) fn known_as(&self, density: Density, reach: Option<Reach>) -> Self {
        let mut cut = reach.map_or(self.cut, |reach| self.cut.with_reach(reach));
        cut.empty = cut.empty.known_as(density);
        Self { cut, heads_shift: 0, ..*self }
    }

    /// The head of bucket `index`.
    #[inline(always)]
    pub(super) fn head(&self, bits: Bits<'_>, index: u64) -> u8 {
        (bits.word_at_byte(self.heads_byte.wrapping_add(index)) >> (self.heads_shift % 8)) as u8
    }

    #[inline(always)]
    pub(super) fn sample_at(&self, mark: u64) -> BitPos {
        self.samples + mark.wrapping_mul(self.sample_width)
    }

    /// Mark `number`, whose bits `window` reads. Unless `RANKED`, its keys are not read.
    #[inline(always)]
    pub(super) fn mark_by<const RANKED: bool>(
        &self,
        number: u64,
        window: impl Fn(BitPos) -> Option<u64>,
    ) -> Option<Mark> {
        let (at, place) = (self.sample_at(number), self.cut.place_of(number));
        let fields = window(at)?;
        let entry = fields >> (self.offset_at % 64) & self.masks[1];
        let keys_before = if RANKED {
            let expected = self
                .packing
                .ranks
                .at(place, SLOPE_PLACES)
                .wrapping_add(self.packing.keys_ahead(entry));
            expected.wrapping_add(window(at + self.rank_at)? & self.masks[2])
        } else {
            0
        };
        let origin = self.origin + entry;
        Some(Mark { place, keys_before, choice: fields & self.masks[0], origin })
    }

    #[inline(always)]
    pub(super) fn mark(&self, bits: Bits<'_>, number: u64) -> Mark {
        let mark = self.mark_by::<true>(
            number,
            #[inline(always)]
            |at| Some(bits.window(at)),
        );
        mark.unwrap_or(Mark { place: 0, keys_before: 0, choice: 0, origin: self.payload })
    }

    /// Where the bits of bucket `index` start if it is the place of `mark`, and about there if it
    /// is near.
    #[inline(always)]
    pub(super) fn start_near(&self, mark: &Mark, index: u64) -> BitPos {
        mark.origin + (index.wrapping_mul(self.packing.offsets.slope) >> SLOPE_PLACES)
    }

    /// The codebook of `mark`, unless it has escapes.
    #[inline(always)]
    pub(super) fn usual_codebook(&self, mark: &Mark) -> Option<Codebook> {
        if self.packing.choice_width == 0 {
            // A branch that is predicted, so that the vectors need not wait for the sample.
            return (mark.choice == 0).then_some(self.choices.first);
        }
        self.choices.get(mark.choice)
    }

    #[inline(always)]
    pub(super) fn sample(&self, mark: &Mark) -> Sample {
        Sample {
            has_escapes: mark.choice > self.masks[0] >> 1,
            choice: (mark.choice & self.masks[0] >> 1) as u8,
            offset: self.start_near(mark, mark.place).0.wrapping_sub(self.payload.0),
            keys_before: mark.keys_before,
        }
    }

    #[inline(always)]
    pub(super) fn codebook(&self, mark: &Mark) -> Codebook {
        self.choices.get(self.sample(mark).choice.into()).unwrap_or(self.choices.first)
    }
}
