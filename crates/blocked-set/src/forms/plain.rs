//! One bit for each number, and counters for rank. Near half full nothing is much smaller.

mod ones;

use crate::form::{Form, Step};
use crate::partition::count_while;
use crate::region::{Region, Tag, WRONG_LENGTH, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use crate::tuning::PlainBits;
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use set_core::{BuildError, Encodings, FormatError, KeySpan, Probe, Side, require};
use spillover::cpu::select_one;
use spillover::{BitPos, BitVec, Bits, bit_width, low_mask};

const LOG_SPACING_BITS: u32 = 4;
/// From a counter for each word to counters that cost 0.2%.
const LOG_SPACINGS: RangeInclusive<u32> = 6..=13;
/// A counter has this many bits, and counts from the last multiple of 2^16, which has a full one.
const COUNTER_BITS: u32 = 16;
/// The bits of a scan's step: the whole bytes of a window.
const STEP: u32 = 56;

/// A set that is stored as one bit for each number, with counters for rank.
///
/// A caller that knows a set to have this form can open it without reading anything, and can ask
/// for its memory ahead of a query. This is a fast path for such callers, and checks nothing.
#[derive(Clone, Copy, Debug)]
pub struct Plain {
    span: KeySpan,
    log_spacing: u32,
    bitmap: BitPos,
    counters: BitPos,
    full_counters: BitPos,
}

impl Plain {
    /// The form of `span` whose tag is at `start`.
    #[inline(always)]
    fn at(start: BitPos, span: KeySpan, log_spacing: u32) -> Self {
        let bitmap = start + u64::from(Tag::BITS + LOG_SPACING_BITS);
        let counters = bitmap + span.last + 1;
        let full_counters = counters + ((span.last >> log_spacing) + 1) * u64::from(COUNTER_BITS);
        Self { span, log_spacing, bitmap, counters, full_counters }
    }

    /// The set at `at`, whose [`plain_spacing`](crate::BlockedSet::plain_spacing) is `log_spacing`.
    ///
    /// # Panics
    /// Unless the universe is below 2^56 and `log_spacing` is from 1 to 15, this or a query may.
    #[inline(always)]
    pub fn embedded(at: BitPos, universe: u64, keys: u64, log_spacing: u32) -> Self {
        let span = KeySpan { last: universe.saturating_sub(1), keys };
        Self::at(at + Region::length_width(span).into(), span, log_spacing)
    }

    /// The bits of such a set, under the same conditions.
    pub fn embedded_bits(universe: u64, keys: u64, log_spacing: u32) -> u64 {
        Self::embedded(BitPos(0), universe, keys, log_spacing).end().0
    }

    pub(crate) fn log_spacing(&self) -> u32 {
        self.log_spacing
    }

    /// Where the bit of `x` lies.
    #[inline(always)]
    pub fn bit_of(&self, x: u64) -> BitPos {
        self.bitmap + x
    }

    /// A position in each cache line that placing `x` is likely to miss: the ends of its half of a
    /// block, or of the part of that around `x`.
    #[inline(always)]
    pub fn lines_of(&self, x: u64) -> [BitPos; 2] {
        let half = (1u64 << self.log_spacing >> 1).min(512);
        let start = self.bitmap + (x & !(half - 1));
        [start, start + half]
    }

    /// Asks the processor to fetch the [lines](Self::lines_of) of `x`.
    #[inline(always)]
    pub fn prefetch(&self, bits: Bits<'_>, x: u64) {
        self.lines_of(x).into_iter().for_each(|at| bits.prefetch(at));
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
    fn bits(span: KeySpan, log_spacing: u32) -> Option<u64> {
        (span.last < 1 << 56).then(|| Self::at(BitPos(0), span, log_spacing).end().0)
    }

    /// The closest counters with which plain bits stay within the layout's bound, if any do.
    fn closest_spacing(task: Task<'_>) -> Option<u32> {
        let waste =
            |log_spacing| Some(Self::bits(task.span, log_spacing)? as f64 - task.span.optimum());
        if let Some(PlainBits { log_spacing, max_waste }) =
            task.tuning.plain.filter(|_| task.nesting.is_root())
        {
            let log_spacing = log_spacing.clamp(*LOG_SPACINGS.start(), *LOG_SPACINGS.end());
            // A few keys have a short field for their length, which a long bitmap would overflow.
            let fits =
                bit_width(Self::bits(task.span, log_spacing)?) <= Region::length_width(task.span);
            return (fits && waste(log_spacing)? <= max_waste as f64).then_some(log_spacing);
        }
        // A whole set may use its 0.05 bits a key and some of its 1024. A part has paid for its entry.
        let (per_key, spare) = if task.nesting.is_root() { (0.048, 128.0) } else { (0.03, 16.0) };
        let allowed = per_key * task.span.minority() as f64 + spare;
        let within_reach = task.span.last / 4 < task.span.minority() + spare as u64;
        (10..=12)
            .filter(|_| within_reach)
            .find(|&log_spacing| waste(log_spacing).is_some_and(|waste| waste <= allowed))
    }

    /// The keys before `block`, which is not after the last.
    #[inline(always)]
    fn keys_before(&self, bits: Bits<'_>, block: u64) -> u64 {
        let (at, width) = self.full_counter(block >> (COUNTER_BITS - self.log_spacing));
        let counter = bits.read(self.counters + block * u64::from(COUNTER_BITS), COUNTER_BITS);
        (bits.window(at) & low_mask(width % u64::BITS)) + counter
    }

    fn keys_of_block(&self, bits: Bits<'_>, block: u64) -> u64 {
        let first = block << self.log_spacing;
        let count = (self.span.last - first + 1).min(1 << self.log_spacing);
        ones::among(bits, self.bitmap + first, count)
    }

    /// The counter that is nearest to `x`: its number, and the keys before it.
    #[inline(always)]
    fn nearest_counter(&self, bits: Bits<'_>, x: u64) -> (u64, u64) {
        let block = (x + (1 << self.log_spacing) / 2).min(self.span.last) >> self.log_spacing;
        (block << self.log_spacing, self.keys_before(bits, block))
    }

    /// About the keys below `x`, from the counters alone. They are small enough to stay in a cache.
    #[inline(always)]
    pub fn guess_rank(&self, bits: Bits<'_>, x: u64) -> u64 {
        let x = x.min(self.span.last);
        let (boundary, before) = self.nearest_counter(bits, x);
        before.wrapping_add_signed(x.wrapping_sub(boundary).cast_signed() >> 1)
    }

    /// Places `x`, counting from the nearer counter. Unless `RANKED`, only `found` is meaningful.
    #[inline(always)]
    pub fn probe<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Probe {
        let found = bits.bit(self.bitmap + x);
        if !RANKED {
            return Probe { rank: 0, found };
        }
        let x = x.min(self.span.last);
        let (boundary, before) = self.nearest_counter(bits, x);
        let between = ones::between(
            bits,
            self.bitmap + boundary,
            self.bitmap + x,
            1 << self.log_spacing >> 1,
        );
        Probe { rank: before.wrapping_add(between), found }
    }

    /// A step's numbers from `first`, with ones for those on `side`.
    #[inline(always)]
    fn word(&self, bits: Bits<'_>, side: Side, first: u64) -> u64 {
        let word = bits.window(self.bitmap + first);
        (if side == Side::Keys { word } else { !word }) & low_mask(STEP)
    }
}

impl Form for Plain {
    const TAG: Tag = Tag(2);
    const NAME: &str = "plain";
    /// The exponent of the counters' spacing.
    type Plan = u32;

    fn bid(survey: &mut Survey<'_>) -> Option<u32> {
        let log_spacing = survey.is_free().then(|| Self::closest_spacing(survey.task)).flatten();
        survey.is_plain = log_spacing.is_some();
        log_spacing
    }

    fn write(task: Task<'_>, log_spacing: u32, out: &mut BitVec) -> Result<(), BuildError> {
        let plain = Self::at(BitPos(out.len() - u64::from(Tag::BITS)), task.span, log_spacing);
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
            if first.is_multiple_of(1 << COUNTER_BITS) {
                let (at, width) = plain.full_counter(first >> COUNTER_BITS);
                out.fill(at, rank, width);
                full = rank;
            }
            out.fill(plain.counters + block * u64::from(COUNTER_BITS), rank - full, COUNTER_BITS);
            rank += plain.keys_of_block(out.as_bits(), block);
        }
        Ok(())
    }

    #[inline(always)]
    fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
        let log_spacing = bits.read(region.after(Self::TAG), LOG_SPACING_BITS) as u32;
        let sound = LOG_SPACINGS.contains(&log_spacing) && region.span.last < bits.end().0;
        sound.then(|| Self::at(region.start, region.span, log_spacing))
    }

    #[inline(always)]
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
        Step::Answer(self.probe::<RANKED>(bits, x))
    }

    #[inline(always)]
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        let before =
            |block: u64| side.count(block << self.log_spacing, self.keys_before(bits, block));
        let block =
            count_while(0..self.span.last >> self.log_spacing, |block| before(block + 1) <= index);
        let mut rest = index.wrapping_sub(before(block));
        for first in
            (block << self.log_spacing..(block + 1) << self.log_spacing).step_by(STEP as usize)
        {
            let word = self.word(bits, side, first);
            match rest.checked_sub(word.count_ones().into()) {
                Some(later) => rest = later,
                None => return first + u64::from(select_one(word, rest as u32)),
            }
        }
        0
    }

    fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        let Wanted { side, index, mut count, first } = wanted;
        for at in (self.select(bits, side, index)..=self.span.last).step_by(STEP as usize) {
            let mut word = self.word(bits, side, at);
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

    fn verify(&self, bits: Bits<'_>, region: Region, _: &mut Encodings) -> Result<(), FormatError> {
        const MISCOUNT: &str = "the counters of the set's plain bits are wrong";
        require(self.end() == region.end, WRONG_LENGTH)?;
        let mut rank = 0;
        for block in 0..=self.span.last >> self.log_spacing {
            require(self.keys_before(bits, block) == rank, MISCOUNT)?;
            rank += self.keys_of_block(bits, block);
        }
        require(rank == self.span.keys, MISCOUNT)
    }

    fn note_tables(&self, _: Bits<'_>, _: &mut TableUse) {}
}
