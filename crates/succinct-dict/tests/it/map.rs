//! Maps from `u64`, with numbers, labels and byte strings as values.

use crate::model::{check_map, reopened};
use crate::{LAYOUTS, check_property, rng};
use rand::RngExt;
use std::collections::BTreeMap;
use succinct_dict::{Map, Set, Stored, WideMap};

fn random_pairs(len: usize, universe: u64, largest: u64) -> BTreeMap<u64, u64> {
    let mut rng = rng(universe ^ largest);
    (0..len).map(|_| (rng.random_range(0..universe), rng.random_range(0..=largest))).collect()
}

#[test]
fn every_value_range_and_density_gives_the_values_back() {
    let others: Vec<u64> = (0..200).chain([1 << 40, u64::MAX]).collect();
    for layout in LAYOUTS {
        for largest in [0, 1, 2, 28, 255, 999, (1 << 32) + 4, 10u64.pow(18), u64::MAX] {
            for universe in [500, 20_000, 1 << 40] {
                let truth = random_pairs(1000, universe, largest);
                let map =
                    Map::builder().layout(layout).build(truth.clone().into_iter().rev()).unwrap();
                assert_eq!(map.layout(), layout);
                check_map(&reopened(&map), &truth, &others);
            }
        }
    }
}

#[test]
fn any_pairs_agree_with_a_btree_map() {
    check_property(
        (|truth: BTreeMap<u64, u64>, others: Vec<u64>| {
            for layout in LAYOUTS {
                check_map(
                    &Map::builder().layout(layout).build(truth.clone()).unwrap(),
                    &truth,
                    &others,
                );
            }
        }) as fn(_, _),
    );
}

#[test]
fn a_stream_gives_the_same_file() {
    let truth = random_pairs(5000, 1 << 30, 1000);
    for layout in LAYOUTS {
        let builder = Map::builder().layout(layout);
        let mut stream = builder.stream();
        for (&key, &value) in truth.iter().flat_map(|pair| [pair, pair]) {
            stream.push(key, value).unwrap();
        }
        assert_eq!(
            stream.finish().unwrap().to_bytes(),
            builder.build(truth.clone()).unwrap().to_bytes()
        );
    }
}

#[test]
fn the_keys_are_a_set_with_the_same_options() {
    let truth = random_pairs(5000, 1 << 30, 2);
    for layout in LAYOUTS {
        let map = Map::builder()
            .layout(layout)
            .universe(1 << 31)
            .cell_keys(20)
            .seed(5)
            .build(truth.clone());
        let set = Set::builder()
            .layout(layout)
            .universe(1 << 31)
            .cell_keys(20)
            .seed(5)
            .build(truth.keys().copied());
        let (map, set) = (map.unwrap(), set.unwrap());
        assert_eq!(map.keys().to_bytes(), set.to_bytes());
        assert_eq!(map.keys().as_set().rank(1 << 29), truth.range(..1 << 29).count() as u64);
    }
}

#[test]
fn the_default_ranges_are_just_large_enough() {
    let range = |largest| Map::builder().build([(9, largest)]).unwrap().value_range();
    assert_eq!([0, 2, u32::MAX.into(), u64::MAX - 1].map(range), [1, 3, 1 << 32, 1 << 64]);
    assert_eq!(range(1 << 40), (1 << 40) + (1 << 9));
    let exact = Map::builder().value_range((1 << 63) + 1).build([(9, 0)]).unwrap();
    assert_eq!(
        (exact.value_range(), exact.universe(), exact.key_bits()),
        ((1 << 63) + 1, Some(10), 4)
    );
    assert_eq!((Map::default().value_range(), Map::default().universe()), (0, Some(0)));
}

#[test]
fn labels_come_back_exactly() {
    let long = "x".repeat(100_000);
    let tables: [&[&str]; 5] = [
        &["DE", "FR", "??"],
        &["007", "", " a,\"b\"\n", "Ünïcödé", "\0"],
        &[""],
        &["", ""],
        &[&long, "y"],
    ];
    for (layout, table) in
        LAYOUTS.into_iter().flat_map(|layout| tables.map(|table| (layout, table)))
    {
        let truth = random_pairs(300, 1 << 20, table.len() as u64 - 1);
        let built =
            Map::builder().layout(layout).labels(table.iter().copied()).build(truth.clone());
        let map = reopened(&built.unwrap());
        check_map(&map, &truth, &[]);
        assert!(
            truth.iter().all(|(&key, &value)| map.get_label(key) == Some(table[value as usize]))
        );
        let labels = map.labels().unwrap();
        assert!(labels.iter().eq(table.iter().copied()));
        assert_eq!((labels.get(labels.len()), map.get_label(1 << 20)), (None, None));
        assert_eq!(map.value_range(), table.len() as u128);
    }
    assert!(
        reopened(&Map::builder().labels([""; 0]).build([]).unwrap()).labels().unwrap().is_empty()
    );
    assert_eq!(Map::from_iter([(1, 0)]).get_label(1), None);
}

#[test]
fn equally_long_labels_cost_only_their_text() {
    let codes = (0..200).map(|code| format!("{code:03}"));
    let bits = Map::builder().labels(codes).build([(1, 7)]).unwrap().stats().label_bits;
    assert!((200 * 24..200 * 24 + 32).contains(&bits), "{bits}");
}

#[test]
fn byte_strings_of_every_length_are_values() {
    let mut rng = rng(3);
    for layout in LAYOUTS {
        for len in [0, 1, 7, 8, 9, 20, 300] {
            let mut pair =
                || (rng.random_range(0..1 << 20), (0..len).map(|_| rng.random()).collect());
            let truth: BTreeMap<u64, Vec<u8>> = (0..300).map(|_| pair()).collect();
            let map = WideMap::builder().layout(layout).build(truth.clone()).unwrap();
            check_map(&reopened(&map), &truth, &[0, 1, u64::MAX]);
            assert_eq!(map.stats().value_bits, map.len() * 8 * len);
        }
    }
}

#[test]
fn batches_stop_at_the_shorter_slice() {
    let map = Map::from_iter([(1, 5), (2, 6)]);
    let mut values = [Some(9); 3];
    map.get_many(&[2, 3], &mut values);
    assert_eq!(values, [Some(6), None, Some(9)]);
    map.get_many(&[1; 1000], &mut values[..1]);
    assert_eq!(values, [Some(5), None, Some(9)]);
}

#[test]
fn equality_and_collecting_follow_std() {
    let map = Map::from_iter([(8, 1), (3, 0), (8, 2)]);
    assert_eq!(Vec::from_iter(&map), [(3, 0), (8, 2)]);
    for layout in LAYOUTS {
        assert_eq!(map, Map::builder().layout(layout).value_range(9).build(&map).unwrap());
    }
    assert_ne!(map, Map::from_iter([(3, 0), (8, 1)]));
    assert_ne!(map, Map::builder().universe(10).build(&map).unwrap());
    assert_ne!(map, Map::builder().labels(["a", "b", "c"]).build(&map).unwrap());
}
