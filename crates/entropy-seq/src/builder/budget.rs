//! The blocked layout may be 2 to 3% over the optimum. This spends that on speed.
//!
//! Plain bits are several times faster than any other form of a set, and the closer their counters
//! the faster they are. They waste little only near half full.

use alloc::vec::Vec;
use spillover::BitVec;
use two_sided_hash::raw::{Plain, with_plain_bits};
use two_sided_hash::{BuildError, SetBuilder};

/// The share over the optimum that the layout's bounds allow however few the symbols are.
pub(super) const SHARE: f64 = 0.02;

/// The spacings of counters worth trying, as exponents, each with about the nanoseconds of a step.
/// Up to 2^10 a count takes no branch. Closer than 2^9 gains nothing.
const SPACINGS: [(u32, f64); 5] = [(9, 20.0), (10, 24.0), (11, 45.0), (12, 60.0), (13, 90.0)];
/// The smallest plain bits.
const SPARSEST: (u32, f64) = SPACINGS[SPACINGS.len() - 1];
/// A step through plain bits to either of two leaves, which needs no count.
const LAST_STEP_TIME: f64 = 8.0;
/// What a step through a set in another form is charged: about that through cells. Most such sets
/// become buckets, which are faster, but that is decided after the plan, so it reckons with the
/// slower. This only ranks the ways to spend the spare bits. Another value would give other bytes.
const COMPRESSED_TIME: f64 = 220.0;
/// About the header and the rounding of a set in another form. The bound charges these to the
/// symbols, so they do not come out of the 2%.
const COMPRESSED_OVERHEAD: f64 = 48.0;

/// The sets that are not plain bits: the size of their cells unless the builder of sets is left to
/// choose, and the most that they waste on a key without a pattern.
type Compressed = (Option<u32>, f64);
const FAST: Compressed = (None, 0.05);
const SMALL: Compressed = (Some(200), 0.016);
/// A set over up to this many positions loses more on its last cell, which is only partly used,
/// than on all others. That depends on the size of the cells, so it is worth trying these.
const SHORT_SET: u64 = 1 << 16;
const SHORT_SET_CELLS: [Option<u32>; 5] = [None, Some(30), Some(60), Some(120), Some(200)];
/// A plan that replaces one that was too long aims this share of the optimum below the goal.
const MARGIN: f64 = 0.0005;

/// What a sequence asks of one of its sets.
pub(super) struct Demand {
    pub len: u64,
    pub keys: u64,
    /// Whether reading a symbol needs its hash, and not just one bit.
    pub is_counted: bool,
}

/// The lengths that a sequence should keep, in bits.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// Worth giving up speed for, if that reaches it. It is at most `bound`.
    pub goal: u64,
    pub bound: u64,
}

/// An encoded sequence.
pub(super) struct Attempt {
    pub bits: BitVec,
    /// 0 if the fastest plan reached the goal, 1 if another did, 2 if this keeps only the bound, and
    /// 3 if not even that.
    pub strain: u8,
}

/// The forms of a sequence's sets. The default leaves each to the builder of sets.
#[derive(Default, PartialEq)]
pub(super) struct Plan {
    cell_keys: Option<u32>,
    /// For each set, the spacing of its counters if it is to be plain bits.
    spacings: Vec<Option<u32>>,
    /// Whether short sets are written in several ways, to keep the shortest.
    is_thrifty: bool,
}

impl Plan {
    /// `options` with each of the choices for set number `index`, over `len` positions.
    pub fn apply(&self, index: usize, len: u64, options: SetBuilder) -> Vec<SetBuilder> {
        let plain = |spacing| with_plain_bits(options.clone(), spacing, u64::MAX);
        let compressed = |cell_keys: Option<u32>| {
            let options = cell_keys.into_iter().fold(options.clone(), SetBuilder::cell_keys);
            with_plain_bits(options, 0, 0)
        };
        match self.spacings.get(index) {
            None => Vec::from([options]),
            Some(&Some(spacing)) => Vec::from([plain(spacing)]),
            Some(None) if self.is_thrifty && len <= SHORT_SET => {
                SHORT_SET_CELLS.into_iter().map(compressed).chain([plain(SPARSEST.0)]).collect()
            }
            Some(None) => Vec::from([compressed(self.cell_keys)]),
        }
    }
}

/// A form of one node's set.
#[derive(Clone, Copy)]
struct Choice {
    spacing: Option<u32>,
    /// The bits over the optimum.
    waste: f64,
    /// The time of all steps through it, if every position is asked for once.
    time: f64,
}

pub(super) struct Budget {
    demands: Vec<Demand>,
    /// Of each set.
    optima: Vec<f64>,
    pub optimum: f64,
}

