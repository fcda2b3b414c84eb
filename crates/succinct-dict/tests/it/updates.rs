//! Changing values in place.

use crate::model::{check_map, reopened};
use crate::{LAYOUTS, rng};
use rand::RngExt;
use std::collections::{BTreeMap, HashMap};
use succinct_dict::{FileError, Map, Stored, ValueCoding, WideMap, update_checksum};

#[test]
fn random_updates_agree_with_a_hash_map_and_spare_the_neighbours() {
    for layout in LAYOUTS {
        for largest in [1, 2, 10, 28, 999, 3 << 40, u64::MAX - 1, u64::MAX] {
            let mut rng = rng(largest);
            let keys: Vec<u64> =
                (0..101).map(|index| index * 1000 + rng.random_range(0..1000)).collect();
            let mut truth: HashMap<u64, u64> =
                keys.iter().map(|&key| (key, rng.random_range(0..=largest))).collect();
            let builder = Map::builder().layout(layout).value_range(u128::from(largest) + 1);
            let builder = builder.value_coding(ValueCoding::Array);
            let mut map = builder.build(truth.clone()).unwrap();
            for _ in 0..300 {
                let key = keys[rng.random_range(0..keys.len())];
                let value = [0, largest, rng.random_range(0..=largest)][rng.random_range(0..3)];
                map.set(key, value).unwrap();
                truth.insert(key, value);
                assert!(map.iter().eq(keys.iter().map(|key| (*key, truth[key]))));
            }
            assert_eq!(map.to_bytes(), builder.build(truth.clone()).unwrap().to_bytes());
            check_map(&reopened(&map), &truth.into_iter().collect(), &[]);
        }
    }
}

#[test]
fn byte_strings_change_under_wide_keys() {
    let mut rng = rng(1);
    for layout in LAYOUTS {
        let mut truth: BTreeMap<u128, [u8; 5]> =
            crate::wide::grouped_keys(200, 2).into_iter().map(|key| (key, [0; 5])).collect();
        let mut map = WideMap::builder().layout(layout).build(truth.clone()).unwrap();
        for (&key, value) in truth.iter_mut().step_by(3) {
            *value = rng.random();
            map.set(key, value).unwrap();
        }
        check_map(&reopened(&map), &truth, &[]);
    }
}

#[test]
fn a_refused_update_says_why_and_changes_nothing() {
    let mut map = Map::builder().build([(10, 2), (20, 0)]).unwrap();
    let before = map.to_bytes();
    assert_eq!(map.set(15, 1).unwrap_err().to_string(), "key 15 is not in the map");
    assert_eq!(map.set(10, 3).unwrap_err().to_string(), "value 3 is not below the value range 3");
    assert_eq!(map.to_bytes(), before);

    let mut map = WideMap::builder().build([(1u64, vec![1, 2])]).unwrap();
    assert_eq!(
        map.set(1, &[7]).unwrap_err().to_string(),
        "the value has 1 bytes, but those of the map have 2"
    );
    assert_eq!(map.get(1), Some(&[1, 2][..]));
}

#[test]
fn a_file_changed_in_place_needs_its_checksum_updated() {
    let mut file = Map::builder().build([(10, 2), (20, 0)]).unwrap().to_bytes();
    Map::from_bytes(&mut file[..]).unwrap().set(20, 1).unwrap();
    assert!(matches!(Map::from_bytes(&file), Err(FileError::Checksum { .. })));
    update_checksum(&mut file);
    assert_eq!(Map::from_bytes(&file).unwrap().get(20), Some(1));
}

#[test]
fn any_map_can_be_made_updatable() {
    let pairs = || (0..3000u64).map(|index| (index * index, u64::from(index % 100 == 7)));
    for layout in LAYOUTS {
        let builder = Map::builder().layout(layout).labels(["usual", "rare", "unseen"]);
        let array = builder.clone().value_coding(ValueCoding::Array).build(pairs()).unwrap();
        let mut compressed = builder.value_coding(ValueCoding::Sequence).build(pairs()).unwrap();
        assert!(compressed.set(4, 2).unwrap_err().to_string().contains("`to_updatable`"));
        for file in [compressed.to_bytes(), array.to_bytes()] {
            let mut map = Map::from_bytes(&file[..]).unwrap().to_updatable();
            assert_eq!(map.to_bytes(), array.to_bytes());
            map.set(4, 2).unwrap();
            assert_eq!(map.get_label(4), Some("unseen"));
        }
    }
}
