//! Dictionaries against a sorted vector, against the space bound, and with damaged bits.

use binom_approx::lg_binomial;
use pagh_dict::{EncodeError, Hashed, KeyError, PaghDict};
use quickcheck::{Gen, QuickCheck};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use spillover::{BitPos, BitVec, Bits};
use std::collections::BTreeSet;

struct Built {
    keys: Vec<u64>,
    last: u64,
    out: BitVec,
    dict: PaghDict,
}

impl Built {
    /// Encodes the keys between ones, and checks the size.
    fn new(keys: impl IntoIterator<Item = u64>, last: u64) -> Self {
        let keys = Vec::from_iter(BTreeSet::from_iter(keys));
        let (len, mut out) = (keys.len() as u64, BitVec::new());
        out.push(u64::MAX, 5);
        PaghDict::encode(&keys, last, &mut out).unwrap();
        let dict = PaghDict::open(out.as_bits(), BitPos(5), last, len);
        assert_eq!(dict.end(out.as_bits()), out.end());
        let excess = (out.len() - 5) as f64 - lg_binomial(u128::from(last) + 1, len);
        assert!(excess <= (4 * len + 128) as f64, "{len} keys up to {last}: {excess} extra bits");
        out.push(u64::MAX, 64);
        Self { keys, last, out, dict }
    }

    /// An inverse that gives `x` back shows that no other value has its number.
    fn check_hash(&self, x: u64) {
        let (bits, dict) = (self.out.as_bits(), self.dict);
        let is_key = self.keys.binary_search(&x).is_ok();
        match dict.hash(bits, x) {
            Some(Hashed::Key(number)) => {
                assert!(is_key && number < dict.len());
                assert_eq!(dict.key(bits, number), Some(x));
            }
            Some(Hashed::NonKey(number)) => {
                assert!(!is_key && number <= self.last - dict.len());
                assert_eq!(dict.non_key(bits, number), Some(x));
            }
            _ => assert!(x > self.last),
        }
    }

    fn check_order(&self, x: u64) {
        let (bits, dict) = (self.out.as_bits(), self.dict);
        let (Ok(rank) | Err(rank)) = self.keys.binary_search(&x);
        assert_eq!(dict.rank(bits, x), rank as u64);
        assert_eq!(dict.select(bits, rank as u64), self.keys.get(rank).copied());
        if x <= self.last && self.keys.get(rank) != Some(&x) {
            assert_eq!(dict.select_non_key(bits, x - rank as u64), Some(x));
        }
    }

    /// Checks every key's hash, and the other queries near `samples` of the keys.
    fn check(&self, samples: usize) {
        let (bits, dict) = (self.out.as_bits(), self.dict);
        assert!(dict.iter_from(bits, 0).eq(self.keys.iter().copied()));
        self.keys.iter().for_each(|&key| self.check_hash(key));
        let ends = [0, self.last / 2, self.last];
        for &key in self.keys.iter().step_by(self.keys.len() / samples + 1).chain(&ends) {
            for x in [key.wrapping_sub(1), key, key.wrapping_add(1)] {
                self.check_hash(x);
                self.check_order(x);
            }
        }
        assert_eq!(dict.key(bits, dict.len()), None);
        if let Ok(non_keys) = u64::try_from(u128::from(self.last) + 1 - u128::from(dict.len())) {
            assert_eq!(dict.non_key(bits, non_keys).or(dict.select_non_key(bits, non_keys)), None);
        }
    }
}

#[test]
fn every_subset_of_a_small_universe() {
    for members in 0..1u32 << 11 {
        let built = Built::new((0..11).filter(|key| members >> key & 1 == 1), 10);
        built.check(11);
        (0..12).for_each(|x| built.check_hash(x));
    }
}

#[test]
fn the_ends_of_the_range_of_universes() {
    for last in [0, 1, 2, 1 << 63, u64::MAX - 1, u64::MAX] {
        for keys in [&[][..], &[0], &[last], &[0, last.saturating_sub(1), last]] {
            Built::new(keys.iter().copied(), last).check(3);
        }
    }
}