impl Budget {
    pub fn new(demands: Vec<Demand>) -> Self {
        let optimum = |demand: &Demand| binom_approx::lg_binomial(demand.len.into(), demand.keys);
        let optima: Vec<f64> = demands.iter().map(optimum).collect();
        Self { demands, optimum: optima.iter().sum(), optima }
    }

    /// The best result of `encode`, first for sets that waste `spare` bits in all. While that misses
    /// the goal, each plan wastes less than the last by as much as that missed it. This happens when
    /// large sets are about 40% full, or their keys fall unevenly, or the goal is close.
    pub fn spend(
        &self,
        mut spare: f64,
        Limits { goal, bound }: Limits,
        mut encode: impl FnMut(&Plan) -> Result<BitVec, BuildError>,
    ) -> Result<Attempt, BuildError> {
        let (mut plan, mut waste) = self.plan(FAST, spare);
        let first = encode(&plan)?;
        let mut len = first.len();
        let strain = |len| u8::from(len > goal) + u8::from(len > bound);
        let mut best =
            Attempt { strain: if len > goal { 1 + strain(len) } else { 0 }, bits: first };
        for (compressed, is_last) in [(FAST, false), (SMALL, false), (SMALL, true)] {
            if len <= goal {
                break;
            }
            spare = spare.min(waste - (len - goal) as f64 - MARGIN * self.optimum);
            let (next, next_waste) = self.plan(compressed, if is_last { f64::MIN } else { spare });
            let next = Plan { is_thrifty: true, ..next };
            if next == plan {
                continue;
            }
            (plan, waste) = (next, next_waste);
            let bits = encode(&plan)?;
            len = bits.len();
            let attempt = Attempt { strain: 1 + strain(len), bits };
            if attempt.strain < best.strain || len > bound && len < best.bits.len() {
                best = attempt;
            }
        }
        Ok(best)
    }

    fn plain(&self, index: usize, spacing: (u32, f64)) -> Choice {
        let Demand { len, keys, is_counted } = self.demands[index];
        let (spacing, step_time) = if is_counted { spacing } else { (SPARSEST.0, LAST_STEP_TIME) };
        let bits = Plain::embedded_bits(len, keys, spacing) as f64;
        let waste = bits - self.optima[index] - COMPRESSED_OVERHEAD;
        Choice { spacing: Some(spacing), waste, time: len as f64 * step_time }
    }

    fn smallest(&self, index: usize, waste_per_key: f64) -> Choice {
        let Demand { len, keys, .. } = self.demands[index];
        let (plain, waste) =
            (self.plain(index, SPARSEST), keys.min(len - keys) as f64 * waste_per_key);
        let time = len as f64 * COMPRESSED_TIME;
        if plain.waste <= waste { plain } else { Choice { spacing: None, waste, time } }
    }

    /// The fastest plan that wastes at most `spare` bits, or else the smallest, and its waste. Sets
    /// that gain counters all get the same spacing, so that the processor predicts which count a
    /// descent takes.
    fn plan(&self, (cell_keys, waste_per_key): Compressed, spare: f64) -> (Plan, f64) {
        let smallest: Vec<Choice> =
            (0..self.demands.len()).map(|index| self.smallest(index, waste_per_key)).collect();
        let waste = |choices: &[Choice]| choices.iter().map(|choice| choice.waste).sum::<f64>();
        let time = |choices: &[Choice]| choices.iter().map(|choice| choice.time).sum::<f64>();
        let spare = spare - waste(&smallest);
        let plans = SPACINGS.into_iter().map(|spacing| self.upgrade(&smallest, spacing, spare));
        let fastest = plans.min_by(|a, b| time(a).total_cmp(&time(b))).unwrap_or_default();
        let spacings = fastest.iter().map(|choice| choice.spacing).collect();
        (Plan { cell_keys, spacings, is_thrifty: false }, waste(&fastest))
    }

    /// Gives `spacing` to the nodes that save most time for a bit, while `spare` bits last.
    fn upgrade(&self, smallest: &[Choice], spacing: (u32, f64), mut spare: f64) -> Vec<Choice> {
        let offer = |(index, old): (usize, &Choice)| {
            let new = self.plain(index, spacing);
            let saved = old.time - new.time;
            (saved > 0.0).then(|| ((new.waste - old.waste) / saved, index, new))
        };
        let mut offers: Vec<_> = smallest.iter().enumerate().filter_map(offer).collect();
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut choices = smallest.to_vec();
        for (_, index, new) in offers {
            let price = new.waste - choices[index].waste;
            if price <= spare.max(0.0) {
                spare -= price;
                choices[index] = new;
            }
        }
        choices
    }
}
