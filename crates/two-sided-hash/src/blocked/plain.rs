//! One bit for each number, and counters for rank. Near half full nothing is much smaller.

use super::encode::Task;
use super::partition::count_while;
use super::region::{Region, Tag, WRONG_LENGTH};
use crate::FormatError;
use crate::error::require;
use crate::span::Span;
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use spillover::cpu::select_one;
use spillover::{BitPos, BitVec, Bits, bit_width, low_mask};
use trie_rank::{Probe, Side};

const LOG_SPACING_BITS: u32 = 4;
/// From a counter for each word to counters that cost 0.2%.
pub(super) const LOG_SPACINGS: RangeInclusive<u32> = 6..=13;
/// A counter has this many bits, and counts from the last multiple of 2^16, which has a full one.
const COUNTER_BITS: u32 = 16;
/// The bits of a scan's step: the whole bytes of a window.
const STEP: u32 = 56;

/// A count over at most this many bytes takes no branch.
const SHORT_COUNT: usize = 64;

/// Any `SHORT_COUNT` bytes of this are a mask that keeps the first few.
static LEADING_BYTES: [[u8; SHORT_COUNT]; 2] = [[u8::MAX; SHORT_COUNT], [0; SHORT_COUNT]];

/// The ones in the first `len` of `N` bytes.
#[inline(always)]
fn leading_ones<const N: usize>(bytes: &[u8; N], len: u64) -> u64 {
    let mask = &LEADING_BYTES.as_flattened()[SHORT_COUNT - N.min(len as usize)..][..N];
    let word = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes);
    let words = bytes.as_chunks().0.iter().zip(mask.as_chunks().0);
    words.map(|(bytes, mask)| u64::from((word(bytes) & word(mask)).count_ones())).sum()
}

/// Opened plain bits.
///
/// A caller that knows an embedded set to have this form can open it without reading anything. The
/// type serves the other crates of this workspace, and may change in any release.
#[derive(Clone, Copy, Debug)]
pub struct Plain {
    span: Span,
    log_spacing: u32,
    bitmap: BitPos,
    counters: BitPos,
    full_counters: BitPos,
}

impl Plain {
    /// The form of `span` whose tag is at `start`.
    #[inline(always)]
    fn at(start: BitPos, span: Span, log_spacing: u32) -> Self {
        let bitmap = start + u64::from(Tag::BITS + LOG_SPACING_BITS);
        let counters = bitmap + span.last + 1;
        let full_counters = counters + ((span.last >> log_spacing) + 1) * u64::from(COUNTER_BITS);
        Self { span, log_spacing, bitmap, counters, full_counters }
    }

    /// The embedded set at `at`, whose [`plain_spacing`](crate::EmbeddedSet::plain_spacing) is
    /// `log_spacing`. The universe must be below 2^56, and the spacing from 1 to 15.
    #[inline(always)]
    pub fn embedded(at: BitPos, universe: u64, keys: u64, log_spacing: u32) -> Self {
        let span = Span { last: universe.saturating_sub(1), keys };
        Self::at(at + Region::length_width(span).into(), span, log_spacing)
    }

    /// The length of such a set.
    pub fn embedded_bits(universe: u64, keys: u64, log_spacing: u32) -> u64 {
        Self::embedded(BitPos(0), universe, keys, log_spacing).end().0
    }

    pub(super) fn log_spacing(&self) -> u32 {
        self.log_spacing
    }

    /// Where the bit of `x` lies.
    #[inline(always)]
    pub fn bit_of(&self, x: u64) -> BitPos {
        self.bitmap + x
    }

    /// Asks for the bits and the counter that place `x`.
    #[inline(always)]
    pub fn prefetch(&self, bits: Bits<'_>, x: u64) {
        let half = x >> (self.log_spacing - 1) << (self.log_spacing - 1);
        bits.prefetch(self.bit_of(x));
        bits.prefetch(self.bit_of(half));
        bits.prefetch(self.bit_of(half) + (1 << (self.log_spacing - 1)));
        bits.prefetch(self.counters + (x >> self.log_spacing).wrapping_mul(COUNTER_BITS.into()));
    }

    #[inline(always)]
    fn full_counter(&self, index: u64) -> (BitPos, u32) {
        let width = bit_width(self.span.keys);
        (self.full_counters + index * u64::from(width), width)
    }

    fn end(&self) -> BitPos {
        self.full_counter((self.span.last >> COUNTER_BITS) + 1).0
    }

    /// The length of the region, unless the interval is far too large for plain bits.
    pub(super) fn bits(span: Span, log_spacing: u32) -> Option<u64> {
        (span.last < 1 << 56).then(|| Self::at(BitPos(0), span, log_spacing).end().0)
    }

    pub(super) fn encode(task: Task<'_>, log_spacing: u32, out: &mut BitVec) {
        let plain = Self::at(out.end(), task.span, log_spacing);
        Tag::Plain.write(out);
        out.push(log_spacing.into(), LOG_SPACING_BITS);
        // The bitmap grows as the keys are released, a word at a time.
        let (mut word, mut written) = (0, 0);
        task.keys.drain(|key| {
            let x = key - task.first;
            if x - written >= 64 {
                out.push(core::mem::take(&mut word), 64);
                out.push_zeros(x / 64 * 64 - written - 64);
                written = x / 64 * 64;
            }
            word |= 1 << (x % 64);
        });
        let rest = out.push_zeros(plain.end().0 - out.len());
        out.fill(rest, word, 64);

        let (mut rank, mut full) = (0, 0);
        for block in 0..=task.span.last >> log_spacing {
            let first = block << log_spacing;
            if first % (1 << COUNTER_BITS) == 0 {
                let (at, width) = plain.full_counter(first >> COUNTER_BITS);
                out.fill(at, rank, width);
                full = rank;
            }
            out.fill(plain.counters + block * u64::from(COUNTER_BITS), rank - full, COUNTER_BITS);
            rank += plain.keys_of_block(out.as_bits(), block);
        }
    }

