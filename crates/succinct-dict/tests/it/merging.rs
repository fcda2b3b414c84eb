//! One map out of two.

use crate::model::check_map;
use crate::wide::grouped_keys;
use crate::{LAYOUTS, rng};
use rand::RngExt;
use std::collections::BTreeMap;
use succinct_dict::{InputError, Layout, Map, Stored, WideMap};

#[test]
fn merging_agrees_with_a_btree_map() {
    let (keys, mut rng) = (grouped_keys(300, 4), rng(1));
    for (layout, shift) in LAYOUTS.into_iter().zip([0, 50, 100]) {
        let [ours, theirs] = [0, shift].map(|shift| {
            let pairs = keys.iter().map(|key| (key >> shift, rng.random_range(0..20u64)));
            BTreeMap::from_iter(pairs.filter(|(_, value)| value % 3 > 0))
        });
        let a = WideMap::builder().layout(layout).build(ours.clone()).unwrap();
        let file = WideMap::from_iter(theirs.clone()).to_bytes();
        let b = WideMap::<u128, u64, _>::from_bytes(&file[..]).unwrap();
        let resolve = |key: u128, ours: u64, theirs: u64| key as u64 % 7 + 100 * ours + theirs;
        let mut truth = ours;
        for (key, value) in theirs {
            truth.entry(key).and_modify(|ours| *ours = resolve(key, *ours, value)).or_insert(value);
        }
        check_map(&a.merge(&b, resolve).unwrap(), &truth, &[]);
    }
}

#[test]
fn a_merged_map_keeps_the_room_of_both_unless_asked() {
    let a = Map::builder().universe(1000).build([(1, 1)]).unwrap();
    let b = Map::builder().value_range(50).build([(1, 2), (2, 3)]).unwrap();
    let merged = a.merge(&b, |_, ours, _| ours).unwrap();
    assert_eq!((merged.universe(), merged.value_range()), (Some(1000), 50));
    let builder = Map::builder().layout(Layout::Exact).universe(3).value_range(4);
    assert_eq!(
        builder.build_merged(&a, &b, |_, _, theirs| theirs).unwrap().to_bytes(),
        builder.build([(1, 2), (2, 3)]).unwrap().to_bytes()
    );
    assert!(matches!(
        builder.build_merged(&a, &b, |_, _, _| 4),
        Err(InputError::ValueOutOfRange { .. })
    ));

    let [short, long] =
        [vec![1], vec![2, 2]].map(|value| WideMap::from_iter([(value[0] as u64, value)]));
    assert!(short.merge(&long, |_, ours, _| ours.to_vec()).is_err());
    assert_eq!(short.merge(&short, |_, a, b| [a, b].concat()).unwrap().get(1), Some(&[1, 1][..]));
}

#[test]
fn values_keep_their_labels() {
    let a = Map::builder().labels(["red", "green"]).build([(1, 0), (2, 1)]).unwrap();
    let b = Map::builder().labels(["blue", "red"]).build([(2, 0), (3, 1), (4, 0)]).unwrap();
    let merged = a.merge(&b, |_, _, theirs| theirs).unwrap();
    assert!(merged.labels().unwrap().iter().eq(["red", "green", "blue"]));
    assert_eq!(
        [1, 2, 3, 4].map(|key| merged.get_label(key).unwrap()),
        ["red", "blue", "red", "blue"]
    );

    let (plain, first) = (Map::from_iter([(9, 1)]), |_, ours, _| ours);
    assert_eq!(a.merge(&plain, first), Err(InputError::MixedLabels));
    assert_eq!(plain.merge(&a, first), Err(InputError::MixedLabels));
    assert_eq!(Map::default().merge(&a, first).unwrap(), a);
    assert_eq!(a.merge(&Map::default(), first).unwrap(), a);
    let chosen = Map::builder().labels(["no", "yes"]).build_merged(&a, &plain, first).unwrap();
    assert_eq!(chosen.get_label(9), Some("yes"));
}
