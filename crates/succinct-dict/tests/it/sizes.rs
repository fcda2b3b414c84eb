//! Whole files against the bounds of their layouts.

use crate::wide::grouped_keys;
use crate::{LAYOUTS, rng};
use rand::RngExt;
use succinct_dict::{Key, Layout, Map, Stored, ValueCoding, WideSet};

/// lg C(U, n) term by term, for a universe so large that U − n rounds to U.
fn optimum(universe: f64, len: u64) -> f64 {
    (1..=len).map(|factor| (universe / factor as f64).log2()).sum()
}

/// `per_key` is what the default layout may add.
#[track_caller]
fn check_size<K: Key>(set: &WideSet<K>, per_key: f64) {
    let universe =
        set.universe().map_or(f64::from(set.key_bits()).exp2(), |universe| universe as f64);
    let optimum = optimum(universe, set.len());
    assert!((set.stats().optimum_bits - optimum).abs() < 0.01);
    let allowed = match set.layout() {
        Layout::Blocked => per_key * set.len() as f64 + 1024.0,
        Layout::Exact => 512.0,
        _ => 1024.0,
    };
    let redundancy = set.file_len() as f64 * 8.0 - optimum;
    assert!(redundancy <= allowed, "{set:?}: {redundancy} > {allowed}");
}

#[test]
fn random_wide_keys_keep_the_bounds_of_narrow_ones() {
    for layout in LAYOUTS {
        for len in [0, 1, 2, 1000, 150_000] {
            let mut rng = rng(len);
            let digests = (0..len).map(|_| rng.random::<[u8; 20]>());
            check_size(&WideSet::builder().layout(layout).build(digests).unwrap(), 0.05);
            // An odd universe has the longest header, and a lone collision saves the least.
            let universe = u128::MAX / 7 * 5;
            let keys = (0..len).map(|_| rng.random_range(0..universe)).chain([5, 6]);
            check_size(
                &WideSet::builder().layout(layout).universe(universe).build(keys).unwrap(),
                0.05,
            );
        }
    }
}

#[test]
fn collisions_pay_for_themselves() {
    for layout in LAYOUTS {
        for per_block in [2, 3, 1000, 50_000] {
            let keys = grouped_keys(50_000, per_block);
            check_size(&WideSet::builder().layout(layout).key_bits(128).build(keys).unwrap(), 0.0);
        }
        // Blocks of two numbers, all full: the suffixes say nothing, and still the bound holds.
        let twins =
            grouped_keys(20_000, 1).into_iter().flat_map(|key| [key >> 63 | 1, key >> 63 & !1]);
        check_size(&WideSet::builder().layout(layout).key_bits(65).build(twins).unwrap(), 0.0);
    }
}

#[test]
fn values_add_their_information_and_little_more() {
    for layout in LAYOUTS {
        for len in [0, 1, 7, 20_000] {
            for largest in [
                0,
                1,
                2,
                4,
                28,
                256,
                99_999,
                (1 << 32) - 2,
                10u64.pow(18),
                u64::MAX / 3 * 2,
                u64::MAX,
            ] {
                let mut rng = rng(largest);
                let pairs = (0..len).map(|key| {
                    (key, if key == 0 { largest } else { rng.random_range(0..=largest) })
                });
                let map = Map::builder()
                    .layout(layout)
                    .value_coding(ValueCoding::Array)
                    .build(pairs)
                    .unwrap();
                let information = len as f64 * (largest as f64 + 1.0).log2();
                let added = (map.file_len() - map.keys().file_len()) as f64 * 8.0;
                let allowed =
                    if layout == Layout::Blocked { 0.005 * len as f64 + 128.0 } else { 64.0 };
                assert!(added <= information + allowed, "{layout}, {len} up to {largest}: {added}");
                let stats = map.stats();
                assert!((stats.optimum_bits - stats.keys.optimum_bits - information).abs() < 0.01);
            }
        }
    }
}
