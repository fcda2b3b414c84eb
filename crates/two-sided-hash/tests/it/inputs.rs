//! Seeded keys of many shapes.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub type Random = Xoshiro256PlusPlus;

pub fn random(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub fn sorted(keys: impl IntoIterator<Item = u64>) -> Vec<u64> {
    let mut keys = Vec::from_iter(keys);
    keys.sort_unstable();
    keys.dedup();
    keys
}

/// About `count` uniform keys below `universe`.
pub fn uniform(rng: &mut Random, count: u64, universe: u128) -> Vec<u64> {
    let last = (universe - 1) as u64;
    if universe < 64 * u128::from(count) {
        let density = (count as f64 / universe as f64).min(1.0);
        return (0..=last).filter(|_| rng.random_bool(density)).collect();
    }
    sorted((0..count).map(|_| rng.random_range(0..=last)))
}

/// Up to about `count` keys: uniform ones, runs, strides, and clusters of those within clusters.
pub fn patterned(rng: &mut Random, count: u64, universe: u128) -> Vec<u64> {
    let last = (universe - 1) as u64;
    match rng.random_range(0..if count < 8 { 1 } else { 8 }) {
        0 => uniform(rng, count, universe),
        1 => (0..=last).step_by(rng.random_range(1..4)).take(count as usize).collect(),
        2 => {
            let length = rng.random_range(2..count.min(100));
            let starts = uniform(rng, count / length, universe);
            sorted(starts.into_iter().flat_map(|start| {
                start..=last.min(start.saturating_add(rng.random_range(0..2 * length)))
            }))
        }
        3 => {
            let percent_full: u128 = rng.random_range(30..100);
            uniform(rng, count, universe.min(u128::from(count) * 100 / percent_full))
        }
        _ => {
            let (mut keys, clusters) = (Vec::new(), rng.random_range(2..6));
            for _ in 0..clusters {
                let size = (universe >> rng.random_range(0..=universe.ilog2())).max(1);
                let first =
                    [0, (universe - size) as u64, rng.random_range(0..=(universe - size) as u64)];
                let first = first[rng.random_range(0..6).min(2)];
                keys.extend(
                    patterned(rng, count / clusters, size).into_iter().map(|key| first + key),
                );
            }
            sorted(keys)
        }
    }
}

/// A universe from 1 to 2^64, often at or beside a power of two.
pub fn universe(rng: &mut Random) -> u128 {
    let power = 1u128 << rng.random_range(0..=64);
    [power, power + 1, power - 1, rng.random_range(power..2 * power)][rng.random_range(0..4)]
        .clamp(1, 1 << 64)
}
