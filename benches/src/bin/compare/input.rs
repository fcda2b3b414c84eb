//! The keys of one race.

use benches::inputs::{Shape, uniform_keys};
use benches::race::Results;
use benches::report::Row;
use benches::workload::{Workload, half_hits};
use binom_approx::lg_binomial;
use succinct_dict::{Set, SetBuilder};

pub struct Input {
    pub name: String,
    /// Ascending, and not empty.
    pub keys: Vec<u64>,
    pub universe: u128,
}

impl Input {
    /// 10^`digits` uniform keys below 2^`bits`.
    pub fn sparse(digits: u32, bits: u32) -> Self {
        Self::uniform(digits, 1 << bits, format!("2^{bits}"))
    }

    /// 10^`digits` uniform keys in a universe `ratio` times as large.
    pub fn dense(digits: u32, ratio: f64) -> Self {
        Self::uniform(digits, (ratio * 10u64.pow(digits) as f64) as u128, format!("{ratio}n"))
    }

    /// 10^`digits` uniform keys below 2^`bits`, where `bits` need not be whole.
    pub fn between_powers(digits: u32, bits: f64) -> Self {
        Self::uniform(digits, bits.exp2() as u128, format!("2^{bits}"))
    }

    fn uniform(digits: u32, universe: u128, universe_name: String) -> Self {
        let keys = uniform_keys(10u64.pow(digits), universe, 1);
        Self { name: format!("n = 10^{digits}, U = {universe_name}"), keys, universe }
    }

    /// About 10^`digits` keys below 2^`bits`, whose density has `shape`.
    pub fn shaped(shape: Shape, digits: u32, bits: u32) -> Self {
        let name = format!("{}, n = 10^{digits}, U = 2^{bits}", shape.name());
        Self { name, keys: shape.keys(10u64.pow(digits), 1 << bits, 1), universe: 1 << bits }
    }

    /// Real keys, in a universe that ends at the largest.
    pub fn real(name: String, keys: Vec<u64>) -> Self {
        let universe = keys.last().map_or(0, |&key| u128::from(key) + 1);
        Self { name, keys, universe }
    }

    /// Whether peers can store the keys as `u32`.
    pub fn is_narrow(&self) -> bool {
        self.universe <= 1 << 32
    }

    pub fn builder(&self) -> SetBuilder {
        Set::builder().universe(self.universe)
    }

    pub fn membership_queries(&self) -> Workload<u64, bool> {
        half_hits(&self.keys, self.universe, |index| index.is_some())
    }

    /// The row of a race of sets. A set over half full is measured by its non-keys.
    pub fn row(&self, results: Results) -> Row {
        let len = self.keys.len() as u64;
        Row {
            input: self.name.clone(),
            optimum_bits: lg_binomial(self.universe, len),
            items: (self.universe - u128::from(len)).clamp(1, len.into()) as f64,
            results,
        }
    }
}
