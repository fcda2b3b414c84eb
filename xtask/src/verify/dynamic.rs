//! Insertions and deletions, through a buffer of n^(1 − ε) changes and global rebuilding.

use super::instances::Instance;
use super::report::{Outcome, Report};
use super::sets::{LAYOUTS, claimed};
use super::truth::{expect, lg_subsets};
use anyhow::{Result, ensure};
use benches::inputs::generator;
use rand::RngExt;
use std::collections::BTreeMap;
use succinct_dict::{Dynamic, DynamicStats, Layout, Map, Set};

const VALUE_RANGE: u64 = 3;

/// A history fills the buffer this many times.
const FILLINGS: u64 = 6;

/// The most slots that the hash table has for each change that it may hold. It is at most 7/8 full,
/// its size is a power of two, and removals can double that once.
const SLOTS_PER_CHANGE: f64 = 4.0 * 8.0 / 7.0;

/// Inserts and removes random keys in turn. `change` does that to the wrapper, and returns the
/// value that the key had and the wrapper's state. Gives the pairs at the end, and the state in
/// which the wrapper was largest.
fn history(
    instance: &Instance<'_>,
    limit: u64,
    value_of: impl Fn(u64) -> u64,
    mut change: impl FnMut(u64, bool) -> Result<(Option<u64>, DynamicStats)>,
) -> Result<(BTreeMap<u64, u64>, DynamicStats)> {
    let mut truth = BTreeMap::from_iter(instance.keys().iter().map(|&key| (key, value_of(key))));
    let (mut rng, mut states) = (generator(limit), Vec::new());
    for step in 0..FILLINGS * limit {
        let (x, inserts) = (rng.random_range(0..instance.universe) as u64, step % 2 == 0);
        let key = if inserts { x } else { truth.range(x..).next().map_or(x, |(&key, _)| key) };
        let expected = if inserts { truth.insert(key, value_of(key)) } else { truth.remove(&key) };
        let (previous, stats) = change(key, inserts)?;
        expect(if inserts { "insert" } else { "remove" }, key, previous, expected)?;
        ensure!(stats.buffered <= limit + 1, "the buffer holds {} changes", stats.buffered);
        states.push(stats);
    }
    let rebuilds = states.last().map_or(0, |stats| stats.rebuilds);
    ensure!((1..=FILLINGS).contains(&rebuilds), "{FILLINGS} fillings made {rebuilds} rebuilds");
    let largest = states.into_iter().max_by_key(|stats| stats.frozen_bits + stats.buffer_bits);
    Ok((truth, largest.ok_or_else(|| anyhow::anyhow!("nothing was changed"))?))
}

/// The static bound, and for each change its slots and the bits of a key that has gone.
fn outcome(
    (layout, instance, limit): (Layout, &Instance<'_>, u64),
    stats: DynamicStats,
    value_bits: f64,
    slot_bits: f64,
) -> Outcome {
    let len = stats.len as f64;
    let optimum = lg_subsets(instance.universe, stats.len as usize) + len * value_bits;
    let per_change = SLOTS_PER_CHANGE * slot_bits + (instance.universe as f64).log2() + value_bits;
    let frozen =
        claimed(layout, len, true) + if layout == Layout::Blocked { 0.005 * len } else { 0.0 };
    let size = (stats.frozen_bits + stats.buffer_bits) as f64;
    Outcome::of_size(size, optimum, frozen + limit as f64 * per_change)
        .noting(format!("a rebuild every {limit} changes"))
}

fn set_row(layout: Layout, instance: &Instance<'_>, share: f64) -> Result<Outcome> {
    let start =
        Set::builder().universe(instance.universe).layout(layout).build_sorted(instance.keys())?;
    let mut set = Dynamic::new(start).buffer_share(share);
    let limit = set.stats().buffer_limit;
    let (truth, stats) = history(
        instance,
        limit,
        |_| 0,
        |key, inserts| {
            let was_there = if inserts { !set.insert(key)? } else { set.remove(key)? };
            expect("contains", key, set.contains(key), inserts)?;
            Ok((was_there.then_some(0), set.stats()))
        },
    )?;
    ensure!(set.iter().eq(truth.keys().copied()), "iteration gives other keys");
    ensure!(set.freeze()?.iter().eq(truth.into_keys()), "the frozen set has other keys");
    // A key, and the table's byte.
    Ok(outcome((layout, instance, limit), stats, 0.0, 72.0))
}

fn map_row(layout: Layout, instance: &Instance<'_>, share: f64) -> Result<Outcome> {
    let value_of = |key| key % VALUE_RANGE;
    let pairs = instance.keys().iter().map(|&key| (key, value_of(key)));
    let start = Map::builder().universe(instance.universe).layout(layout).build(pairs)?;
    let mut map = Dynamic::new(start).buffer_share(share);
    let limit = map.stats().buffer_limit;
    let (truth, stats) = history(instance, limit, value_of, |key, inserts| {
        let previous = if inserts { map.insert(key, value_of(key))? } else { map.remove(key)? };
        expect("get", key, map.get(key), inserts.then(|| value_of(key)))?;
        Ok((previous, map.stats()))
    })?;
    ensure!(map.iter().eq(truth.clone()), "iteration gives other pairs");
    ensure!(map.freeze()?.iter().eq(truth), "the frozen map has other pairs");
    // A key, an optional value, and the table's byte.
    Ok(outcome((layout, instance, limit), stats, (VALUE_RANGE as f64).log2(), 200.0))
}

pub fn rows(report: &mut Report) {
    const LEN: u64 = 300_000;
    let instance = Instance::uniform(LEN, 1 << 32);
    for (layout, epsilon) in
        LAYOUTS.into_iter().map(|layout| (layout, 0.5)).chain([(Layout::Blocked, 0.3)])
    {
        let (statement, share) =
            (format!("sec_disc changes {layout}"), (LEN as f64).powf(-epsilon));
        let name = format!("{}, ε={epsilon}", instance.name);
        report.row(&statement, &name, || set_row(layout, &instance, share));
        report.row(&statement, &format!("{name}, σ={VALUE_RANGE}"), || {
            map_row(layout, &instance, share)
        });
    }
}
