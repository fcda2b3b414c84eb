//! The codebooks of the bucket form: how the 256 values of a head are shared among the counts.
//!
//! They are part of the file format, which docs/format/buckets.md describes.

use super::shape_nodes::{DENSE_LOG_SIZES, NodeLength, ShapeNodes};
use super::table::Table;

/// Counts below this have shares of any size. From here on each has one value, in ascending order.
const RAMP: usize = 15;
/// The ramp and the escape fill at most one row of 16 values.
const MAX_COUNT: usize = RAMP + 14;
/// A rarer count is left to the escape, since its value would cost each bucket 1/180 of a bit.
const RARE: f64 = 1e-4;
/// Means are this far apart, 2^(1/8), or its square. A miss of half that costs 0.008 bits a bucket.
const STEP: f64 = 1.090_507_732_665_257_7;

/// The chance of each count, in a family that holds the usual three. `spread` is 0 for Poisson's,
/// −1/size for the binomial, and above 0 where the density itself varies by √`spread` of its mean.
fn chances(mean: f64, spread: f64) -> Vec<f64> {
    let mut weights = vec![1.0];
    for count in 0..200 {
        let ratio =
            mean * (1.0 + spread * count as f64) / (1.0 + spread * mean) / (count + 1) as f64;
        weights.push(weights[count] * ratio.max(0.0));
    }
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// For each count below the ramp, how many low bits of its spill stay outside the head, so that the
/// shares fit `values` and the expected bits are least: a knapsack.
fn low_bits(chances: &[f64], lengths: &[NodeLength], values: usize) -> Vec<u32> {
    let mut best: Vec<(f64, Vec<u32>)> = vec![(0.0, Vec::new()); values + 1];
    for (chance, length) in chances.iter().zip(lengths).take(RAMP) {
        let within = |room: usize| {
            let option = |low: u32| {
                let (cost, lows) =
                    &best[room.checked_sub(length.range.div_ceil(1 << low) as usize)?];
                Some((cost + chance * f64::from(low), [&lows[..], &[low]].concat()))
            };
            let cheapest = (0..=9).filter_map(option).min_by(|a, b| a.0.total_cmp(&b.0));
            cheapest.unwrap_or((f64::INFINITY, Vec::new()))
        };
        best = (0..=values).map(within).collect();
    }
    best.swap_remove(values).1
}

/// One row of 16 values: `lower` owns the first `cut` of them, and `upper` the rest.
#[derive(Clone, Copy)]
struct Row {
    lower: usize,
    cut: usize,
    upper: usize,
}

/// Deals `shares` out as an alias table. Value 0 is the empty bucket's, and the ramp comes last.
fn rows(mut shares: Vec<usize>, ramp_values: usize) -> Vec<Row> {
    let largest = |shares: &[usize]| (1..RAMP).max_by_key(|&count| shares[count]).unwrap_or(0);
    let (spare, filler) = (256 - ramp_values - shares.iter().sum::<usize>(), largest(&shares));
    shares[filler] += spare;
    shares[filler] -= 16 - ramp_values;
    let lower = if ramp_values == 16 { RAMP } else { filler };
    let last = Row { lower, cut: (16 - ramp_values).max(1), upper: RAMP };
    let row = |_| {
        let lower = (0..RAMP).filter(|&count| shares[count] > 0).min_by_key(|&count| shares[count]);
        let lower = lower.expect("the shares fill the rows");
        let cut = shares[lower].min(16);
        shares[lower] -= cut;
        let upper = largest(&shares);
        shares[upper] -= 16 - cut;
        Row { lower, cut, upper }
    };
    (0..15).map(row).chain([last]).collect()
}

fn codebook(lengths: &[NodeLength], mean: f64, spread: f64) -> Vec<u8> {
    let chances = chances(mean, spread);
    let is_common = |&count: &usize| count < lengths.len() && chances[count] >= RARE;
    let most = (RAMP + 1..=MAX_COUNT).take_while(is_common).last().unwrap_or(RAMP);
    let ramp_values = most - RAMP + 2;
    let mut lows = low_bits(&chances, lengths, 256 - ramp_values);
    let shares = lows.iter().zip(lengths).map(|(low, length)| length.range.div_ceil(1 << low));
    let rows = rows(shares.map(|share| share as usize).collect(), ramp_values);
    lows.extend(lengths[RAMP..=most].iter().map(|length| length.range.next_power_of_two().ilog2()));

    // A bucket of m keys has m·(w − 4) bits and some extra, which is the same all along the ramp.
    let extra =
        |count: usize| (4 * count as u32 + lows[count]) as i32 - lengths[count].saving as i32;
    let of_ramp = (RAMP..=most).map(extra).max().unwrap_or(0);
    let extras = Vec::from_iter((0..RAMP).map(extra).chain([of_ramp]));
    let bias = -extras.iter().copied().min().unwrap_or(0);

    let mut bytes = Vec::new();
    bytes.extend((0..).zip(&rows).map(|(index, row)| (16 * index + row.cut - 1) as u8));
    bytes.extend(rows.iter().map(|row| row.lower as u8));
    bytes.extend(rows.iter().map(|row| row.upper as u8));
    bytes.extend(extras.iter().map(|extra| (extra + bias) as u8));
    assert!(bytes[48..].iter().all(|&extra| extra < 64), "four extras add up within a byte");
    bytes.extend([(256 - ramp_values) as u8; 16]);
    bytes.resize(128, 0);
    let mut taken = [0u32; MAX_COUNT + 2];
    for value in 0..256 {
        let Row { lower, cut, upper } = rows[value / 16];
        let count = if value % 16 < cut { lower } else { upper }
            + (value + ramp_values).saturating_sub(256);
        let low = lows.get(count).copied().unwrap_or(0);
        bytes.extend(((taken[count] << low) as u16).to_le_bytes());
        bytes.extend([low as u8, count as u8]);
        taken[count] += 1;
    }
    bytes
}

/// 32 codebooks for sparse buckets, and then 16 for each size of dense ones.
pub fn table(nodes: &ShapeNodes) -> Table {
    let means = |first: f64, step: f64, count| {
        std::iter::successors(Some(first), move |mean| Some(mean * step)).take(count)
    };
    let (even, uneven) = (|| means(3.7, STEP, 12), || means(2.6, STEP * STEP, 10));
    let mut bytes = Vec::new();
    let sparse = even()
        .map(|mean| (mean, 0.0))
        .chain(uneven().map(|mean| (mean, 1.0 / 16.0)))
        .chain(uneven().map(|mean| (mean, 1.0 / 4.0)));
    sparse.for_each(|(mean, spread)| bytes.extend(codebook(&nodes.sparse_lengths(), mean, spread)));
    for log_size in DENSE_LOG_SIZES {
        let (lengths, spread) = (nodes.dense_lengths(log_size), -1.0 / f64::from(1 << log_size));
        let uneven = [3.0, 4.2, 6.0, 8.5].map(|mean| (mean, spread + 1.0 / 10.0));
        for (mean, spread) in even().map(|mean| (mean, spread)).chain(uneven) {
            bytes.extend(codebook(&lengths, mean, spread));
        }
    }
    Table { owner: "blocked-set", name: "codebooks.bin", bytes }
}
