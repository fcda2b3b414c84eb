//! Values stored as a sequence.

use crate::model::{check_map, reopened};
use crate::{LAYOUTS, rng};
use rand::RngExt;
use std::collections::BTreeMap;
use succinct_dict::{Layout, Map, MapBuilder, Set, Stored, UpdateError, ValueCoding, WideMap};

/// Value v has probability 2^−(v + 1), before it is multiplied by `step`.
fn geometric(len: u64, step: u64) -> BTreeMap<u64, u64> {
    let mut rng = rng(len);
    (0..len)
        .map(|index| {
            (
                index * 9 + rng.random_range(0..9),
                step * u64::from(rng.random::<u32>().trailing_zeros()),
            )
        })
        .collect()
}

fn coding_of(builder: MapBuilder, pairs: impl IntoIterator<Item = (u64, u64)>) -> ValueCoding {
    builder.build(Vec::from_iter(pairs)).unwrap().stats().value_coding
}

#[test]
fn skewed_values_take_their_entropy() {
    for step in [1, 100_000] {
        let truth = geometric(50_000, step);
        let map = reopened(&Map::builder().build(truth.clone()).unwrap());
        check_map(&map, &truth, &[1, 2, 3, u64::MAX]);

        check_size(&map, &truth);
    }
}

/// Checks that the file is within 2% of the keys' optimum and the values' entropy, with 32 bits for
/// each distinct value, and those values as a set.
fn check_size(map: &Map, truth: &BTreeMap<u64, u64>) {
    let mut counts = BTreeMap::<u64, f64>::new();
    truth.values().for_each(|&value| *counts.entry(value).or_default() += 1.0);
    let len = truth.len() as f64;
    let entropy: f64 = counts.values().map(|count| count * (len / count).log2()).sum();
    let alphabet = Set::from_iter(counts.keys().copied()).stats().optimum_bits;
    let allowed = 1.02 * (map.stats().keys.optimum_bits + entropy) + 32.0 * counts.len() as f64;
    assert!(map.file_len() as f64 * 8.0 <= allowed + alphabet + 1024.0, "{:?}", map.stats());
}

#[test]
fn many_distinct_values_pay_no_node_each() {
    let mut rng = rng(3);
    for is_skewed in [false, true] {
        let mut truth = geometric(30_000, 1);
        for value in truth.values_mut() {
            let shift = if is_skewed { rng.random_range(0..12) } else { 0 };
            *value = (rng.random_range(0..3000u32) >> shift).wrapping_mul(0x9e37_79b9).into();
        }
        let map = reopened(&Map::builder().build(truth.clone()).unwrap());
        check_map(&map, &truth, &[1, 2, 3]);
        check_size(&map, &truth);
    }
}

#[test]
fn values_in_short_runs_take_less_than_their_entropy() {
    let values = geometric(8000, 1).into_values().zip(0..).map(|(rank, run)| rank + run / 500);
    let truth: BTreeMap<u64, u64> = (0..).zip(values.flat_map(|value| [value; 4])).collect();
    let map = reopened(&Map::builder().build(truth.clone()).unwrap());
    check_map(&map, &truth, &[u64::MAX]);
    assert!(map.stats().value_bits < 2 * map.len(), "{:?}", map.stats());
}

#[test]
fn a_sequence_is_chosen_only_when_it_clearly_pays() {
    let mut rng = rng(1);
    assert_eq!(coding_of(Map::builder(), geometric(5000, 1)), ValueCoding::Sequence);
    assert_eq!(
        coding_of(Map::builder(), (0..50_000).map(|key| (key, key / 12_500))),
        ValueCoding::Sequence
    );
    assert_eq!(coding_of(Map::builder(), geometric(100, 1)), ValueCoding::Array);
    assert_eq!(coding_of(Map::builder(), geometric(5000, 1 << 40)), ValueCoding::Array);
    assert_eq!(
        coding_of(Map::builder().layout(Layout::Exact), geometric(5000, 1)),
        ValueCoding::Array
    );
    assert_eq!(
        coding_of(Map::builder().value_coding(ValueCoding::Array), geometric(5000, 1)),
        ValueCoding::Array
    );
    for range in [1, 3, 1000, 1 << 32] {
        let uniform = (0..20_000).map(|key| (key, rng.random_range(0..range)));
        assert_eq!(coding_of(Map::builder(), uniform), ValueCoding::Array);
    }
}

#[test]
fn a_sequence_can_be_asked_for_in_every_layout() {
    for layout in LAYOUTS {
        let builder = Map::builder().layout(layout).value_coding(ValueCoding::Sequence);
        for len in [0, 1, 2000] {
            let truth = geometric(len, 1);
            let mut map = reopened(&builder.build(truth.clone()).unwrap());
            check_map(&map, &truth, &[1, 2, 3]);
            assert!(
                truth.keys().take(1).all(|&key| map.set(key, 0) == Err(UpdateError::Compressed))
            );
        }
        let message = builder.build([(1, 1 << 32)]).unwrap_err().to_string();
        assert_eq!(
            message,
            "value 4294967296 is too large for a sequence, whose symbols have 32 bits"
        );
    }
}

#[test]
fn ranges_that_start_among_colliding_keys_read_the_right_values() {
    let keys = crate::wide::grouped_keys(3000, 7);
    let truth: BTreeMap<u128, u64> =
        keys.into_iter().zip(geometric(3000, 1).into_values()).collect();
    let map = WideMap::builder().value_coding(ValueCoding::Sequence).build(truth.clone()).unwrap();
    check_map(&map, &truth, &[]);
    for &key in truth.keys().take(30) {
        assert_eq!(
            map.range(key + 1..).next(),
            truth.range(key + 1..).next().map(|(&key, &value)| (key, value))
        );
    }
}
