//! Inputs that have tripped other libraries, in every layout and kind, saved and opened again.

use crate::model::{check_map, check_narrow_set, check_sequence, check_set, near, reopened};
use crate::{LAYOUTS, rng};
use rand::RngExt;
use std::collections::{BTreeMap, BTreeSet};
use succinct_dict::{Hashed, Layout, Map, Sequence, Set, Stored, WideHashed, WideMap, WideSet};

/// Checks the ascending `keys` as a set and a map, and as the leading and the last bits of wide keys.
fn check_every_kind(layout: Layout, universe: u128, keys: &[u64], others: &[u64]) {
    let set = Set::builder().layout(layout).universe(universe).build(keys.iter().copied()).unwrap();
    check_narrow_set(&reopened(&set), universe, keys);
    let pairs: BTreeMap<u64, u64> = keys.iter().map(|&key| (key, key % 3)).collect();
    let map = Map::builder().layout(layout).universe(universe).build(pairs.clone()).unwrap();
    check_map(&reopened(&map), &pairs, others);

    for shift in [0, 64] {
        let wide: BTreeSet<u128> = keys.iter().map(|&key| u128::from(key) << shift).collect();
        let set = WideSet::builder().layout(layout).key_bits(128).build(wide.clone()).unwrap();
        check_set(&reopened(&set), &wide, &near(wide.first().into_iter().chain(wide.last())));
    }
}

#[test]
fn empty_full_and_single() {
    let others = [0, 1, 63, u64::MAX];
    for layout in LAYOUTS {
        for universe in [0, 1, 1 << 64] {
            check_every_kind(layout, universe, &[], &others);
        }
        for universe in [1, 2, 1000] {
            check_every_kind(layout, universe.into(), &Vec::from_iter(0..universe), &others);
            check_every_kind(layout, universe.into(), &[universe - 1], &others);
        }
        let no_strings = WideMap::<Vec<u8>, Vec<u8>>::builder().layout(layout).build([]).unwrap();
        check_map(&reopened(&no_strings), &BTreeMap::new(), &[vec![], vec![1; 20]]);
        check_sequence(&reopened(&Sequence::builder().layout(layout).build([]).unwrap()), &[]);

        let one_value = BTreeMap::from([(3, 0), (9, 0)]);
        let map = reopened(
            &Map::builder().layout(layout).value_range(1).build(one_value.clone()).unwrap(),
        );
        check_map(&map, &one_value, &others);
        assert_eq!(map.stats().value_bits, 0);
    }
}

#[test]
fn the_ends_of_the_universe() {
    for layout in LAYOUTS {
        check_every_kind(layout, 1 << 64, &[0, u64::MAX - 1, u64::MAX], &[1, u64::MAX - 2]);
        let widest = BTreeSet::from([0, u128::MAX - 1, u128::MAX]);
        check_set(
            &WideSet::builder().layout(layout).build(widest.clone()).unwrap(),
            &widest,
            &near(&widest),
        );

        let beyond = Vec::from_iter(701..=1027);
        check_every_kind(layout, 1027, &[3, 700], &beyond);
        let set = reopened(&Set::builder().layout(layout).universe(1027).build([3, 700]).unwrap());
        assert!(beyond.iter().all(|&x| !set.contains(x) && set.rank(x) == 2));
    }
}

#[test]
fn both_sides_are_numbered_without_gaps() {
    for layout in LAYOUTS {
        let set =
            reopened(&Set::builder().layout(layout).universe(64).build([10, 20, 30]).unwrap());
        let side = |number: fn(Hashed) -> Option<u64>| {
            BTreeSet::from_iter((0..64).filter_map(|x| number(set.hash(x))))
        };
        assert!(
            side(Hashed::key).into_iter().eq(0..3) && side(Hashed::non_key).into_iter().eq(0..61)
        );
        assert_eq!([64, u64::MAX].map(|x| set.hash(x)), [Hashed::Outside; 2]);

        let wide =
            WideSet::<u128>::builder().layout(layout).universe(64).build([10, 20, 30]).unwrap();
        let hashes: Vec<_> = (0..64).map(|x| wide.hash(x)).collect();
        assert!(
            (0..3)
                .map(WideHashed::Key)
                .chain((0..61).map(WideHashed::NonKey))
                .all(|hash| hashes.contains(&hash))
        );
        assert_eq!([64, 1 << 64, u128::MAX].map(|x| wide.hash(x)), [WideHashed::Outside; 3]);
    }
}

#[test]
fn a_crowded_cell() {
    let keys = Vec::from_iter([1].into_iter().chain(1 << 30..(1 << 30) + 300).chain([1 << 40]));
    for layout in LAYOUTS {
        check_every_kind(layout, (1 << 40) + 1, &keys, &[0, 2, 1 << 31]);
        let set = Set::builder().layout(layout).build(keys.iter().copied()).unwrap();
        let allowed = if layout == Layout::Exact { 512.0 } else { 1024.0 };
        assert!(set.file_len() as f64 * 8.0 <= set.stats().optimum_bits + allowed);
    }
}

