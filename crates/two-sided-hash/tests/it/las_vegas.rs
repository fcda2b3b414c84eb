//! `thm_medium_set`: every route of the Las Vegas layout, and what the theorem promises of it.

mod damage;
mod numbering;
mod routes;
mod speed;

use crate::inputs::{random, sorted, uniform};
use two_sided_hash::{LasVegasStats, Layout, Set, SetBuilder};

/// Pairs of one or two thousand keys, so that a small set has many.
fn small_pairs(universe: u128) -> SetBuilder {
    Set::builder().universe(universe).layout(Layout::LasVegas).log_primary_keys(10)
}

fn stats(set: &Set) -> LasVegasStats {
    set.stats().las_vegas.unwrap()
}

/// Uniform keys, and a run of `run` more from a quarter of the way through the universe.
fn with_a_run(count: u64, universe: u128, run: u64) -> Vec<u64> {
    let start = (universe / 4) as u64;
    sorted(uniform(&mut random(count), count, universe).into_iter().chain(start..start + run))
}

fn complement(keys: &[u64], universe: u64) -> Vec<u64> {
    (0..universe).filter(|x| keys.binary_search(x).is_err()).collect()
}

/// The set of `keys` under the first seed that makes it use just `encodings`.
fn using(encodings: &[&str], universe: u128, keys: &[u64]) -> Set {
    let sets = (0..20).map(|seed| small_pairs(universe).seed(seed).build_sorted(keys).unwrap());
    let set = sets.into_iter().find(|set| set.encodings().unwrap() == encodings).unwrap();
    assert!(set.iter().eq(keys.iter().copied()));
    set
}

/// Small sets that between them use every structure. The last has a hashed block.
fn every_structure() -> Vec<Set> {
    let (tree, pairs) = ("bad pair tree", "block pairs");
    let with_bad = with_a_run(9000, 40_000, 500);
    vec![
        using(&[pairs], 40_000, &with_a_run(9000, 40_000, 0)),
        using(&[tree, pairs], 40_000, &with_bad),
        using(
            &[tree, pairs, "block pairs of the complement"],
            40_000,
            &complement(&with_bad, 40_000),
        ),
        using(&["bad pair hashed", tree], 600_000, &with_a_run(500, 600_000, 40_000)),
    ]
}
