//! Random histories of insertions and removals, against `BTreeMap` and `BTreeSet`.

use crate::model::{check_map, check_set, reopened};
use crate::wide::grouped_keys;
use crate::{LAYOUTS, rng};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use std::collections::{BTreeMap, BTreeSet};
use succinct_dict::{
    BuildError, Dynamic, Key, Layout, Map, Set, Stored, Value, ValueCoding, WideMap, WideSet,
};

const STEPS: usize = 2400;

/// Whether step number `step` inserts. A history grows, shrinks to almost nothing, and grows again.
fn inserts(rng: &mut Random, step: usize) -> bool {
    rng.random_bool([0.8, 0.02, 0.6][3 * step / STEPS])
}

fn follow_map<K: Key, V: Value>(
    start: WideMap<K, V>,
    mut truth: BTreeMap<K, V>,
    keys: &[K],
    value: impl Fn(&mut Random) -> V,
) -> WideMap<K, V> {
    let (layout, rng) = (start.layout(), &mut rng(truth.len() as u64));
    let mut map = Dynamic::new(start);
    for step in 0..STEPS {
        let [key, other] = [0; 2].map(|_| &keys[rng.random_range(0..keys.len())]);
        if inserts(rng, step) {
            let value = value(rng);
            assert_eq!(
                map.insert(key.clone(), value.clone()),
                Ok(truth.insert(key.clone(), value))
            );
        } else {
            assert_eq!(map.remove(key.borrowed()), Ok(truth.remove(key)));
        }
        for key in [key, other] {
            assert_eq!(map.get(key.borrowed()), truth.get(key).map(V::borrowed));
            assert_eq!(map.contains_key(key.borrowed()), truth.contains_key(key));
        }
        let stats = map.stats();
        assert!(stats.len == truth.len() as u64 && stats.buffered <= stats.buffer_limit);
        if step % 150 == 0 {
            let pairs = || truth.iter().map(|(key, value)| (key.clone(), value.borrowed()));
            assert!(map.iter().eq(pairs()));
            assert!(map.range(key..other).eq(pairs().filter(|(at, _)| (key..other).contains(&at))));
        }
    }
    assert!(map.stats().rebuilds >= 5, "{:?}", map.stats());
    let frozen = reopened(&map.freeze().unwrap());
    assert_eq!(frozen.layout(), layout);
    check_map(&frozen, &truth, keys);
    frozen
}

#[test]
fn random_histories_agree_with_a_btree_map() {
    let keys = Vec::from_iter((0..400u64).map(|index| index.pow(7)).chain([u64::MAX]));
    let first = BTreeMap::from_iter(keys[..200].iter().map(|&key| (key, key % 2)));
    for layout in LAYOUTS {
        for coding in [ValueCoding::Array, ValueCoding::Sequence] {
            let start = Map::builder().layout(layout).value_coding(coding).build(first.clone());
            let end =
                follow_map(start.unwrap(), first.clone(), &keys, |rng| rng.random_range(0..5));
            assert_eq!(end.stats().value_coding, coding);
        }
    }
    let start = Map::builder().value_coding(ValueCoding::Sequence).build(first.clone()).unwrap();
    follow_map(start, first, &keys, |rng| rng.random::<u64>() >> rng.random_range(0..64));

    let wide = Vec::from_iter(grouped_keys(150, 1).into_iter().chain([0, 1 << 64, u128::MAX]));
    follow_map(WideMap::default(), BTreeMap::new(), &wide, |rng| rng.random::<[u8; 3]>());
    let strings = Vec::from_iter(wide.iter().map(|key| key.to_be_bytes().to_vec()));
    follow_map(WideMap::default(), BTreeMap::new(), &strings, |rng| vec![rng.random(); 9]);
}

