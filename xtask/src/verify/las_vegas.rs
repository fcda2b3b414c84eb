//! What the Las Vegas layout promises beyond its size: that block pairs really answer the queries.

use super::instances::Instance;
use super::report::{Outcome, Report};
use super::sets::check;
use super::truth::sample;
use anyhow::{Context, Result, bail, ensure};
use succinct_dict::{Hashed, LasVegasStats, Layout, Route, Set};

const UNIVERSE: u128 = 1 << 40;

/// The route and the pairs, or nothing for another layout.
pub fn describe(set: &Set) -> String {
    set.stats().las_vegas.map_or_else(String::new, |stats| match stats.pairs {
        0 => stats.route.to_string(),
        pairs => format!(
            "{pairs} pairs, {} bad, fast path {:.3}",
            stats.bad_pairs, stats.fast_path_share
        ),
    })
}

/// Checks the set, and that its statistics are as `expected`.
fn built(
    instance: &Instance<'_>,
    expected: impl Fn(LasVegasStats) -> bool,
) -> Result<(Set, Outcome)> {
    let (set, outcome) = check(Layout::LasVegas, instance)?;
    let stats = set.stats().las_vegas.context("no statistics")?;
    ensure!(expected(stats), "unexpected {stats:?}");
    let note = describe(&set);
    Ok((set, outcome.noting(note)))
}

/// The mean number of memory reads of the sampled keys that take the fast path, which must be
/// about as many as the statistics say.
fn mean_reads(set: &Set, keys: &[u64]) -> Result<f64> {
    let (inner, bits) = set.embedded();
    let reads = Vec::from_iter(
        sample(keys.len(), 10_000).map(|index| inner.fast_path_reads(bits, keys[index])),
    );
    let fast = reads.iter().flatten().count() as f64;
    let stated = set.stats().las_vegas.context("no statistics")?.fast_path_share;
    ensure!(
        (fast / reads.len() as f64 - stated).abs() < 0.015,
        "{fast} fast queries of {} at a share of {stated}",
        reads.len()
    );
    Ok(f64::from(reads.iter().flatten().sum::<u32>()) / fast)
}

/// Uniform keys. Their reads are compared with those of a million keys at the same density, whose
/// blocks are as large.
fn good_pairs(len: u64, universe: u128, least_share: f64) -> Result<Outcome> {
    let instance = Instance::uniform(len, universe);
    let (set, outcome) =
        built(&instance, |stats| stats.pairs > 0 && stats.fast_path_share >= least_share)?;
    let reads = mean_reads(&set, instance.keys())?;
    if len > 1_000_000 {
        let small = Instance::uniform(1_000_000, universe * 1_000_000 / u128::from(len));
        let set = Set::builder()
            .universe(small.universe)
            .layout(Layout::LasVegas)
            .build_sorted(small.keys())?;
        let before = mean_reads(&set, small.keys())?;
        ensure!(
            reads <= before + 0.5,
            "reads on the fast path grew from {before:.1} to {reads:.1}"
        );
    }
    let note = format!("{}, {reads:.1} reads", outcome.note);
    Ok(outcome.noting(note))
}

/// Hashes the whole universe, in bulk, and compares single queries with that.
fn bijection(instance: &Instance<'_>, route: Route) -> Result<Outcome> {
    let (set, outcome) =
        built(instance, |stats| stats.route == route && stats.pairs > stats.bad_pairs.max(1))?;
    let (inner, bits) = set.embedded();
    let mut hashes = vec![Hashed::Outside; instance.universe as usize];
    inner.hash_range(bits, 0, &mut hashes);
    let (mut taken, mut keys) = (vec![false; hashes.len()], instance.keys().iter().peekable());
    for (x, &hashed) in (0..).zip(&hashes) {
        let slot = match (hashed, keys.next_if_eq(&&x)) {
            (Hashed::Key(number), Some(_)) if number < set.len() => taken.get_mut(number as usize),
            (Hashed::NonKey(number), None) => taken.get_mut((set.len() + number) as usize),
            _ => bail!("hash({x}) is {hashed:?}"),
        };
        ensure!(
            slot.is_some_and(|slot| !std::mem::replace(slot, true)),
            "{hashed:?} is taken or too large"
        );
        ensure!(x % 37 != 0 || set.hash(x) == hashed, "hash({x}) differs from the bulk one");
    }
    Ok(outcome)
}

fn route_rows(report: &mut Report, len: u64) {
    for (universe, least_share) in [(UNIVERSE, 0.90), (2 * u128::from(len), 0.80)] {
        let name = Instance::uniform(len, universe).name;
        report.row("lem_no_bad_block", &name, || good_pairs(len, universe, least_share));
    }
    type Expected = fn(LasVegasStats) -> bool;
    let instances: [(_, _, Expected); 3] = [
        // Among a thousand pairs, chance may spoil another.
        ("one", Instance::with_runs(len, UNIVERSE, 1, 5000), |stats| {
            (1..=1 + stats.pairs / 500).contains(&stats.bad_pairs)
        }),
        ("many", Instance::with_runs(len, UNIVERSE, len / 200_000, 2500), |stats| {
            (2..stats.pairs).contains(&stats.bad_pairs)
        }),
        ("only", Instance::lopsided(len, UNIVERSE), |stats| stats.bad_pairs == stats.pairs),
    ];
    for (bad, instance, expected) in instances {
        report.row("lem_with_bad_block", &format!("{bad}: {}", instance.name), || {
            Ok(built(&instance, |stats| stats.route == Route::BadPairs && expected(stats))?.1)
        });
    }
}

pub fn rows(report: &mut Report) {
    route_rows(report, 1_000_000);
    for (instance, route) in [
        (Instance::uniform(300_000, 1_000_000), Route::GoodPairs),
        (Instance::with_runs(300_000, 1_000_000, 1, 9000), Route::BadPairs),
    ] {
        report.row("thm_medium_set bijection", &instance.name, || bijection(&instance, route));
    }
}

pub fn large_rows(report: &mut Report) {
    route_rows(report, 10_000_000);
    route_rows(report, 100_000_000);
}
