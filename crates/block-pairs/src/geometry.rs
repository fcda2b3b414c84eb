//! The sizes of the blocks, and how many keys the main structures know.

use binom_approx::lg_binomial;
use core::ops::RangeInclusive;
use set_core::KeySpan;
use spillover::{BitReader, BitVec};

/// A primary block expects at least 2^15 keys. Half as many would save a query one level of about
/// fifteen, but send over a tenth of the queries down the slow path.
const LEAST_LOG_KEYS: u32 = 15;

/// In a set of 2^23 keys or more it expects 2^18, or up to twice that. There a further level costs
/// the fast path about as much as the rarer slow path gains.
const USUAL_LOG_KEYS: u32 = 18;

/// Between the two, a set has room for 2^5 primary blocks or at least half as many, which keeps its
/// last block a small share.
const FEW_PAIRS_LOG: u32 = 5;

/// What a primary block may expect. With fewer keys the secondary block would be the larger one.
/// The upper end bounds the work and the memory of a query on damaged bits.
pub(crate) const LOG_PRIMARY_KEYS_RANGE: RangeInclusive<u32> = 10..=20;

/// A pair wastes up to 2^-5 bits, so from 2^30 keys on blocks grow rather than become more than this.
const MOST_PAIRS_LOG: u32 = 12;

/// Both sizes are multiples of a unit. That keeps their fields short, and their trees even.
const SLOT_UNIT: u64 = 64;
const UNIT_BITS: u32 = 10;
const LOG_BITS: u32 = 6;

/// What a secondary block's string must have left after both choices are cut from it: room for a
/// spill at each end, and for the spills that the auxiliary tree moves into its gaps.
pub(crate) const LEAST_STORED_BITS: f64 = 160.0;

/// How far the counts of a good pair may stray from their means, in eighths of a standard deviation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread(u64);

impl Spread {
    pub const fn deviations(deviations: u64) -> Self {
        Self(8 * deviations)
    }

    /// About what the furthest of `pairs` uniform counts reaches, √(1.2 lg `pairs`) but at least 2,
    /// and a quarter more for each of the `failures`. The slow path's share is in proportion to it.
    pub fn snug(pairs: u64, failures: u64) -> Self {
        Self((77 * u64::from(pairs.max(1).ilog2())).isqrt().max(16) + 2 * failures)
    }

    fn of(self, deviation: u64) -> u64 {
        (self.0 * deviation).div_ceil(8)
    }
}

/// The exponent of the keys that a primary block of `span` expects, unless the caller has a `wish`.
pub(crate) fn log_primary_keys(span: KeySpan, wish: Option<u32>) -> u32 {
    let log_keys = span.keys.max(1).ilog2();
    let usual = log_keys.saturating_sub(FEW_PAIRS_LOG).clamp(LEAST_LOG_KEYS, USUAL_LOG_KEYS);
    let for_few_pairs = log_keys.saturating_sub(MOST_PAIRS_LOG - 1);
    wish.unwrap_or(usual).max(for_few_pairs).min(*LOG_PRIMARY_KEYS_RANGE.end())
}

/// The shape that all block pairs of a set share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Geometry {
    /// The size of a primary block, a power of two.
    pub primary: u64,
    /// The size of a secondary block, less than that.
    pub secondary: u64,
    /// The keys that a main structure knows.
    pub known_keys: u64,
    /// The numbers that a main structure calls unknown.
    pub unknown_slots: u64,
    /// The most keys in the secondary block of a good pair: twice what it expects.
    pub most_secondary_keys: u64,
    /// The pairs, at least one. They leave a last block of at least one number.
    pub pairs: u64,
    /// Whether the secondary blocks have crowns. Only pairs of format version 1 have none.
    pub has_crowns: bool,
}

/// How many of `span`'s keys `size` of its numbers hold on average, rounded down.
fn expected_keys(span: KeySpan, size: u64) -> u64 {
    (u128::from(size) * u128::from(span.keys) / span.size()) as u64
}

/// The standard deviation of that count, rounded up.
fn deviation(span: KeySpan, size: u64) -> u64 {
    let mean = expected_keys(span, size);
    (mean - expected_keys(span, mean)).isqrt() + 1
}

