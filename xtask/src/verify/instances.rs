//! Sets of keys: uniform, clustered and adversarial. Each is made when a row first needs it.

use benches::inputs::{Shape, uniform_keys};
use std::cell::LazyCell;

type Maker<'a> = Box<dyn FnOnce() -> Vec<u64> + 'a>;

pub struct Instance<'a> {
    pub name: String,
    pub universe: u128,
    keys: LazyCell<Vec<u64>, Maker<'a>>,
    /// Whether the keys are a uniformly random set, for which the blocked layout promises more.
    pub is_uniform: bool,
}

impl<'a> Instance<'a> {
    /// `make` may give the keys in any order, and repeat them.
    pub fn new(what: &str, universe: u128, make: impl FnOnce() -> Vec<u64> + 'a) -> Self {
        let sorted = || {
            let mut keys = make();
            keys.sort();
            keys.dedup();
            keys
        };
        let name = format!("{what}, U={}", short(universe));
        Self { name, universe, keys: LazyCell::new(Box::new(sorted)), is_uniform: false }
    }

    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    pub fn uniform(len: u64, universe: u128) -> Self {
        let what = format!("uniform n={}", short(len.into()));
        Self {
            is_uniform: true,
            ..Self::new(&what, universe, move || uniform_keys(len, universe, len))
        }
    }

    /// About `len` keys whose density has `shape`.
    pub fn shaped(shape: Shape, len: u64, universe: u64) -> Self {
        let what = format!("{} n={}", shape.name(), short(len.into()));
        Self::new(&what, universe.into(), move || shape.keys(len, universe, len))
    }

    /// Forty dense clusters, whose densities fall from a half by halves, six times over.
    pub fn clustered(len: u64, universe: u128) -> Self {
        let cluster = move |index: u64| {
            let (first, each) = ((universe / 40) as u64 * index, len.div_ceil(40));
            let size = u128::from(each << (1 + index % 7)).min(universe / 40);
            uniform_keys(each, size, index).into_iter().map(move |key| first + key)
        };
        Self::new(&format!("clustered n={}", short(len.into())), universe, move || {
            (0..40).flat_map(cluster).collect()
        })
    }

    /// One run, which ends with the universe.
    pub fn run(len: u64, universe: u128) -> Self {
        let last = (universe - 1) as u64;
        Self::new(&format!("one run n={}", short(len.into())), universe, move || {
            (last - (len - 1)..=last).collect()
        })
    }

    /// Keys whose bits are spread as far apart as they go: a cluster of clusters at every scale.
    pub fn dust(log_len: u32, log_universe: u32) -> Self {
        let spread = move |index: u64| {
            (0..log_len)
                .map(|bit| (index >> bit & 1) << ((bit + 1) * log_universe / log_len - 1))
                .sum()
        };
        Self::new(&format!("dust n=2^{log_len}"), 1 << log_universe, move || {
            (0..1 << log_len).map(spread).collect()
        })
    }

    /// Uniform keys, with `runs` runs of `run_len` more at even distances.
    pub fn with_runs(len: u64, universe: u128, runs: u64, run_len: u64) -> Self {
        let start = move |run: u64| {
            (universe / u128::from(runs)) as u64 * run + (universe / 64 / u128::from(runs)) as u64
        };
        let what = format!("n={} + {runs} × run of {}", short(len.into()), short(run_len.into()));
        Self::new(&what, universe, move || {
            let mut keys = uniform_keys(len, universe, 1);
            keys.extend((0..runs).flat_map(|run| start(run)..start(run) + run_len));
            keys
        })
    }

    /// Uniform keys in the lowest third of the universe.
    pub fn lopsided(len: u64, universe: u128) -> Self {
        Self::new(&format!("lowest third n={}", short(len.into())), universe, move || {
            uniform_keys(len, universe / 3, 1)
        })
    }
}

/// A number as a power of two or ten if it is one or is next to one, or else in full.
pub fn short(number: u128) -> String {
    let beside_power = [("", number), ("-1", number + 1), ("+1", number.saturating_sub(1))];
    match beside_power.into_iter().find(|(_, near)| *near > 1024 && near.is_power_of_two()) {
        Some((offset, power)) => format!("2^{}{offset}", power.ilog2()),
        None if number >= 10_000 && 10u128.pow(number.ilog10()) == number => {
            format!("10^{}", number.ilog10())
        }
        None => number.to_string(),
    }
}
