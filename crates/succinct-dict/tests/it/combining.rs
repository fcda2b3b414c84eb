//! Operations on two wide sets, against `BTreeSet`.

use crate::wide::grouped_keys;
use crate::{LAYOUTS, rng};
use rand::RngExt;
use static_assertions::assert_not_impl_any;
use std::collections::BTreeSet;
use std::ops::{BitOr, BitXor};
use succinct_dict::{Key, KeyType, Layout, Set, Stored, WideSet};

/// Builds the union and the symmetric difference, by operators where the type of key has them.
trait Unite: Key {
    fn unite(a: &WideSet<Self>, b: &WideSet<Self, &[u8]>) -> [WideSet<Self>; 2];
}

macro_rules! unite_by_operators {
    ($($key:ty),*) => {$(
        impl Unite for $key {
            fn unite(a: &WideSet<Self>, b: &WideSet<Self, &[u8]>) -> [WideSet<Self>; 2] {
                [a | b, a ^ b]
            }
        }
    )*};
}

unite_by_operators!(u64, u128, [u8; 9]);

type Strings = &'static WideSet<Vec<u8>>;
assert_not_impl_any!(Strings: BitOr<Strings>, BitXor<Strings>);

impl Unite for Vec<u8> {
    fn unite(a: &WideSet<Self>, b: &WideSet<Self, &[u8]>) -> [WideSet<Self>; 2] {
        [a.union(b), a.symmetric_difference(b)]
            .map(|keys| WideSet::builder().build_combined(keys).unwrap())
    }
}

fn check_operations<K: Unite>(x: &BTreeSet<K>, y: &BTreeSet<K>, layouts: [Layout; 2]) {
    let build = |keys: &BTreeSet<K>, layout| WideSet::builder().layout(layout).build(keys.clone());
    let (a, file) = (&build(x, layouts[0]).unwrap(), build(y, layouts[1]).unwrap().to_bytes());
    let b = &WideSet::<K, _>::from_bytes(&file[..]).unwrap();
    assert_eq!(a.intersection_len(b), x.intersection(y).count() as u64);
    assert_eq!(
        [a.is_subset(b), a.is_superset(b), a.is_disjoint(b)],
        [x.is_subset(y), x.is_superset(y), x.is_disjoint(y)]
    );
    let [either, one] = K::unite(a, b);
    for (lazy, set, truth) in [
        (a.union(b), either, x | y),
        (a.intersection(b), a & b, x & y),
        (a.difference(b), a - b, x - y),
        (a.symmetric_difference(b), one, x ^ y),
    ] {
        assert_eq!((lazy.clone().count(), set.verify()), (truth.len(), Ok(())));
        assert!(lazy.eq(truth.iter().cloned()) && set.iter().eq(truth));
        assert_eq!(set.key_bits(), a.key_bits().max(b.key_bits()));
    }
}

#[test]
fn wide_sets_combine_as_btree_sets_do() {
    let all = Vec::from_iter(grouped_keys(900, 3));
    for seed in 0..18 {
        let mut rng = rng(seed);
        // Even shares, far smaller ones, stretches that one side lacks, and narrower keys.
        let [x, y] = [0; 2].map(|_| {
            let (share, stretch) =
                ([1.0, 0.5, 0.5, 0.02, 0.0][rng.random_range(0..5)], rng.random_range(100..900));
            let shift = [0, 0, 0, 70][rng.random_range(0..4)];
            let kept = all.chunks(stretch).step_by(1 + seed as usize % 2).flatten();
            BTreeSet::from_iter(kept.filter(|_| rng.random_bool(share)).map(|key| key >> shift))
        });
        let layouts = [seed % 3, seed / 3 % 3].map(|index| LAYOUTS[index as usize]);
        check_operations(&x, &y, layouts);
        let bytes =
            |keys: &BTreeSet<u128>| keys.iter().map(|key| key.to_be_bytes().to_vec()).collect();
        check_operations::<Vec<u8>>(&bytes(&y), &bytes(&x), layouts);
        let narrow = |keys: &BTreeSet<u128>| keys.iter().map(|&key| key as u64).collect();
        check_operations::<u64>(&narrow(&x), &narrow(&y), layouts);
    }
}

/// Flips each bit of the set of `keys` in turn, and combines whatever still opens with a sound set.
fn check_damaged_operand<K: Unite>(keys: [K; 5]) {
    let sound = WideSet::from_iter(keys[2..].to_vec());
    for layout in LAYOUTS {
        let file = WideSet::builder().layout(layout).build(keys.clone()).unwrap().to_bytes();
        let mut opened = 0;
        for bit in 0..8 * file.len() {
            let mut file = file.clone();
            file[bit / 8] ^= 1 << (bit % 8);
            let damaged = WideSet::<K, _>::from_bytes_unverified(&file[..]).ok();
            let Some(damaged) = damaged.filter(|set| set.len() < 100) else { continue };
            // Strings of another length have no union with the sound ones.
            let unites = K::TYPE != KeyType::Bytes || damaged.key_bits() == sound.key_bits();
            let united = unites.then(|| K::unite(&sound, &damaged)).into_iter().flatten();
            for result in united.chain([&damaged & &sound, &damaged - &sound]) {
                assert_eq!(result.verify(), Ok(()), "{layout:?}, bit {bit}");
            }
            opened += 1;
        }
        assert!(opened > 0);
    }
}

#[test]
fn a_damaged_operand_gives_some_set() {
    let keys = [3, 4, 9 << 40, 1 << 69, (1 << 70) + 5u128];
    let strings = keys.map(|key| *key.to_be_bytes().last_chunk::<9>().unwrap());
    check_damaged_operand(keys);
    check_damaged_operand(keys.map(|key| (key % 1_000_003) as u64));
    check_damaged_operand(strings);
    check_damaged_operand(strings.map(Vec::from));
}

#[test]
fn narrow_keys_in_a_wide_set_keep_their_runs() {
    let sets = [0..=1 << 50, 5..=1 << 60].map(|run| Set::builder().build_ranges([run]).unwrap());
    let [a, b] = sets.each_ref().map(|set| WideSet::<u64>::from_bytes(set.to_bytes()).unwrap());
    assert_eq!(a.intersection_len(&b), (1 << 50) - 4);
    assert!(a.difference(&b).eq(0..5));
    assert_eq!((&a ^ &b).to_bytes(), (&sets[0] ^ &sets[1]).to_bytes());
    let wider = WideSet::builder().key_bits(64).build_combined(a.union(&b)).unwrap();
    assert_eq!((wider.universe(), wider.len()), (Some(1 << 64), (1 << 60) + 1));
}

#[test]
fn strings_of_two_lengths_share_nothing_and_have_no_union() {
    let [short, long] = [vec![1, 2], vec![1, 2, 3]].map(|key| WideSet::from_iter([key]));
    assert!(short.is_disjoint(&long) && (&short & &long).is_empty());
    assert_eq!((&short - &long, short.union(&long).count()), (short.clone(), 2));
    let error = WideSet::builder().build_combined(short.union(&long)).unwrap_err();
    assert!(error.to_string().ends_with("is not 2 bytes long like the others"), "{error}");
}
