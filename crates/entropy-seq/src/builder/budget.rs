//! The blocked layout may be 2% over the optimum. This spends that on speed.
//!
//! Plain bits are several times faster than any other form of a set, and the closer their counters
//! the faster they are. They waste little only near half full.

use super::shape::Shape;
use crate::node::{Node, Record};
use alloc::vec::Vec;
use spillover::BitVec;
use two_sided_hash::raw::{Plain, with_plain_bits};
use two_sided_hash::{BuildError, SetBuilder};

/// The layout's bound: this share over the optimum,
const SHARE: f64 = 0.02;
/// so many bits for each distinct symbol,
const BITS_PER_SYMBOL: f64 = 512.0;
/// and 1024 bits, less the frame of a file.
const SPARE_BITS: f64 = 896.0;

/// The spacings of counters worth trying, as exponents, each with about the nanoseconds of a step.
/// Up to 2^10 a count takes no branch. Closer than 2^9 gains nothing.
const SPACINGS: [(u32, f64); 5] = [(9, 20.0), (10, 24.0), (11, 45.0), (12, 60.0), (13, 90.0)];
/// The smallest plain bits.
const SPARSEST: (u32, f64) = SPACINGS[SPACINGS.len() - 1];
/// A step through plain bits to either of two leaves, which needs no count.
const LAST_STEP_TIME: f64 = 8.0;
/// A step through a set in another form.
const COMPRESSED_TIME: f64 = 220.0;
/// About the header and the rounding of a set in another form. The bound charges these to the
/// symbols, so they do not come out of the 2%.
const COMPRESSED_OVERHEAD: f64 = 48.0;

/// A size of cells, the most that it wastes on a key without a pattern, and the share of the
/// optimum to plan for. A later attempt is made only if the one before misses the bound, which
/// happens when large sets are about 40% full, or their keys fall unevenly.
const ATTEMPTS: [(u32, f64, f64); 3] = [(60, 0.05, SHARE), (200, 0.016, 0.015), (200, 0.016, 0.0)];

/// The forms of a sequence's sets.
#[derive(Default)]
pub(super) struct Plan {
    cell_keys: Option<u32>,
    /// For each node, the spacing of its counters if it is to be plain bits.
    spacings: Vec<Option<u32>>,
}

impl Plan {
    /// `options` with the choices for node number `index`.
    pub fn apply(&self, index: usize, options: SetBuilder) -> SetBuilder {
        let Some(cell_keys) = self.cell_keys else { return options };
        let (spacing, max_waste) =
            self.spacings[index].map_or((0, 0), |spacing| (spacing, u64::MAX));
        with_plain_bits(options.cell_keys(cell_keys), spacing, max_waste)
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

pub(super) struct Budget<'a> {
    nodes: &'a [(Node, Record)],
    /// Of each node.
    optima: Vec<f64>,
    optimum: f64,
}

impl<'a> Budget<'a> {
    pub fn new(shape: &'a Shape) -> Self {
        let optimum = |(node, record): &(Node, Record)| {
            binom_approx::lg_binomial(node.len.into(), record.keys)
        };
        let optima: Vec<f64> = shape.nodes.iter().map(optimum).collect();
        Self { nodes: &shape.nodes, optimum: optima.iter().sum(), optima }
    }

    /// The first result of `encode` that keeps the bound, or else the smallest.
    pub fn spend(
        &self,
        mut encode: impl FnMut(&Plan) -> Result<BitVec, BuildError>,
    ) -> Result<BitVec, BuildError> {
        let symbols = (self.nodes.len() + 1) as f64;
        let bound = (1.0 + SHARE) * self.optimum + BITS_PER_SYMBOL * symbols + SPARE_BITS;
        let [first, later @ ..] = ATTEMPTS;
        let mut best = encode(&self.plan(first))?;
        for attempt in later {
            if best.len() as f64 > bound {
                best = core::cmp::min_by_key(best, encode(&self.plan(attempt))?, BitVec::len);
            }
        }
        Ok(best)
    }

    fn plain(&self, index: usize, (spacing, step_time): (u32, f64)) -> Choice {
        let (node, record) = &self.nodes[index];
        let (spacing, step_time) =
            if node.leaves == 2 { (SPARSEST.0, LAST_STEP_TIME) } else { (spacing, step_time) };
        let bits = Plain::embedded_bits(node.len, record.keys, spacing) as f64;
        let waste = bits - self.optima[index] - COMPRESSED_OVERHEAD;
        Choice { spacing: Some(spacing), waste, time: node.len as f64 * step_time }
    }

    fn smallest(&self, index: usize, waste_per_key: f64) -> Choice {
        let (node, record) = &self.nodes[index];
        let (plain, waste) = (self.plain(index, SPARSEST), record.keys as f64 * waste_per_key);
        let time = node.len as f64 * COMPRESSED_TIME;
        if plain.waste <= waste { plain } else { Choice { spacing: None, waste, time } }
    }

    /// The fastest plan within the share. Nodes that gain counters all get the same spacing, so
    /// that the processor predicts which count a descent takes.
    fn plan(&self, (cell_keys, waste_per_key, share): (u32, f64, f64)) -> Plan {
        let smallest: Vec<Choice> =
            (0..self.nodes.len()).map(|index| self.smallest(index, waste_per_key)).collect();
        let spare = share * self.optimum - smallest.iter().map(|choice| choice.waste).sum::<f64>();
        let time = |choices: &Vec<Choice>| choices.iter().map(|choice| choice.time).sum::<f64>();
        let plans = SPACINGS.into_iter().map(|spacing| self.upgrade(&smallest, spacing, spare));
        let fastest = plans.min_by(|a, b| time(a).total_cmp(&time(b))).unwrap_or_default();
        let spacings = fastest.iter().map(|choice| choice.spacing).collect();
        Plan { cell_keys: Some(cell_keys), spacings }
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
