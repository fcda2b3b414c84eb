//! Keys of more than 64 bits.

use crate::model::{check_map, check_set, near, reopened};
use crate::{LAYOUTS, check_property, rng};
use rand::RngExt;
use std::collections::{BTreeMap, BTreeSet};
use succinct_dict::{Hashed, Layout, Set, Stored, WideHashed, WideMap, WideSet};

/// About `len` keys of 128 bits, `per_block` of them for each value of the leading 64.
pub fn grouped_keys(len: usize, per_block: usize) -> BTreeSet<u128> {
    let mut rng = rng(per_block as u64);
    let prefixes: Vec<u64> = (0..len.div_ceil(per_block)).map(|_| rng.random()).collect();
    (0..len)
        .map(|index| {
            u128::from(prefixes[index / per_block]) << 64 | u128::from(rng.random::<u64>())
        })
        .collect()
}

#[test]
fn integers_in_universes_of_every_shape() {
    let universes = [
        1,
        1000,
        (1 << 64) - 1,
        1 << 64,
        (1 << 64) + 1,
        3 << 64,
        10u128.pow(30),
        1 << 126,
        u128::MAX,
    ];
    for layout in LAYOUTS {
        for universe in universes {
            let mut rng = rng(universe as u64);
            let ends = [0, 1, 2]
                .into_iter()
                .flat_map(|offset| [offset % universe, universe - 1 - offset % universe]);
            let truth: BTreeSet<u128> =
                (0..500).map(|_| rng.random_range(0..universe)).chain(ends).collect();
            let set =
                WideSet::builder().layout(layout).universe(universe).build(truth.clone()).unwrap();
            assert_eq!(set.universe(), Some(universe));
            assert_eq!(set.key_bits(), 128 - (universe - 1).leading_zeros());
            check_set(&reopened(&set), &truth, &[near(&truth), near([&universe])].concat());
        }
    }
}

#[test]
fn the_default_universe_ends_at_the_largest_key() {
    let universe = |keys: &[u128]| reopened(&WideSet::from_iter(keys.iter().copied())).universe();
    assert_eq!(
        [universe(&[]), universe(&[7]), universe(&[3 << 90, 5])],
        [Some(0), Some(8), Some((3 << 90) + 1)]
    );
    assert_eq!([universe(&[u128::MAX - 1]), universe(&[u128::MAX])], [Some(u128::MAX), None]);
}

#[test]
fn colliding_keys_are_all_found() {
    for layout in LAYOUTS {
        for per_block in [1, 2, 3, 50, 3000] {
            let mut truth = grouped_keys(3000, per_block);
            truth.extend((0..100).map(|block| block << 120));
            let set = WideSet::builder().layout(layout).key_bits(128).build(truth.clone()).unwrap();
            assert_eq!(set.stats().colliding_keys, if per_block > 1 { 3000 } else { 0 });
            check_set(&reopened(&set), &truth, &near(&truth));
        }
    }
}

#[test]
fn byte_strings_of_every_length() {
    for layout in LAYOUTS {
        for len in (0..=33).chain([64, 300]) {
            // Few values in each byte make keys share prefixes, and limbs of their suffixes.
            let mut rng = rng(len as u64);
            let mut key = |len| {
                (0..len).map(|_| if rng.random_ratio(1, 8) { rng.random() } else { 0xff }).collect()
            };
            let truth: BTreeSet<Vec<u8>> = (0..200).map(|_| key(len)).collect();
            let others: Vec<_> =
                (0..300).map(|index| key([len, len + 1, len / 2, len][index % 4])).collect();
            let set = reopened(&WideSet::builder().layout(layout).build(truth.clone()).unwrap());
            assert_eq!(set.key_bits(), 8 * len as u32);
            assert_eq!(set.universe(), 1u128.checked_shl(8 * len as u32));
            check_set(&set, &truth, &others);
        }
    }
}

#[test]
fn arrays_vectors_and_streams_give_the_same_file() {
    let mut rng = rng(0);
    let digests: BTreeSet<[u8; 20]> = (0..1000).map(|_| rng.random()).collect();
    let numbers = grouped_keys(1000, 2);
    for layout in LAYOUTS {
        let arrays = WideSet::builder().layout(layout).build(digests.clone()).unwrap();
        check_set(&arrays, &digests, &[[0; 20], [0xff; 20]]);
        let mut vectors = WideSet::builder().layout(layout).stream();
        digests.iter().for_each(|digest| vectors.push(digest.to_vec()).unwrap());
        assert_eq!(vectors.finish().unwrap().to_bytes(), arrays.to_bytes());

        for builder in
            [WideSet::builder().layout(layout), WideSet::builder().layout(layout).key_bits(128)]
        {
            let mut stream = builder.stream();
            numbers.iter().flat_map(|&key| [key, key]).for_each(|key| stream.push(key).unwrap());
            assert_eq!(
                stream.finish().unwrap().to_bytes(),
                builder.build(numbers.clone()).unwrap().to_bytes()
            );
        }
    }
}