    #[inline(always)]
    pub(super) fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
        let log_spacing = bits.read(region.after_tag(), LOG_SPACING_BITS) as u32;
        let sound = LOG_SPACINGS.contains(&log_spacing) && region.span.last < bits.end().0;
        sound.then(|| Self::at(region.start, region.span, log_spacing))
    }

    /// The keys before `block`, which is not after the last.
    #[inline(always)]
    fn keys_before(&self, bits: Bits<'_>, block: u64) -> u64 {
        let (at, width) = self.full_counter(block >> (COUNTER_BITS - self.log_spacing));
        bits.read(at, width)
            .wrapping_add(bits.read(self.counters + block * u64::from(COUNTER_BITS), COUNTER_BITS))
    }

    /// The keys among `count` numbers from `first`, where `count` is at most `reach`.
    #[inline(always)]
    fn count(&self, bits: Bits<'_>, first: u64, count: u64, reach: u64) -> u64 {
        let (start, end) = (self.bitmap + first, self.bitmap + first + count);
        let below = |at: BitPos| {
            let byte = bits.bytes().get((at.0 / 8) as usize).copied().unwrap_or(0);
            u64::from((u32::from(byte) & low_mask(at.0 as u32 % 8) as u32).count_ones())
        };
        let bytes = bits.bytes().get((start.0 / 8) as usize..).unwrap_or_default();
        let len = (start.0 % 8 + count) / 8;
        let whole = match (reach, bytes.first_chunk::<SHORT_COUNT>()) {
            (..=256, Some(_)) => {
                bytes.first_chunk::<32>().map_or(0, |half| leading_ones(half, len))
            }
            (..=512, Some(bytes)) => leading_ones(bytes, len),
            _ => {
                let word = |index: u64| bits.word_at_byte(start.0 / 8 + index * 8);
                let mut ones = (word(len / 8) & low_mask(len as u32 % 8 * 8)).count_ones().into();
                for index in 0..len / 8 {
                    ones += u64::from(word(index).count_ones());
                }
                ones
            }
        };
        (whole + below(end)).wrapping_sub(below(start))
    }

    fn keys_of_block(&self, bits: Bits<'_>, block: u64) -> u64 {
        let first = block << self.log_spacing;
        let count = (self.span.last - first + 1).min(1 << self.log_spacing);
        self.count(bits, first, count, count)
    }

    /// Places `x`, counting from the nearer counter. Unless `RANKED`, only `found` is meaningful.
    #[inline(always)]
    pub fn probe<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Probe {
        let found = bits.bit(self.bitmap + x);
        if !RANKED {
            return Probe { rank: 0, found };
        }
        let x = x.min(self.span.last);
        let block = ((x + (1 << self.log_spacing) / 2).min(self.span.last)) >> self.log_spacing;
        let (boundary, before) = (block << self.log_spacing, self.keys_before(bits, block));
        // Only after the last counter can `x` be more than half a block from one.
        let distance = x.abs_diff(boundary);
        let reach = distance.max((1 << self.log_spacing) / 2);
        let between = self.count(bits, x.min(boundary), distance, reach);
        let rank = core::hint::select_unpredictable(
            x < boundary,
            before.wrapping_sub(between),
            before.wrapping_add(between),
        );
        Probe { rank, found }
    }

    /// A step's numbers from `first`, with ones for those on `side`.
    #[inline(always)]
    fn step(&self, bits: Bits<'_>, side: Side, first: u64) -> u64 {
        let word = bits.window(self.bitmap + first);
        (if side == Side::Keys { word } else { !word }) & low_mask(STEP)
    }

    #[inline(always)]
    pub(super) fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        let before =
            |block: u64| side.count(block << self.log_spacing, self.keys_before(bits, block));
        let block =
            count_while(0..self.span.last >> self.log_spacing, |block| before(block + 1) <= index);
        let mut rest = index.wrapping_sub(before(block));
        for first in
            (block << self.log_spacing..(block + 1) << self.log_spacing).step_by(STEP as usize)
        {
            let word = self.step(bits, side, first);
            match rest.checked_sub(word.count_ones().into()) {
                Some(later) => rest = later,
                None => return first + u64::from(select_one(word, rest as u32)),
            }
        }
        0
    }

    pub(super) fn read(
        &self,
        bits: Bits<'_>,
        side: Side,
        index: u64,
        mut count: u64,
        first: u64,
        out: &mut Vec<u64>,
    ) {
        for at in (self.select(bits, side, index)..=self.span.last).step_by(STEP as usize) {
            let mut word = self.step(bits, side, at);
            let taken = count.min(word.count_ones().into());
            out.extend((0..taken).map(|_| {
                let x = at + u64::from(word.trailing_zeros());
                word &= word - 1;
                first.wrapping_add(x)
            }));
            count -= taken;
            // An empty step ends the batch, so that damaged bits cannot make each batch a long scan.
            if count == 0 || taken == 0 {
                return;
            }
        }
    }

    pub(super) fn verify(&self, bits: Bits<'_>, region: Region) -> Result<(), FormatError> {
        const MISCOUNT: &str = "the counters of the set's plain bits are wrong";
        require(self.end() == region.end, WRONG_LENGTH)?;
        let mut rank = 0;
        for block in 0..=self.span.last >> self.log_spacing {
            require(self.keys_before(bits, block) == rank, MISCOUNT)?;
            rank += self.keys_of_block(bits, block);
        }
        require(rank == self.span.keys, MISCOUNT)
    }
}
