//! Optima and answers that owe nothing to the crates under test.

use anyhow::{Result, ensure};
use benches::inputs::generator;
use rand::RngExt;
use spillover::Length;
use std::collections::BTreeMap;
use std::fmt::Debug;

/// Fails unless `found` is `truth`, naming the query and its argument.
pub fn expect<T: PartialEq + Debug>(
    query: &str,
    argument: impl Debug,
    found: T,
    truth: T,
) -> Result<()> {
    ensure!(found == truth, "{query}({argument:?}) is {found:?}, not {truth:?}");
    Ok(())
}

/// A sum that carries its rounding errors along, so that 10^8 terms lose nothing.
pub fn careful_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let add = |(sum, lost): (f64, f64), term: f64| {
        let next = sum + (term + lost);
        (next, (term + lost) - (next - sum))
    };
    terms.into_iter().fold((0.0, 0.0), add).0
}

/// The lesser of the keys and the non-keys, by which a loss "a key" is counted.
pub fn minority(universe: u128, keys: usize) -> f64 {
    (keys as u128).min(universe - keys as u128) as f64
}

/// lg C(`universe`, `keys`), a factor at a time.
pub fn lg_subsets(universe: u128, keys: usize) -> f64 {
    lg_choices(universe as f64, minority(universe, keys) as u64)
}

/// lg C(`size`, `few`), for a size that may pass 2^128.
pub fn lg_choices(size: f64, few: u64) -> f64 {
    careful_sum((0..few).map(|taken| ((size - taken as f64) / (taken + 1) as f64).log2()))
}

/// lg of the number of orders of `symbols`, and the number of distinct ones.
pub fn lg_orders<T: Ord>(symbols: &[T]) -> (f64, f64) {
    let mut counts = BTreeMap::new();
    let terms = symbols.iter().zip(1u64..).map(|(symbol, seen)| {
        let count = counts.entry(symbol).or_insert(0u64);
        *count += 1;
        (seen as f64 / *count as f64).log2()
    });
    (careful_sum(terms), counts.len() as f64)
}

pub fn lg_length(length: Length) -> f64 {
    length.bits as f64 + (length.spill_range as f64).log2()
}

/// A number of the universe, as a sorted vector sees it.
#[derive(Clone, Copy)]
pub struct Place {
    pub x: u64,
    /// The keys below it.
    pub rank: u64,
    pub found: bool,
}

/// About `count` indices below `len`, with the first and the last.
pub fn sample(len: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..len).step_by(len.div_ceil(count).max(1)).chain(len.checked_sub(1))
}

/// About `count` keys, both neighbours of each, as many random numbers, and the universe's ends.
pub fn places(keys: &[u64], universe: u128, count: usize) -> Vec<Place> {
    let Some(last) = universe.checked_sub(1).map(|last| last as u64) else { return Vec::new() };
    let mut rng = generator(last);
    let around = |key: u64| {
        [key.saturating_sub(1), key, last.min(key.saturating_add(1)), rng.random_range(0..=last)]
    };
    let numbers = sample(keys.len(), count).map(|index| keys[index]).flat_map(around);
    let place = |x| {
        let rank = keys.partition_point(|&key| key < x);
        Place { x, rank: rank as u64, found: keys.get(rank) == Some(&x) }
    };
    numbers.chain([0, last]).map(place).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn optima_of_known_counts() {
        assert!((lg_subsets(52, 47) - 2_598_960f64.log2()).abs() < 1e-12);
        let (orders, distinct) = lg_orders(b"mississippi");
        assert!((orders - 34_650f64.log2()).abs() < 1e-12 && distinct == 4.0);
    }
}