#[test]
fn with_u64_keys_it_is_a_set() {
    let keys = (0..2000).map(|root| root * root * root);
    for layout in LAYOUTS {
        let set = Set::builder().layout(layout).build(keys.clone()).unwrap();
        let wide = WideSet::builder().layout(layout).build(keys.clone()).unwrap();
        assert_eq!(wide.to_bytes(), set.to_bytes());
        check_set(&wide, &keys.clone().collect(), &[2, 9, u64::MAX]);
        for x in (0..100).chain([set.universe() as u64]) {
            match (wide.hash(x), set.hash(x)) {
                (WideHashed::Key(wide), Hashed::Key(narrow)) => assert_eq!(wide, narrow),
                (WideHashed::NonKey(wide), Hashed::NonKey(narrow)) => {
                    assert_eq!(wide, narrow.into())
                }
                other => assert_eq!(other, (WideHashed::Outside, Hashed::Outside)),
            }
        }
    }
}

/// The universe is too large to try whole, so this takes each block's non-keys as an interval of
/// numbers. In order of their hash, the intervals must touch, from 0 to U − n.
#[test]
fn non_keys_are_numbered_without_gaps() {
    const BLOCK: u128 = 8;
    for (universe, in_last_block) in
        [(1 << 67, true), ((1 << 66) + 3, true), ((1 << 66) + 3, false)]
    {
        let keys = [0, 1, 7, 17, 18, 40, 1 << 65, universe - if in_last_block { 2 } else { 9 }];
        for layout in LAYOUTS {
            let set = WideSet::builder().layout(layout).universe(universe).build(keys).unwrap();
            let number = |x| match set.hash(x) {
                WideHashed::NonKey(number) => Some(number),
                other => {
                    assert_eq!(
                        other,
                        set.key_number(x).map_or(WideHashed::Outside, WideHashed::Key)
                    );
                    None
                }
            };
            let of_block = |block: u128| (block * BLOCK..(block + 1) * BLOCK).filter_map(number);
            let occupied: BTreeSet<u128> = keys.iter().map(|key| key / BLOCK).collect();
            let last = (universe - 1) / BLOCK;
            let empty = |block: &u128| !occupied.contains(block);

            let low: Vec<_> =
                occupied.iter().copied().chain((0..10).filter(empty)).flat_map(of_block).collect();
            assert!(low.iter().copied().eq(0..low.len() as u128), "{low:?}");
            let high: Vec<_> = (last - 5..=last).filter(empty).flat_map(of_block).collect();
            let non_keys = universe - keys.len() as u128;
            assert!(high.iter().copied().eq(non_keys - high.len() as u128..non_keys), "{high:?}");
            assert_eq!(set.hash(universe), WideHashed::Outside);
        }
    }
}

#[test]
fn any_keys_agree_with_a_btree_map() {
    check_property(
        (|pairs: Vec<(u8, u64, u16)>, shift: u8| {
            let key = |high: u8, low: u64| u128::from(high % 16) << (shift % 125) ^ u128::from(low);
            let truth: BTreeMap<u128, u64> =
                pairs.iter().map(|&(high, low, value)| (key(high, low), value.into())).collect();
            for layout in LAYOUTS {
                let map = WideMap::builder().layout(layout).build(truth.clone()).unwrap();
                check_map(&reopened(&map), &truth, &near(truth.keys()));
            }
        }) as fn(_, _),
    );
}

/// Enough keys for the Las Vegas layout to number them out of order, which moves collisions,
/// suffixes and values.
#[test]
fn many_colliding_digests_keep_their_values() {
    let digest = |key: u128| std::array::from_fn(|index| key.to_be_bytes()[index % 16]);
    let keys = grouped_keys(150_000, 1).into_iter().chain(grouped_keys(3000, 3));
    let truth: BTreeMap<[u8; 20], [u8; 3]> =
        keys.map(|key| (digest(key), [key as u8, (key >> 8) as u8, 7])).collect();
    let map = WideMap::builder().layout(Layout::LasVegas).build(truth.clone()).unwrap();
    let in_order =
        (0..).zip(truth.keys()).all(|(rank, key)| map.keys().key_number(key) == Some(rank));
    assert!(!in_order);
    assert_eq!(map.verify(), Ok(()));
    assert!(map.iter().eq(truth.iter().map(|(key, value)| (*key, value))));
    assert!(truth.iter().step_by(17).all(|(key, value)| map.get(key) == Some(value)));
}

#[test]
fn a_string_of_any_length_has_a_rank() {
    let longest = succinct_dict::MAX_ITEM_LEN;
    let set = WideSet::from_iter([vec![0; longest], vec![1; longest]]);
    // The last has 2^32 bits. Zeros that are never read take no memory.
    let lens = [0, longest, longest + 1, 1 << 29];
    assert_eq!(lens.map(|len| set.rank(&vec![0; len])), [0, 0, 1, 1]);
}
