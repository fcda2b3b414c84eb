//! Seeded synthetic inputs.

use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The generator of every input and query.
pub fn generator(seed: u64) -> impl Rng {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// Exactly `len` keys below `universe`, ascending, each such set being equally likely.
///
/// # Panics
/// Unless `len <= universe <= 2^64`.
pub fn uniform_keys(len: u64, universe: u128, seed: u64) -> Vec<u64> {
    assert!((len.into()..=1 << 64).contains(&universe), "{len} keys do not fit {universe}");
    let mut rng = generator(seed);
    let mut keys = Vec::with_capacity(len as usize);
    let last = universe.saturating_sub(1) as u64;
    // Drawing would repeat too often: decide on each value in turn.
    if universe <= 4 * u128::from(len) {
        for value in 0..universe as u64 {
            if rng.random_range(0..=last - value) < len - keys.len() as u64 {
                keys.push(value);
            }
        }
    }
    while (keys.len() as u64) < len {
        let sorted = keys.len();
        keys.resize_with(len as usize, || rng.random_range(0..=last));
        keys[sorted..].sort_unstable();
        // The stable sort only merges the two runs.
        keys.sort();
        keys.dedup();
    }
    keys
}

/// Endless ascending keys with geometric gaps, as in a uniform set, at about a nanosecond each.
pub fn key_stream(mean_gap: u32, seed: u64) -> impl Iterator<Item = u64> {
    const QUANTILES: usize = 1 << 12;
    let gaps: [u32; QUANTILES] = std::array::from_fn(|index| {
        let tail = (index as f64 + 0.5) / QUANTILES as f64;
        (-tail.ln() * f64::from(mean_gap)).ceil() as u32
    });
    let (mut rng, mut key) = (generator(seed), 0);
    std::iter::repeat_with(move || {
        key += u64::from(gaps[rng.next_u64() as usize % QUANTILES]);
        key
    })
}

/// `len` independent symbols, symbol `i` having a probability in proportion to `weights[i]`.
pub fn symbols(len: u64, weights: &[f64], seed: u64) -> Vec<u8> {
    let mut total = 0.0;
    let mut running_total = |weight: &f64| {
        total += weight;
        total
    };
    let mut ends: Vec<f64> = weights.iter().map(&mut running_total).collect();
    ends.pop();
    let mut rng = generator(seed);
    let points = (0..len).map(|_| rng.random::<f64>() * total);
    points.map(|point| ends.partition_point(|&end| end <= point) as u8).collect()
}

/// Three symbols with probabilities 0.9, 0.07 and 0.03.
pub fn skewed_symbols(len: u64, seed: u64) -> Vec<u8> {
    symbols(len, &[0.9, 0.07, 0.03], seed)
}

/// 256 symbols, the k-th with a probability in proportion to 1/k.
pub fn zipf_symbols(len: u64, seed: u64) -> Vec<u8> {
    symbols(len, &Vec::from_iter((1..=256).map(|k| 1.0 / f64::from(k))), seed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn uniform_keys_are_as_many_as_asked_and_spread_evenly() {
        for universe in [4000, 4400, 16_000, 16_001, 1 << 64] {
            let keys = uniform_keys(4000, universe, 1);
            assert!(keys.len() == 4000 && keys.is_sorted_by(|a, b| a < b));
            assert!(u128::from(keys[3999]) < universe);
            assert!((keys[2000] as f64 / universe as f64 - 0.5).abs() < 0.03);
        }
    }

    #[test]
    fn streams_and_symbols_have_their_distributions() {
        let keys: Vec<u64> = key_stream(1000, 1).take(100_000).collect();
        assert!(keys.is_sorted_by(|a, b| a < b) && keys[99_999].abs_diff(100_000_000) < 2_000_000);
        let symbols = skewed_symbols(100_000, 1);
        for (symbol, expected) in [(0, 90_000), (1, 7000), (2, 3000)] {
            assert!(
                symbols.iter().filter(|&&each| each == symbol).count().abs_diff(expected) < 400
            );
        }
    }
}