#[test]
fn random_histories_agree_with_a_btree_set() {
    let keys = Vec::from_iter(grouped_keys(150, 2));
    for (seed, layout) in (0..).zip(LAYOUTS) {
        let rng = &mut rng(seed);
        let mut wide = Dynamic::new(WideSet::<u128>::builder().layout(layout).build([]).unwrap());
        let mut narrow = Dynamic::new(Set::builder().layout(layout).build([]).unwrap());
        let mut truth = BTreeSet::new();
        for step in 0..STEPS {
            let [index, other] = [0; 2].map(|_| rng.random_range(0..keys.len()));
            let (found, expected) = match inserts(rng, step) {
                true => {
                    ([wide.insert(keys[index]), narrow.insert(index as u64)], truth.insert(index))
                }
                false => {
                    ([wide.remove(keys[index]), narrow.remove(index as u64)], truth.remove(&index))
                }
            };
            assert_eq!(found, [Ok(expected), Ok(expected)]);
            assert_eq!(
                [wide.contains(keys[other]), narrow.contains(other as u64)],
                [truth.contains(&other); 2]
            );
            assert_eq!([wide.len(), narrow.len()], [truth.len() as u64; 2]);
            if step % 150 == 0 {
                assert!(wide.iter().eq(truth.iter().map(|&index| keys[index])));
                assert!(
                    narrow
                        .range(other as u64..)
                        .eq(truth.range(other..).map(|&index| index as u64))
                );
            }
        }
        assert!(narrow.stats().rebuilds >= 5 && wide.stats().rebuilds >= 5);
        let narrow = narrow.freeze().unwrap();
        let again = Set::builder().layout(layout).universe(narrow.universe());
        assert_eq!(
            narrow.to_bytes(),
            again.build(truth.iter().map(|&key| key as u64)).unwrap().to_bytes()
        );
        check_set(
            &wide.freeze().unwrap(),
            &truth.iter().map(|&index| keys[index]).collect(),
            &keys,
        );
    }
}

#[test]
fn the_share_sets_how_often_all_is_rebuilt() {
    let start = Set::from_iter((0..10_000).map(|index| index * index));
    for (share, limit) in [(0.1, 1000), (0.02, 200), (0.0, 64), (-1.0, 64), (f64::NAN, 64)] {
        let mut set = Dynamic::new(start.clone()).buffer_share(share);
        (0..limit).for_each(|index| assert_eq!(set.remove(index * index), Ok(true)));
        assert_eq!((set.stats().buffered, set.stats().rebuilds), (limit, 0));
        assert_eq!(set.insert(2), Ok(true));
        assert_eq!((set.stats().buffered, set.stats().rebuilds), (1, 1));
    }
}

#[test]
fn a_huge_run_takes_changes_without_being_spelled_out() {
    let mut set = Dynamic::new(Set::builder().build_ranges([1..=u64::MAX]).unwrap());
    assert_eq!(set.insert(0), Err(BuildError::EveryNumber.into()));
    (1..=200).for_each(|index| assert_eq!(set.remove(index << 50), Ok(true)));
    assert_eq!((set.stats().rebuilds, set.len()), (3, u64::MAX - 200));
    assert_eq!(set.freeze().unwrap().runs().count(), 201);

    let full = Set::builder().layout(Layout::Exact).build_ranges([0..=1 << 50]).unwrap();
    let mut set = Dynamic::new(full);
    assert!(set.remove(5) == Ok(true) && set.rebuild().is_err() && !set.contains(5));
}

#[test]
fn a_refused_insertion_says_why_and_changes_nothing() {
    let mut states = Dynamic::new(Map::builder().labels(["off", "on"]).build([(1, 0)]).unwrap());
    states.insert(2, 1).unwrap();
    assert_eq!(
        states.insert(3, 2).unwrap_err().to_string(),
        "value 2 of key 3 at position 1 is not below the value range 2"
    );
    let states = states.freeze().unwrap();
    assert_eq!((states.len(), states.get_label(2)), (2, Some("on")));

    let mut strings = Dynamic::<WideMap<Vec<u8>, Vec<u8>>>::default();
    assert!(strings.insert(vec![0; 1 << 16], vec![]).is_err());
    strings.insert(vec![1, 2], vec![3]).unwrap();
    for (key, value) in [(vec![1], vec![3]), (vec![1, 2], vec![])] {
        assert!(strings.insert(key, value).unwrap_err().to_string().contains("bytes long"));
    }
    assert_eq!((strings.remove(&[1]), strings.get(&[1, 2])), (Ok(None), Some(&[3][..])));
    let mut set = Dynamic::new(WideSet::from_iter([vec![7]]));
    assert!(set.insert(vec![7, 7]).is_err() && set.len() == 1);
}
