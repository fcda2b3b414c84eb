//! The Las Vegas layout's time, counted as the fields that a query reads on whichever path it takes.

use super::instances::Instance;
use super::las_vegas::describe;
use super::report::{Outcome, Report};
use super::sets::claimed;
use super::truth::{expect, lg_subsets, sample};
use anyhow::{Context, Result, ensure};
use benches::inputs::{Shape, generator};
use rand::RngExt;
use succinct_dict::{Layout, Set, Stored};

const STATEMENT: &str = "thm_main reads";

/// The most reads on average, of keys and of non-keys.
const MEAN_READS: [f64; 2] = [36.0, 44.0];

/// The same in a set that is from an eighth to seven eighths full, whose secondary blocks are larger.
const HALF_FULL_READS: [f64; 2] = [48.0, 56.0];

/// The same for a set that is one region. A tree of 10^4 keys takes more.
const REGION_READS: f64 = 12.0;

/// What the mean may gain from 10^7 keys to any number more, at one density. The slow path grows,
/// and the search of the bad pairs. One tree gains 3.3 by 10^8 keys, and 5.6 by 5·10^8.
const GROWTH: f64 = 2.5;

/// A query of more reads is slow. No fast path of these sets takes as many.
const SLOW_READS: f64 = 64.0;

/// The most for any one query: its mean reads over the seeds, and the share of them under which it is
/// slow. Both are of the unluckiest of 400 queries under a few dozen seeds, so far above their means.
const FIXED_QUERY: [f64; 2] = [130.0, 0.5];

/// With so many queries a side, a mean is within about a fifth of a read.
const MEAN_SAMPLES: usize = 40_000;
const FIXED_SAMPLES: usize = 200;

/// The numbers for each key. Blocks then expect 2^18.5 keys, the middle of their range.
const SPARSENESS: u64 = 1448;

fn build(instance: &Instance<'_>, seed: u64) -> Result<Set> {
    let options = Set::builder().universe(instance.universe).layout(Layout::LasVegas).seed(seed);
    Ok(options.build_sorted(instance.keys())?)
}

/// Up to `count` keys, with the first and the last, and as many random non-keys.
fn queries(instance: &Instance<'_>, count: usize) -> [Vec<u64>; 2] {
    let (keys, mut rng) = (instance.keys(), generator(1));
    let numbers = std::iter::repeat_with(|| rng.random_range(0..instance.universe) as u64);
    let non_keys = numbers.take(100 * count).filter(|x| keys.binary_search(x).is_err());
    [sample(keys.len(), count).map(|index| keys[index]).collect(), non_keys.take(count).collect()]
}

fn reads(set: &Set, x: u64) -> f64 {
    let (inner, bits) = set.embedded();
    inner.reads(bits, x).into()
}

/// The mean reads of keys and of non-keys, whose answers are checked too.
fn means(instance: &Instance<'_>, set: &Set) -> Result<[f64; 2]> {
    let sides = queries(instance, MEAN_SAMPLES);
    for (side, is_key) in sides.iter().zip([true, false]) {
        side.iter()
            .step_by(10)
            .try_for_each(|&x| expect("contains", x, set.contains(x), is_key))?;
    }
    let mean = |side: Vec<u64>| {
        side.iter().map(|&x| reads(set, x)).sum::<f64>() / side.len().max(1) as f64
    };
    Ok(sides.map(mean))
}

/// The figures of [`FIXED_QUERY`] over the first `seeds` seeds, each for its worst query.
fn worst_fixed_query(instance: &Instance<'_>, seeds: u64) -> Result<[f64; 2]> {
    let ends = vec![0, (instance.universe - 1) as u64];
    let queries = [queries(instance, FIXED_SAMPLES).concat(), ends].concat();
    let mut sums = vec![[0.0; 2]; queries.len()];
    for seed in 0..seeds {
        let set = build(instance, seed)?;
        for (sum, &x) in sums.iter_mut().zip(&queries) {
            let reads = reads(&set, x);
            *sum = [sum[0] + reads, sum[1] + f64::from(reads > SLOW_READS)];
        }
    }
    let worst = |figure: usize| sums.iter().map(|sum| sum[figure]).fold(0.0, f64::max);
    Ok([worst(0), worst(1)].map(|sum| sum / seeds as f64))
}

/// Checks the bounds, that on the worst fixed query if there are `seeds`, and the growth since the
/// means of a `smaller` set.
fn check(instance: &Instance<'_>, seeds: u64, smaller: Option<[f64; 2]>) -> Result<Outcome> {
    let set = build(instance, 0)?;
    let stats = set.stats().las_vegas.context("no statistics")?;
    let means @ [of_keys, of_non_keys] = means(instance, &set)?;
    let mut note = format!("{of_keys:.1} reads a key, {of_non_keys:.1} a non-key");
    let limits = match set.len() as f64 / instance.universe as f64 {
        _ if stats.blocked_share == 1.0 => [REGION_READS; 2],
        0.125..0.875 => HALF_FULL_READS,
        _ => MEAN_READS,
    };
    for side in 0..2 {
        let limit = smaller.map_or(limits[side], |it| limits[side].min(it[side] + GROWTH));
        ensure!(means[side] <= limit, "{note}, where {limit:.1} is the most");
    }
    if seeds > 0 {
        // Only pairs depend on the seed.
        let [mean, slow] = worst_fixed_query(instance, if stats.pairs > 0 { seeds } else { 1 })?;
        note += &format!("; the worst query {mean:.1}, and slow under {slow:.2} of the seeds");
        ensure!(mean <= FIXED_QUERY[0] && slow <= FIXED_QUERY[1], "{note}");
    }
    let optimum = lg_subsets(instance.universe, instance.keys().len());
    let allowed = claimed(Layout::LasVegas, 0.0, false);
    let outcome = Outcome::of_size(8.0 * set.file_len() as f64, optimum, allowed);
    Ok(outcome.noting(format!("{note}; {}", describe(&set))))
}

/// The row of one set, with its worst fixed query over 48 seeds.
pub fn row(report: &mut Report, instance: &Instance<'_>) {
    report.row(STATEMENT, &instance.name, || check(instance, 48, None));
}

const SHAPES: [Shape; 6] = [
    Shape::Flat,
    Shape::Rising,
    Shape::FaintSlope,
    Shape::Step,
    Shape::HotStretch,
    Shape::WarmStretch,
];

fn shaped(shape: Shape, len: u64) -> Instance<'static> {
    Instance::shaped(shape, len, len * SPARSENESS)
}

pub fn rows(report: &mut Report) {
    for (len, universe) in [(60_000, 1 << 40), (150_000, 300_000), (150_000, 1_300_000)] {
        row(report, &Instance::uniform(len, universe));
    }
    for shape in SHAPES {
        row(report, &shaped(shape, 150_000));
        let instance = shaped(shape, 2_000_000);
        report.row(STATEMENT, &instance.name, || check(&instance, 0, None));
    }
}

pub fn large_rows(report: &mut Report) {
    const BASE_LEN: u64 = 10_000_000;
    for shape in SHAPES {
        let base = shaped(shape, BASE_LEN);
        report.row(STATEMENT, &base.name, || check(&base, 24, None));
        for len in [100_000_000, 500_000_000] {
            let instance = shaped(shape, len);
            report.row(STATEMENT, &instance.name, || {
                let smaller = means(&base, &build(&base, 0)?)?;
                check(&instance, 0, Some(smaller))
            });
        }
    }
}
