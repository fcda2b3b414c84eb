//! Maps, measured as files.

use super::instances::{Instance, short};
use super::report::{Outcome, Report};
use super::sequences::{alphabet_allowance, heavy_tailed};
use super::sets::{LAYOUTS, SAMPLES, claimed, through_a_file};
use super::truth::{Place, expect, lg_orders, lg_subsets, minority, places};
use anyhow::{Result, ensure};
use benches::inputs::{generator, skewed_symbols};
use rand::RngExt;
use succinct_dict::{Layout, Map, Set, Stored};

/// Builds the map, checks its file, and returns that file's bits.
fn check(
    layout: Layout,
    instance: &Instance<'_>,
    values: &[u64],
    value_range: u128,
) -> Result<f64> {
    let keys = instance.keys();
    let pairs = || keys.iter().copied().zip(values.iter().copied());
    let options =
        Map::builder().universe(instance.universe).layout(layout).value_range(value_range);
    let (map, size) = through_a_file(options.build(pairs())?)?;
    map.verify()?;
    ensure!(map.iter().eq(pairs()), "iteration gives other pairs");
    for Place { x, rank, found } in places(keys, instance.universe, 10 * SAMPLES) {
        expect("get", x, map.get(x), found.then(|| values[rank as usize]))?;
    }
    Ok(size)
}

/// The whole file's bound, and that the values add little to the file of the keys alone.
pub fn against_optimum(
    layout: Layout,
    instance: &Instance<'_>,
    values: &[u64],
    value_range: u128,
) -> Result<Outcome> {
    let (size, len) = (check(layout, instance, values, value_range)?, values.len());
    let set =
        Set::builder().universe(instance.universe).layout(layout).build_sorted(instance.keys())?;
    let value_bits = len as f64 * (value_range as f64).log2();
    let added = size - 8.0 * set.file_len() as f64 - value_bits;
    // σ itself is stored. As docs/limits.md says, more than 32 significant bits of it cost extra.
    let long_range = value_range >> value_range.trailing_zeros() > u32::MAX.into();
    let fixed = if long_range { 96.0 } else { 64.0 };
    let may_add = fixed + if layout == Layout::Blocked { 0.005 * len as f64 } else { 0.0 };
    ensure!(added <= may_add, "the values take {added:.0} bits more than n lg σ");
    let claimed = claimed(layout, minority(instance.universe, len), instance.is_uniform) + may_add;
    let outcome = Outcome::of_size(size, lg_subsets(instance.universe, len) + value_bits, claimed);
    Ok(outcome.noting(format!("values {added:+.0}")))
}

/// The default layout against the optimum that knows how often each value occurs.
pub fn against_entropy(
    instance: &Instance<'_>,
    values: &[u64],
    value_range: u128,
) -> Result<Outcome> {
    let size = check(Layout::Blocked, instance, values, value_range)?;
    let (value_bits, distinct) = lg_orders(values);
    let optimum = lg_subsets(instance.universe, values.len()) + value_bits;
    let for_alphabet = alphabet_allowance(&Set::from_iter(values.iter().copied())) + 1024.0;
    let claimed = 0.02 * optimum + (0.01 * value_bits + for_alphabet).min(512.0 * distinct);
    Ok(Outcome::of_size(size, optimum, claimed))
}

fn layout_rows(report: &mut Report, instance: &Instance<'_>, value_range: u128) {
    for layout in LAYOUTS {
        let name = format!("{}, σ={}", instance.name, short(value_range));
        report.row(&format!("thm_main_informal {layout}"), &name, || {
            let mut rng = generator(1);
            let values = Vec::from_iter(
                instance.keys().iter().map(|_| rng.random_range(0..value_range) as u64),
            );
            against_optimum(layout, instance, &values, value_range)
        });
    }
}

pub fn rows(report: &mut Report) {
    for (instance, value_range) in [
        (Instance::new("empty", 1000, Vec::new), 1),
        (Instance::uniform(300_000, 1 << 32), 3),
        (Instance::uniform(200_000, 220_000), 1000),
        (Instance::clustered(100_000, (1 << 40) + 1), (1 << 32) - 1),
        (Instance::run(100_000, (1 << 64) - 1), (1 << 64) - 1),
    ] {
        layout_rows(report, &instance, value_range);
    }
    let instance = Instance::uniform(300_000, 1 << 32);
    report.row("map at its entropy", &format!("{}, skewed", instance.name), || {
        against_entropy(
            &instance,
            &Vec::from_iter(skewed_symbols(300_000, 1).into_iter().map(u64::from)),
            3,
        )
    });
    report.row("map at its entropy", &format!("{}, Zipf, σ=2^16", instance.name), || {
        let values = heavy_tailed(300_000, 16).into_iter().map(u64::from);
        against_entropy(&instance, &Vec::from_iter(values), 1 << 16)
    });
}

pub fn large_rows(report: &mut Report) {
    layout_rows(report, &Instance::uniform(100_000_000, 1 << 40), 3);
}
