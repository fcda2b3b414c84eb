//! `thm_medium_set`: every route of the Las Vegas layout, and what the theorem promises of it.

mod damage;
mod numbering;
mod routes;
mod savings;
mod speed;

use crate::inputs::{random, sorted, uniform};
use two_sided_hash::{LasVegasStats, Layout, Set, SetBuilder};

/// Pairs of one or two thousand keys, so that a small set has many.
fn small_pairs(universe: u128) -> SetBuilder {
    Set::builder().universe(universe).layout(Layout::LasVegas).log_primary_keys(10)
}

/// The usual pairs, which are kept even if the savings would pay for one region.
fn kept_pairs(universe: u128) -> SetBuilder {
    small_pairs(universe).log_primary_keys(15)
}

fn stats(set: &Set) -> LasVegasStats {
    let stats = set.stats().las_vegas.unwrap();
    let in_pairs = stats.fast_path_share + stats.slow_path_share;
    let apart = stats.blocked_share + stats.hashed_share + stats.tree_share;
    assert!((in_pairs + apart - 1.0).abs() < 1e-12, "{stats:?}");
    stats
}

/// `count` uniform keys for each of the equal stretches of the universe.
fn stepped(counts: &[u64], universe: u64) -> Vec<u64> {
    let (rng, size) = (&mut random(counts[0]), universe / counts.len() as u64);
    let stretch = |(step, &count)| {
        uniform(rng, count, size.into()).into_iter().map(move |key| key + step * size)
    };
    (0..).zip(counts).flat_map(stretch).collect()
}

/// Uniform keys, and a run of `run` more from a quarter of the way through the universe.
fn with_a_run(count: u64, universe: u128, run: u64) -> Vec<u64> {
    let start = (universe / 4) as u64;
    sorted(uniform(&mut random(count), count, universe).into_iter().chain(start..start + run))
}

fn complement(keys: &[u64], universe: u64) -> Vec<u64> {
    (0..universe).filter(|x| keys.binary_search(x).is_err()).collect()
}

/// The set of `keys` under the first seed that makes it use just `encodings` among those of pairs.
fn using(encodings: &[&str], universe: u128, keys: &[u64]) -> Set {
    let of_pairs = |set: &Set| {
        let names = set.encodings().unwrap().into_iter();
        names.filter(|name| name.contains("pair")).eq(encodings.iter().copied())
    };
    let sets = (0..20).map(|seed| small_pairs(universe).seed(seed).build_sorted(keys).unwrap());
    let set = sets.into_iter().find(of_pairs).unwrap_or_else(|| panic!("none has {encodings:?}"));
    assert!(set.iter().eq(keys.iter().copied()));
    set
}

/// Small sets that between them use every structure. The last has a hashed block.
fn every_structure() -> Vec<Set> {
    let (blocked, tree, pairs) = ("bad pair blocked", "bad pair tree", "block pairs");
    let with_bad = with_a_run(9000, 40_000, 500);
    vec![
        using(&[pairs], 40_000, &with_a_run(9000, 40_000, 0)),
        using(&[blocked, pairs], 40_000, &with_bad),
        using(
            &[blocked, pairs, "block pairs of the complement"],
            40_000,
            &complement(&with_bad, 40_000),
        ),
        using(&[blocked, tree, pairs], 80_000, &stepped(&[9000, 11_400], 80_000)),
        using(&[blocked, "bad pair hashed"], 600_000, &with_a_run(2000, 600_000, 40_000)),
    ]
}
