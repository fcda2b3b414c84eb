//! Keys of more than 64 bits, measured as files (`sec_general`).

use super::report::{Outcome, Report};
use super::sets::{LAYOUTS, SAMPLES, claimed, through_a_file};
use super::truth::{expect, lg_choices, sample};
use anyhow::{Result, ensure};
use benches::inputs::generator;
use rand::RngExt;
use std::cell::LazyCell;
use std::collections::BTreeSet;
use succinct_dict::{Field, Key, Layout, WideSet};

const LEN: usize = 200_000;

/// `others` are as many numbers near the `keys`, in any order. Both fill all bits of their type.
fn check<K: Key>(layout: Layout, keys: &[K], others: &[K], is_uniform: bool) -> Result<Outcome> {
    let key_bits = 8 * size_of::<K>() as u32;
    let options = WideSet::<K>::builder().key_bits(key_bits).layout(layout);
    let (set, size) = through_a_file(options.build(keys.iter().cloned())?)?;
    set.verify()?;
    ensure!(set.iter().eq(keys.iter().cloned()), "iteration gives other keys");
    let mut numbers = BTreeSet::new();
    for index in BTreeSet::from_iter(sample(keys.len(), 10 * SAMPLES)) {
        let (key, other) = (&keys[index], &others[index]);
        let number = set.key_number(Field::borrowed(key)).filter(|&number| number < set.len());
        ensure!(
            number.is_some_and(|number| numbers.insert(number)),
            "{key:?} has no number of its own"
        );
        expect(
            "contains",
            other,
            set.contains(Field::borrowed(other)),
            keys.binary_search(other).is_ok(),
        )?;
    }
    let optimum = lg_choices(f64::from(key_bits).exp2(), keys.len() as u64);
    Ok(Outcome::of_size(size, optimum, claimed(layout, keys.len() as f64, is_uniform)))
}

/// A row for each layout. `key` makes a key from its index, and `beside` changes its last bit.
fn layout_rows<K: Key>(
    report: &mut Report,
    what: &str,
    key: impl FnMut(usize) -> K,
    beside: fn(K) -> K,
) {
    let keys = LazyCell::new(|| Vec::from_iter(BTreeSet::from_iter((0..LEN).map(key))));
    let name = format!("{what} n={LEN}, U=2^{}", 8 * size_of::<K>());
    for layout in LAYOUTS {
        report.row(&format!("sec_general {layout}"), &name, || {
            let others = Vec::from_iter(keys.iter().cloned().map(beside));
            check(layout, &keys, &others, what == "uniform")
        });
    }
}

pub fn rows(report: &mut Report) {
    let mut rng = generator(1);
    let beside: fn(u128) -> u128 = |key| key ^ 1;
    layout_rows(report, "uniform", |_| rng.random(), beside);
    layout_rows(
        report,
        "uniform",
        |_| rng.random::<[u8; 20]>(),
        |mut key| {
            key[19] ^= 1;
            key
        },
    );
    layout_rows(report, "one prefix", |_| 77 << 64 | u128::from(rng.random::<u64>()), beside);
    let prefix = |index: usize| u128::from(generator(index as u64 / 2).random::<u64>()) << 64;
    layout_rows(
        report,
        "colliding pairs",
        |index| prefix(index) | u128::from(rng.random::<u64>()),
        beside,
    );
}