#[test]
fn the_hash_is_two_bijections_with_crowded_and_short_cells() {
    let keys = (0..60_000).step_by(997).chain(20_000..20_700).chain(59_500..60_011);
    let built = Built::new(keys, 60_010);
    (0..=60_011).for_each(|x| built.check_hash(x));
    built.check(1000);
}

#[test]
fn every_density_and_crowding_is_right_and_within_the_bound() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for len in [30u64, 257, 385, 4096, 6000] {
        let dense = [1, 2, 3, 4, 7, 8, 33, 1 << 20].map(|ratio| len * ratio - 1);
        for last in dense.into_iter().chain([len * 11 / 10, len * 4, u64::MAX / 3, u64::MAX]) {
            Built::new((0..len).map(|_| rng.random_range(0..=last)), last).check(8);
            for run in [1, 257, 300, 385, 513, len] {
                let gap = last / len.div_ceil(run);
                Built::new((0..len).map(|i| i / run * gap + i % run), last).check(4);
                Built::new((0..len).map(|i| last - i / run * gap - i % run), last).check(4);
            }
        }
    }
}

#[test]
fn large_overfull_blocks() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    Built::new((0..200_000).map(|_| rng.random_range(0..1 << 40)), (1 << 40) - 1).check(50);
    Built::new(0..1 << 18, 1 << 40).check(50);
    Built::new((0..200_000).map(|_| rng.random::<u64>() >> rng.random_range(0..64)), !0).check(50);
}

#[test]
fn arbitrary_keys_agree_with_a_sorted_vector() {
    fn property(last: u64, narrowing: u8, keys: Vec<(u64, u8)>) {
        let last = last >> (narrowing % 64);
        Built::new(keys.into_iter().map(|(key, shift)| (key >> (shift % 64)).min(last)), last)
            .check(10);
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(2000, 4)).quickcheck(property as fn(_, _, _));
}

#[test]
fn unsorted_keys_are_refused() {
    let error = PaghDict::encode(&[5, 3], 9, &mut BitVec::new());
    let unsorted = KeyError::Unsorted { position: 1, key: 3, previous: 5 };
    assert_eq!(error, Err(EncodeError::Keys(unsorted)));
}

#[test]
fn damaged_bits_and_wrong_parameters_give_some_answer() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    let sound = Built::new((0..600).chain([1 << 19]), 1 << 20).out.into_bytes();
    for round in 0..3000 {
        let mut bytes = sound.clone();
        for _ in 0..1 << (round % 12) {
            bytes[rng.random_range(0..sound.len()) >> (round % 5)] =
                [0, 255, rng.random()][round % 3];
        }
        let mut any = || (u64::MAX - rng.random_range(0..3)) >> rng.random_range(0..64);
        let (last, len) = if round % 2 == 0 { (1 << 20, 601) } else { (any(), any()) };
        let bits = Bits::new(&bytes);
        let dict = PaghDict::open(bits, BitPos(5), last, len);
        let x = any().min(last);
        assert!(!matches!(dict.hash(bits, x), Some(Hashed::Key(number)) if number >= len));
        assert!(dict.rank(bits, x) <= len);
        assert!(dict.iter_from(bits, 0).take(700).count() as u64 <= len);
        assert!(dict.key(bits, x).is_none() || x < len);
        let _ = (dict.non_key(bits, x), dict.select_non_key(bits, x), dict.end(bits));
    }
}

#[test]
fn the_numbers_and_bits_never_change() {
    let built = Built::new([10, 20, 30], 62);
    let bits = built.out.as_bits();
    assert_eq!([0, 1, 2].map(|number| built.dict.key(bits, number).unwrap()), [20, 10, 30]);
    assert_eq!(bits.read_wide(BitPos(5), 99), 0x6_0a8d_4f00_2379_445d_84fc_290e);
}