impl Geometry {
    fn new(span: KeySpan, primary_log: u32, slot_units: u64, secondary_units: u64) -> Option<Self> {
        let unit = 1u64 << primary_log.checked_sub(UNIT_BITS)?;
        let (primary, secondary) = (unit << UNIT_BITS, unit * secondary_units);
        let (expected, unknown_slots) = (expected_keys(span, primary), slot_units * SLOT_UNIT);
        let geometry = Self {
            primary,
            secondary,
            known_keys: expected.checked_sub(unknown_slots / 2)?,
            unknown_slots,
            most_secondary_keys: 2 * expected_keys(span, secondary),
            pairs: span.last / (primary + secondary),
            has_crowns: true,
        };
        let valid =
            [slot_units, secondary_units].iter().all(|units| (1..1 << UNIT_BITS).contains(units))
                && (unknown_slots..2 << LOG_PRIMARY_KEYS_RANGE.end()).contains(&expected)
                && geometry.pairs > 0;
        valid.then_some(geometry)
    }

    /// The geometry in which a pair is good if both its counts are within `spread` of their means.
    /// There is none if `span`, at most half full, is too small for a pair.
    pub fn choose(span: KeySpan, log_keys: u32, spread: Spread) -> Option<Self> {
        let log =
            (UNIT_BITS..u64::BITS).find(|log| expected_keys(span, 1 << log) >> log_keys > 0)?;
        let slot_units = (2 * spread.of(deviation(span, 1 << log))).div_ceil(SLOT_UNIT);
        let mut candidates =
            (1..1 << UNIT_BITS).map_while(|units| Self::new(span, log, slot_units, units));
        candidates.find(|geometry| geometry.secondary_covers_choices(span, spread))
    }

    /// Whether even a sparse secondary block has a string long enough to make both choices.
    fn secondary_covers_choices(&self, span: KeySpan, spread: Spread) -> bool {
        // The choices hold most when the unknown slots are as dense in keys as the whole set.
        let unknown_keys = expected_keys(span, self.unknown_slots);
        let keys = self.known_keys + unknown_keys;
        let choices = lg_binomial(keys.into(), unknown_keys)
            + lg_binomial((self.primary - keys).into(), self.unknown_slots - unknown_keys);
        let fewest = expected_keys(span, self.secondary)
            .saturating_sub(spread.of(deviation(span, self.secondary)));
        lg_binomial(self.secondary.into(), fewest) >= choices + LEAST_STORED_BITS
    }

    pub fn write(&self, out: &mut BitVec) {
        out.push(self.primary.ilog2().into(), LOG_BITS);
        out.push(self.unknown_slots / SLOT_UNIT, UNIT_BITS);
        out.push(self.secondary / (self.primary >> UNIT_BITS), UNIT_BITS);
    }

    pub fn read(span: KeySpan, reader: &mut BitReader<'_>) -> Option<Self> {
        Self::new(
            span,
            reader.read(LOG_BITS) as u32,
            reader.read(UNIT_BITS),
            reader.read(UNIT_BITS),
        )
    }

    #[inline(always)]
    pub fn pair_size(&self) -> u64 {
        self.primary + self.secondary
    }

    /// The size of pair number `index`, or of the last block if that is the number of pairs.
    #[inline]
    pub fn block_size(&self, span: KeySpan, index: u64) -> u64 {
        (span.last - index * self.pair_size()).min(self.pair_size() - 1) + 1
    }

    /// The universe of the slots' tree: the numbers of a primary block that are not known keys.
    ///
    /// A tree over a power of two has no uneven nodes, which take a fifth of a non-key's time. So
    /// where the known keys are so sparse that it costs under 6 bits in all, they are not taken off.
    pub fn slot_universe(&self) -> u64 {
        let cost = u128::from(self.pairs) * u128::from(self.unknown_slots * self.known_keys);
        if cost / 4 < self.primary.into() { self.primary } else { self.primary - self.known_keys }
    }

    /// The information in a main structure: lg of the ways to mark its keys and its slots.
    pub fn main_optimum(&self) -> f64 {
        lg_binomial(self.primary.into(), self.known_keys)
            + lg_binomial((self.primary - self.known_keys).into(), self.unknown_slots)
    }
}
