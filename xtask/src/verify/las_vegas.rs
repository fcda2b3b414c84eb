//! What the Las Vegas layout promises beyond its size: that block pairs really answer the queries.

use super::instances::Instance;
use super::report::{Outcome, Report};
use super::sets::check_with;
use super::truth::sample;
use anyhow::{Context, Result, bail, ensure};
use benches::inputs::Shape;
use succinct_dict::{Hashed, LasVegasStats, Layout, Route, Set, SetBuilder};

const UNIVERSE: u128 = 1 << 40;

/// The route, the pairs and the keys' shares, or nothing for another layout.
pub fn describe(set: &Set) -> String {
    let Some(stats) = set.stats().las_vegas else { return String::new() };
    let route = match stats.pairs {
        0 => stats.route.to_string(),
        pairs => format!("{pairs} pairs, {} bad", stats.bad_pairs),
    };
    let shares = [
        ("fast path", stats.fast_path_share),
        ("slow path", stats.slow_path_share),
        ("regions", stats.blocked_share),
        ("hashed", stats.hashed_share),
        ("trees", stats.tree_share),
    ];
    let shares = shares.into_iter().filter(|share| share.1 > 0.0);
    shares.fold(route, |text, (name, share)| format!("{text}, {name} {share:.3}"))
}

/// Blocks of 2^15 keys. A set keeps those even if it could pay for one region.
fn kept_pairs() -> SetBuilder {
    Set::builder().log_primary_keys(15)
}

/// Checks the set, and that its statistics are as `expected`.
fn built(
    options: SetBuilder,
    instance: &Instance<'_>,
    expected: impl Fn(LasVegasStats) -> bool,
) -> Result<(Set, Outcome)> {
    let (set, outcome) = check_with(options, Layout::LasVegas, instance)?;
    let stats = set.stats().las_vegas.context("no statistics")?;
    ensure!(expected(stats), "unexpected {stats:?}");
    let note = describe(&set);
    Ok((set, outcome.noting(note)))
}

/// Uniform keys, of which about as many take the fast path as the statistics say.
fn good_pairs(len: u64, universe: u128, least_share: f64) -> Result<Outcome> {
    let instance = Instance::uniform(len, universe);
    let expected = |stats: LasVegasStats| stats.pairs > 0 && stats.fast_path_share >= least_share;
    let (set, outcome) = built(Set::builder(), &instance, expected)?;
    let ((inner, bits), keys) = (set.embedded(), instance.keys());
    let is_fast = |index| inner.fast_path_reads(bits, keys[index]).is_some();
    let sampled = Vec::from_iter(sample(keys.len(), 10_000).map(is_fast));
    let fast = sampled.iter().filter(|&&is_fast| is_fast).count() as f64;
    let stated = set.stats().las_vegas.context("no statistics")?.fast_path_share;
    ensure!(
        (fast / sampled.len() as f64 - stated).abs() < 0.015,
        "{fast} fast queries of {} at a share of {stated}",
        sampled.len()
    );
    Ok(outcome)
}

/// Hashes the whole universe, in bulk, and compares single queries with that.
fn bijection(instance: &Instance<'_>, route: Route) -> Result<Outcome> {
    let (set, outcome) = built(kept_pairs(), instance, |stats| {
        stats.route == route && stats.pairs > stats.bad_pairs.max(1)
    })?;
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
            Ok(built(kept_pairs(), &instance, |stats| {
                stats.route == Route::BadPairs && expected(stats)
            })?
            .1)
        });
    }
    savings_rows(report, len);
}

/// What sets buy with their savings.
fn savings_rows(report: &mut Report, len: u64) {
    type Expected = fn(LasVegasStats) -> bool;
    let instances: [(_, Expected); 3] = [
        (Shape::Rising, |stats| stats.route == Route::Blocked),
        (Shape::HotStretch, |stats| stats.route == Route::Blocked),
        (Shape::WarmStretch, |stats| stats.bad_pairs > 0 && stats.blocked_share > 0.0),
    ];
    for (shape, expected) in instances {
        let instance = Instance::shaped(shape, len, UNIVERSE as u64);
        report.row("thm_main savings", &instance.name, || {
            Ok(built(Set::builder(), &instance, expected)?.1)
        });
    }
}

pub fn rows(report: &mut Report) {
    route_rows(report, 1_000_000);
    let instance = Instance::with_runs(200_000, UNIVERSE, 1, 2_000_000);
    report.row("lem_large_bad_block in a set", &instance.name, || {
        Ok(built(kept_pairs(), &instance, |stats| stats.hashed_share > 0.9)?.1)
    });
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