#[test]
fn every_small_subset_and_many_seeds() {
    let mut rng = rng(0);
    for layout in LAYOUTS {
        for subset in 0..1 << 12 {
            let pairs = (0..12).filter(|key| subset >> key & 1 == 1).map(|key| (key, key % 3));
            let map = reopened(&Map::builder().layout(layout).universe(12).build(pairs).unwrap());
            assert!((0..13).all(|key| map.get(key) == (subset >> key & 1 == 1).then_some(key % 3)));
        }
        for seed in 0..1000 {
            let pairs =
                BTreeMap::from_iter((0..30).map(|value| (rng.random_range(0..2000), value)));
            let map = Map::builder().layout(layout).seed(seed).build(pairs.clone()).unwrap();
            assert!(map.iter().eq(pairs));
        }
    }
}

#[test]
fn repeats_make_one_key() {
    for layout in LAYOUTS {
        for copies in [2, 100_000] {
            assert_eq!(Set::builder().layout(layout).build(vec![8; copies]).unwrap().len(), 1);
            assert_eq!(
                WideSet::builder().layout(layout).build(vec![8u128 << 99; copies]).unwrap().len(),
                1
            );
            assert_eq!(Map::builder().layout(layout).build(vec![(8, 1); copies]).unwrap().len(), 1);
        }
    }
}

/// Five items that claim to be another number.
struct Lying<T>(std::vec::IntoIter<T>, usize);

impl<T> Lying<T> {
    fn new(item: fn(u8) -> T, claimed: usize) -> Self {
        Self(Vec::from_iter((0..5).map(item)).into_iter(), claimed)
    }
}

impl<T> Iterator for Lying<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.1, Some(self.1))
    }
}

#[test]
fn a_lying_size_hint_is_ignored() {
    for layout in LAYOUTS {
        for claimed in [4, 6, usize::MAX - 7] {
            let set =
                Set::builder().layout(layout).universe(1000).build(Lying::new(u64::from, claimed));
            let wide = WideSet::builder().layout(layout).build(Lying::new(u128::from, claimed));
            let map = Map::builder()
                .layout(layout)
                .labels(Lying::new(|label| label.to_string(), claimed));
            let map = map.build(Lying::new(|key| (key.into(), key.into()), claimed));
            let sequence = Sequence::builder().layout(layout).build(Lying::new(u32::from, claimed));
            assert_eq!(
                [
                    set.unwrap().len(),
                    wide.unwrap().len(),
                    map.unwrap().len(),
                    sequence.unwrap().len()
                ],
                [5; 4]
            );
        }
    }
}

#[test]
fn a_file_opens_at_any_offset_without_a_copy() {
    let keys = || (0..500).map(|root| root * root * root);
    let wide = |key: u64| u128::from(key) << 58;
    for (layout, offset) in
        LAYOUTS.into_iter().flat_map(|layout| (1..8).map(move |offset| (layout, offset)))
    {
        let shifted = |file: Vec<u8>| [vec![0xff; offset], file].concat();
        let buffer = shifted(Set::builder().layout(layout).build(keys()).unwrap().to_bytes());
        let set = Set::from_bytes(&buffer[offset..]).unwrap();
        assert!((0..).zip(keys()).all(|(rank, key)| set.contains(key) && set.rank(key) == rank));

        let map = WideMap::builder().layout(layout).build(keys().map(|key| (wide(key), key % 7)));
        let buffer = shifted(map.unwrap().to_bytes());
        let map = WideMap::<u128, u64, _>::from_bytes(&buffer[offset..]).unwrap();
        assert!(keys().all(|key| map.get(wide(key)) == Some(key % 7)));

        let symbols = || keys().map(|key| key as u32 % 7);
        let buffer =
            shifted(Sequence::builder().layout(layout).build(symbols()).unwrap().to_bytes());
        assert!(Sequence::from_bytes(&buffer[offset..]).unwrap().iter().eq(symbols()));
    }
    // With a borrowed slice, none of them can own anything.
    assert!(!std::mem::needs_drop::<(Set<&[u8]>, Sequence<&[u8]>, WideMap<u128, u64, &[u8]>)>());
}

#[test]
fn sequences_with_one_rare_symbol_one_symbol_or_no_repeat() {
    let mut rare = vec![u32::from(b'a'); 1_000_001];
    rare[777_777] = u32::from(b'b');
    let lg_factorial = (1..=256).map(|factor| f64::from(factor).log2()).sum::<f64>();
    let cases = [
        (rare, 2.0, 1_000_001f64.log2()),
        (vec![7; 1000], 1.0, 0.0),
        (Vec::from_iter(0..256), 256.0, lg_factorial),
    ];
    for layout in LAYOUTS {
        for (symbols, distinct, entropy) in &cases {
            let sequence =
                Sequence::builder().layout(layout).build(symbols.iter().copied()).unwrap();
            check_sequence(&reopened(&sequence), symbols);
            let allowed = match layout {
                Layout::Blocked => 1.02 * entropy + 32.0 * distinct + 1024.0,
                _ => entropy + 256.0 * distinct + 1024.0,
            };
            assert!(sequence.file_len() as f64 * 8.0 <= allowed);
        }
    }
}
