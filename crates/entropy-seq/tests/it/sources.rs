//! Seeded texts.

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

pub fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// Independent symbols, each as likely as its weight.
pub fn weighted(len: usize, weights: impl IntoIterator<Item = f64>) -> Vec<u32> {
    let mut total = 0.0;
    let mut ends = Vec::new();
    for weight in weights {
        total += weight;
        ends.push(total);
    }
    let mut rng = rng(len as u64);
    let points = (0..len).map(|_| rng.random::<f64>() * total);
    points.map(|point| ends.partition_point(|&end| end <= point) as u32).collect()
}

pub fn skewed(len: usize) -> Vec<u32> {
    weighted(len, [0.9, 0.07, 0.03])
}

pub fn zipf(len: usize, symbols: u32) -> Vec<u32> {
    weighted(len, (1..=symbols).map(|rank| 1.0 / f64::from(rank)))
}

/// Runs of up to `longest` equal symbols.
pub fn runs(len: usize, longest: usize) -> Vec<u32> {
    let mut rng = rng(1);
    let run = || vec![rng.random_range(0..6); rng.random_range(1..=longest)];
    std::iter::repeat_with(run).flatten().take(len).collect()
}

/// Each symbol below `len` once, in a random order.
pub fn shuffled(len: u32) -> Vec<u32> {
    let mut text = Vec::from_iter(0..len);
    text.shuffle(&mut rng(len.into()));
    text
}

/// Stretches of 256 that each favour a few of 50 symbols: the first have one symbol, the next runs.
pub fn drifting(len: usize) -> Vec<u32> {
    let mut rng = rng(2);
    let mut symbol = 0;
    let next = |index: usize| {
        let (stretch, draw) = (index as u32 / 256, rng.random::<u32>());
        if [index == 0, draw % 5 == 0, true][stretch.min(2) as usize] {
            let rank = if draw % 16 == 0 { draw / 16 } else { (draw / 16).trailing_zeros() };
            symbol = (stretch * 7 + rank) % 50;
        }
        symbol
    };
    (0..len).map(next).collect()
}

/// The same text over symbols that are spread through 32 bits, `u32::MAX` among them.
pub fn spread(text: Vec<u32>) -> Vec<u32> {
    text.into_iter().map(|symbol| !symbol.wrapping_mul(0x9e37_79b9)).collect()
}
