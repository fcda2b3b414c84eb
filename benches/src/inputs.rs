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

/// How the density of keys varies along the universe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Not at all.
    Flat,
    /// It rises steadily, from a tenth of its mean to 1.9 times that.
    Rising,
    /// It rises steadily by 6% in all.
    FaintSlope,
    /// It is 5% higher in the second half than in the first.
    Step,
    /// A thousandth of the universe has a tenth of the keys.
    HotStretch,
    /// A thousandth of the universe has four times its share.
    WarmStretch,
}

impl Shape {
    /// Its name in a table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flat => "flat",
            Self::Rising => "rising density",
            Self::FaintSlope => "slope of 6%",
            Self::Step => "step of 5%",
            Self::HotStretch => "hot stretch",
            Self::WarmStretch => "warm stretch",
        }
    }

    /// The density over its mean, at `place` from 0 to 1.
    fn density(self, place: f64) -> f64 {
        let stretch = |share: f64| match (0.3..0.301).contains(&place) {
            true => share / 0.001,
            false => (1.0 - share) / 0.999,
        };
        match self {
            Self::Flat => 1.0,
            Self::Rising => 0.1 + 1.8 * place,
            Self::FaintSlope => 0.97 + 0.06 * place,
            Self::Step => 0.975 + if place < 0.5 { 0.0 } else { 0.05 },
            Self::HotStretch => stretch(0.1),
            Self::WarmStretch => stretch(0.004),
        }
    }

    /// About `len` ascending keys below `universe`, which must be a thousand times that or more.
    /// Each gap is drawn by the density at its start, so nothing is sorted.
    pub fn keys(self, len: u64, universe: u64, seed: u64) -> Vec<u64> {
        let (mut rng, mean_gap) = (generator(seed), universe as f64 / len as f64);
        let next = |key: &u64| {
            let scale = mean_gap / self.density(*key as f64 / universe as f64);
            let gap = (-(1.0 - rng.random::<f64>()).ln() * scale) as u64 + 1;
            key.checked_add(gap).filter(|&next| next < universe)
        };
        let mut keys = Vec::with_capacity((len + len / 100) as usize);
        keys.extend(std::iter::successors(Some(0), next).skip(1));
        keys
    }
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
    fn shapes_put_their_shares_of_the_keys_into_the_first_third() {
        for (shape, share) in
            [(Shape::Flat, 0.333), (Shape::Rising, 0.133), (Shape::HotStretch, 0.4)]
        {
            let keys = shape.keys(100_000, 3 << 40, 1);
            assert!(keys.is_sorted_by(|a, b| a < b) && keys.len().abs_diff(100_000) < 1500);
            let found = keys.partition_point(|&key| key < 1 << 40) as f64 / 1e5;
            assert!((found - share).abs() < 0.01, "{found} for {shape:?}");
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
