//! Sets in the three layouts, measured as files.

use super::instances::Instance;
use super::report::{Outcome, Report};
use super::truth::{Place, expect, lg_subsets, minority, places};
use anyhow::{Result, bail, ensure};
use std::collections::BTreeSet;
use succinct_dict::{Hashed, Layout, Set, SetBuilder, Stored};

pub const LAYOUTS: [Layout; 3] = [Layout::Blocked, Layout::Exact, Layout::LasVegas];

/// The keys that are asked for. An ordered query of the Las Vegas layout takes the slow path.
pub const SAMPLES: usize = 150;

/// The bits over the optimum that a file of `layout` may take, for a set with so many keys or
/// non-keys, whichever are fewer.
pub fn claimed(layout: Layout, minority: f64, is_uniform: bool) -> f64 {
    match layout {
        Layout::Blocked => 1024.0 + minority * if is_uniform { 0.05 } else { 0.15 },
        Layout::Exact => 512.0,
        _ => 1024.0,
    }
}

/// Saves `built` and opens the file. It gives that, and the file's bits.
pub fn through_a_file<T: Stored<Bytes = Vec<u8>>>(built: T) -> Result<(T, f64)> {
    let file = built.to_bytes();
    let bits = 8.0 * file.len() as f64;
    Ok((T::from_bytes(file)?, bits))
}

/// Builds the set, checks every kind of query on its file, and measures that.
pub fn check(layout: Layout, instance: &Instance<'_>) -> Result<(Set, Outcome)> {
    check_with(Set::builder(), layout, instance)
}

/// The same with other `options`.
pub fn check_with(
    options: SetBuilder,
    layout: Layout,
    instance: &Instance<'_>,
) -> Result<(Set, Outcome)> {
    let (keys, universe) = (instance.keys(), instance.universe);
    let (set, size) =
        through_a_file(options.universe(universe).layout(layout).build_sorted(keys)?)?;
    expect(
        "shape",
        (),
        (set.layout(), set.universe(), set.len()),
        (layout, universe, keys.len() as u64),
    )?;
    set.verify()?;
    ensure!(set.iter().eq(keys.iter().copied()), "iteration gives other keys");
    check_queries(&set, keys)?;
    let claimed = claimed(layout, minority(universe, keys.len()), instance.is_uniform);
    Ok((set, Outcome::of_size(size, lg_subsets(universe, keys.len()), claimed)))
}

fn check_queries(set: &Set, keys: &[u64]) -> Result<()> {
    let places = places(keys, set.universe(), SAMPLES);
    let queries = Vec::from_iter(places.iter().map(|place| place.x));
    let mut batched = vec![false; queries.len()];
    set.contains_many(&queries, &mut batched);
    let (mut numbers, non_keys) = (BTreeSet::new(), set.universe() - keys.len() as u128);
    for (&Place { x, rank, found }, batched) in places.iter().zip(batched) {
        expect("contains", x, [set.contains(x), batched], [found; 2])?;
        expect("rank", x, set.rank(x), rank)?;
        expect(
            "select",
            x,
            if found { set.select(rank) } else { set.select_non_key(x - rank) },
            Some(x),
        )?;
        expect("successor", x, set.successor(x), keys.get(rank as usize).copied())?;
        let number = match set.hash(x) {
            Hashed::Key(number) if found && number < set.len() => number,
            Hashed::NonKey(number) if !found && u128::from(number) < non_keys => number,
            wrong => bail!("hash({x}) is {wrong:?}"),
        };
        if set.layout() != Layout::LasVegas {
            expect("hash", x, number, if found { rank } else { x - rank })?;
        }
        numbers.insert((found, number));
    }
    ensure!(numbers.len() == BTreeSet::from_iter(queries).len(), "two numbers share a hash");
    Ok(())
}

/// A row for each layout.
pub fn layout_rows(report: &mut Report, instance: &Instance<'_>) {
    for layout in LAYOUTS {
        report.row(&format!("thm_main {layout}"), &instance.name, || {
            let (set, outcome) = check(layout, instance)?;
            Ok(outcome.noting(super::las_vegas::describe(&set)))
        });
    }
}

pub fn rows(report: &mut Report) {
    const MILLION: u64 = 1_000_000;
    let instances = [
        Instance::new("empty", 0, Vec::new),
        Instance::new("empty", 1 << 64, Vec::new),
        Instance::uniform(1, 1),
        Instance::uniform(1, 1 << 64),
        Instance::new("0 and the last two", 1 << 64, || vec![0, u64::MAX - 1, u64::MAX]),
        Instance::uniform(30, 2000),
        Instance::uniform(10_000, (1 << 64) - 1),
        Instance::uniform(MILLION, 1_000_003),
        Instance::uniform(MILLION, 1_100_000),
        Instance::uniform(MILLION, 2_000_000),
        Instance::uniform(MILLION, 10_000_000),
        Instance::uniform(MILLION, 1 << 32),
        Instance::uniform(MILLION, 1 << 64),
        Instance::clustered(200_000, (1 << 40) + 1),
        Instance::lopsided(200_000, 1_000_000),
        Instance::with_runs(200_000, 1 << 32, 300, 300),
        Instance::run(MILLION, (1 << 64) - 1),
        Instance::dust(17, 64),
    ];
    instances.into_iter().for_each(|instance| layout_rows(report, &instance));
}

pub fn large_rows(report: &mut Report) {
    const LEN: u64 = 100_000_000;
    let instances = [
        Instance::uniform(LEN, 1 << 40),
        Instance::uniform(LEN, 200_000_001),
        Instance::clustered(LEN, (1 << 40) + 1),
        Instance::run(LEN, (1 << 64) - 1),
        // Its bit positions pass 2^32, and the samples include the last key.
        Instance::uniform(120_000_000, 1 << 64),
    ];
    instances.into_iter().for_each(|instance| layout_rows(report, &instance));
}
