//! Lists against a sorted vector, against the lemma's space bound, and with damaged bits.

use fusion_rank::{FusionRank, KeyError};
use quickcheck::{Gen, QuickCheck};
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use spillover::{BitPos, BitVec, Bits};

/// Encodes `keys` between ones, checks every query near every key, and returns the bits taken.
fn check(keys: &[u64], last: u64) -> u64 {
    let mut out = BitVec::new();
    out.push(u64::MAX, 13);
    FusionRank::encode(keys, last, &mut out).unwrap();
    let end = out.end();
    out.push(u64::MAX, 64);
    let bits = out.as_bits();
    let list = FusionRank::open(BitPos(13), last, keys.len() as u64);
    assert_eq!(list.end(bits), end);
    assert!(list.iter(bits).eq(keys.iter().copied()));
    assert_eq!(list.select(bits, list.len()), None);

    let mut rng = Xoshiro256PlusPlus::seed_from_u64(last);
    let near = keys.iter().flat_map(|&key| {
        let flipped = key ^ rng.next_u64() >> rng.random_range(0..64);
        [key.wrapping_sub(1), key, key.wrapping_add(1), flipped]
    });
    for x in near.chain([0, last / 2, last, last.wrapping_add(1), u64::MAX]) {
        assert_eq!(list.rank(bits, x), keys.partition_point(|&key| key < x) as u64, "rank of {x}");
        let index = keys.partition_point(|&key| key <= x).checked_sub(1);
        assert_eq!(list.predecessor(bits, x), index.map(|index| (index as u64, keys[index])));
    }
    end.0 - 13
}

fn distinct(keys: impl IntoIterator<Item = u64>) -> Vec<u64> {
    keys.into_iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// Up to `len` keys: uniform, at every scale, one run, evenly spaced, and in tight clusters.
fn shapes(len: u64, last: u64) -> [Vec<u64>; 5] {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(len ^ last);
    let centres: Vec<u64> = (0..len / 40 + 1).map(|_| rng.random_range(0..=last)).collect();
    [
        distinct((0..len).map(|_| rng.random_range(0..=last))),
        distinct((0..len).map(|_| rng.random_range(0..=last) >> rng.random_range(0..64))),
        distinct((0..len).map(|index| last.saturating_sub(index))),
        distinct((0..len).map(|index| last / len * index)),
        distinct((0..len).map(|index| centres[index as usize / 40].saturating_sub(index % 40 * 3))),
    ]
}

#[test]
fn every_subset_of_a_small_universe() {
    for members in 0..1u32 << 12 {
        check(&distinct((0..12).filter(|key| members >> key & 1 == 1)), 11);
    }
    assert_eq!(check(&[], u64::MAX), 0);
    check(&[0], 0);
    check(&[0, u64::MAX - 1, u64::MAX], u64::MAX);
}

#[test]
fn every_shape_is_right_and_within_the_lemmas_bound() {
    let around_full_levels = [207, 208, 209, 233, 234, 1663, 1664, 1665, 1872, 13_312];
    for len in (0..80).chain(around_full_levels) {
        for last in [len, 2 * len, 41 * len, 1026, (1 << 32) - 1, 1 << 57, u64::MAX / 3, u64::MAX] {
            for keys in shapes(len, last) {
                let count = keys.len() as f64;
                let optimum: f64 = (0..keys.len() as u64)
                    .map(|taken| (((last - taken) as f64 + 1.0) / (taken + 1) as f64).log2())
                    .sum();
                let bound = optimum + count * (3.0 + count.max(1.0).log2() / 13.0) + 128.0;
                let size = check(&keys, last) as f64;
                assert!(size <= bound, "{count} keys up to {last}: {size} bits, over {bound}");
            }
        }
    }
}

#[test]
fn arbitrary_keys_agree_with_a_sorted_vector() {
    fn property(keys: Vec<(u64, u8)>, room: u64) {
        let keys = distinct(keys.into_iter().map(|(key, shift)| key >> (shift % 64)));
        check(&keys, keys.last().map_or(room, |key| key.saturating_add(room % 1000)));
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(2500, 7)).quickcheck(property as fn(_, _));
}

#[test]
fn bad_keys_are_named_and_nothing_is_written() {
    let mut out = BitVec::new();
    let unsorted = KeyError::Unsorted { position: 2, key: 8, previous: 8 };
    assert_eq!(FusionRank::encode(&[1, 8, 8], 9, &mut out), Err(unsorted));
    let outside = KeyError::Outside { position: 1, key: 10, last: 9 };
    assert_eq!(FusionRank::encode(&[1, 10], 9, &mut out), Err(outside));
    assert!(out.is_empty());
}

#[test]
fn nonsense_gives_indexes_within_the_list() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    for round in 0..20_000 {
        let bytes = [0, 0xFF, rng.random()].map(|fill| vec![fill; 300]);
        let noise: Vec<u8> = (0..300).map(|_| rng.random()).collect();
        let bits = Bits::new(bytes.get(round % 6).unwrap_or(&noise));
        let mut any = || u64::MAX >> rng.random_range(0..64) ^ rng.next_u64() >> 60;
        let list = FusionRank::open(BitPos(any() % 99), any(), any());
        assert!(list.rank(bits, any()) <= list.len());
        assert!(list.predecessor(bits, any()).is_none_or(|(index, _)| index < list.len()));
        let index = any();
        assert_eq!(list.select(bits, index).is_some(), index < list.len());
        list.end(bits);
    }
}

#[test]
fn the_bits_are_those_of_the_format_page() {
    let mut out = BitVec::new();
    FusionRank::encode(&[10, 20, 30], 63, &mut out).unwrap();
    assert_eq!((out.len(), out.as_bits().read(BitPos(0), 64)), (18, 0b11_1001_0010_1000_1101));
}
