//! The clauses of `lem_block`, on single pairs.

extern crate std;

use super::{AuxShape, BlockPair, Main, MainShape, encode};
use crate::geometry::{Geometry, Spread};
use crate::random::{Mask, Randomness};
use crate::tally::{Class, Numbered};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use set_core::KeySpan;
use spillover::{BitPos, BitVec, Length, View};
use trie_rank::{Side, Tree};

/// The geometry for one key in `sparseness` numbers.
fn geometry(sparseness: u64, log_keys: u32) -> Geometry {
    let span = KeySpan { last: (sparseness << 20) - 1, keys: 1 << 20 };
    Geometry::choose(span, log_keys, Spread::deviations(4)).unwrap()
}

/// Random keys for a pair with `unknown_keys` keys too many for its main structure.
fn random_keys(geometry: &Geometry, unknown_keys: u64) -> Vec<u64> {
    let (mut rng, mut keys) = (Xoshiro256PlusPlus::seed_from_u64(unknown_keys), BTreeSet::new());
    let in_primary = geometry.known_keys + unknown_keys;
    let in_all = in_primary + geometry.most_secondary_keys / 2;
    for (count, range) in
        [(in_primary, 0..geometry.primary), (in_all, geometry.primary..geometry.pair_size())]
    {
        while (keys.len() as u64) < count {
            keys.insert(rng.random_range(range.clone()));
        }
    }
    keys.into_iter().collect()
}

/// The fewest, the usual and the most unknown keys.
fn unknown_counts(geometry: &Geometry) -> [u64; 4] {
    [0, 1, geometry.unknown_slots / 2, geometry.unknown_slots]
}

/// A pair's strings one after another: the main structure, the verdicts and the stored part.
struct Built {
    geometry: Geometry,
    mask: Mask,
    shape: AuxShape,
    bits: BitVec,
    views: [View; 3],
}

impl Built {
    fn new(geometry: Geometry, keys: &[u64], seed: u64) -> Self {
        let mask = Randomness::draw(seed, 0, 0).mask;
        let (main, aux) =
            encode(&geometry, &MainShape::new(&geometry).unwrap(), mask, keys).unwrap();
        let mut bits = BitVec::new();
        let views = [main, aux.verdicts, aux.stored].map(|string| {
            let start = bits.end();
            bits.append(&string.bits);
            View { start, spill: string.spill }
        });
        Self { geometry, mask, shape: aux.shape, bits, views }
    }

    fn main(&self) -> Main<'_> {
        MainShape::new(&self.geometry).unwrap().decode(self.bits.as_bits(), self.views[0])
    }

    fn pair(&self) -> BlockPair<'_> {
        BlockPair::new(
            self.geometry,
            self.mask,
            self.main(),
            self.shape,
            (self.views[1], self.views[2]),
        )
    }

    /// The hash within the pair, as the lemma defines it.
    fn hash(&self, pair: &BlockPair<'_>, x: u64) -> Numbered {
        let place = pair.place(x);
        let known = match place.side {
            Side::Keys => self.geometry.known_keys,
            Side::NonKeys => known_non_keys(&self.geometry),
        };
        let number = place.numbered().number + if place.class == Class::Known { 0 } else { known };
        Numbered { side: place.side, number }
    }
}

fn known_non_keys(geometry: &Geometry) -> u64 {
    geometry.primary - geometry.known_keys - geometry.unknown_slots
}

fn bits_of(length: Length) -> f64 {
    length.bits as f64 + (length.spill_range as f64).log2()
}

/// lg C(size, keys), summed term by term.
fn optimum(size: u64, keys: u64) -> f64 {
    (0..keys).map(|index| ((size - index) as f64 / (index + 1) as f64).log2()).sum()
}

fn main_optimum(geometry: &Geometry) -> f64 {
    optimum(geometry.primary, geometry.known_keys)
        + optimum(geometry.primary - geometry.known_keys, geometry.unknown_slots)
}

/// What the trees and the interpretation of one pair may lose, in bits.
const SLACK: f64 = 0.012;

#[test]
fn clause_i_the_main_structure_has_one_length_near_its_optimum() {
    for sparseness in [2, 10, 110_000, 1 << 43] {
        let geometry = geometry(sparseness, 15);
        let length = MainShape::new(&geometry).unwrap().length();
        let is_padded = geometry.slot_universe() == geometry.primary;
        let slack = SLACK + if is_padded { 6.0 / geometry.pairs as f64 } else { 0.0 };
        assert!(
            (0.0..slack).contains(&(bits_of(length) - main_optimum(&geometry))),
            "{geometry:?}"
        );
        for unknown_keys in [0, geometry.unknown_slots] {
            let built = Built::new(geometry, &random_keys(&geometry, unknown_keys), 1);
            assert_eq!(built.views[1].start, BitPos(length.bits));
            assert!(built.views[0].spill.0 < length.spill_range);
        }
    }
}

#[test]
fn clause_ii_the_auxiliary_structure_has_just_the_remaining_bits() {
    for sparseness in [2, 10, 110_000, 1 << 43] {
        let geometry = geometry(sparseness, 15);
        for unknown_keys in unknown_counts(&geometry) {
            let (primary, secondary) =
                (geometry.known_keys + unknown_keys, geometry.most_secondary_keys / 2);
            let (verdicts, stored) =
                AuxShape::new(&geometry, primary, secondary).unwrap().lengths();
            let rest = optimum(geometry.primary, primary) + optimum(geometry.secondary, secondary)
                - main_optimum(&geometry);
            assert!(
                (0.0..SLACK).contains(&(bits_of(verdicts) + bits_of(stored) - rest)),
                "{geometry:?}"
            );
            // Usually half of the secondary block is not in it.
            let is_usual = unknown_keys == geometry.unknown_slots / 2;
            assert!(!is_usual || bits_of(stored) < 0.55 * optimum(geometry.secondary, secondary));
        }
    }
}

#[test]
fn clause_iii_both_hashes_are_bijections_with_the_known_first() {
    let geometry = geometry(5, 11);
    for unknown_keys in unknown_counts(&geometry) {
        let keys = random_keys(&geometry, unknown_keys);
        let built = Built::new(geometry, &keys, 2);
        let pair = built.pair();
        let hashes: Vec<Numbered> =
            (0..geometry.pair_size()).map(|x| built.hash(&pair, x)).collect();
        let sides = [
            (Side::Keys, keys.len() as u64, geometry.known_keys),
            (Side::NonKeys, geometry.pair_size() - keys.len() as u64, known_non_keys(&geometry)),
        ];
        for (side, count, known) in sides {
            let numbers = |hashes: &[Numbered]| {
                let on_side = hashes.iter().filter(|hash| hash.side == side);
                on_side.map(|hash| hash.number).collect::<BTreeSet<u64>>()
            };
            assert!(numbers(&hashes).into_iter().eq(0..count));
            let of_primary = numbers(&hashes[..geometry.primary as usize]);
            assert!((0..known).all(|number| of_primary.contains(&number)));
        }
    }
}

#[test]
fn clause_iv_the_main_structure_alone_gives_the_low_hashes() {
    let geometry = geometry(9, 11);
    let built = Built::new(geometry, &random_keys(&geometry, 77), 3);
    let mut alone = BitVec::new();
    alone.push_zeros(built.views[1].start.0);
    alone.fill_from(BitPos(0), built.bits.as_bits(), BitPos(0), alone.len());
    let main = MainShape::new(&geometry).unwrap().decode(alone.as_bits(), built.views[0]);

    let (pair, mut unknown) = (built.pair(), 0);
    for x in 0..geometry.primary {
        let hash = built.hash(&pair, x);
        let known =
            if hash.side == Side::Keys { geometry.known_keys } else { known_non_keys(&geometry) };
        assert_eq!(main.hash(x, Tree::probe), (hash.number < known).then_some(hash));
        unknown += u64::from(hash.number >= known);
    }
    assert_eq!(unknown, geometry.unknown_slots);
}

#[test]
fn clause_v_every_number_is_unknown_with_the_predicted_probability() {
    let (geometry, seeds) = (geometry(3, 10), 400);
    let unknown_keys = geometry.unknown_slots / 2;
    let keys = random_keys(&geometry, unknown_keys);
    let mut unknown = alloc::vec![0; geometry.primary as usize];
    for seed in 0..seeds {
        let built = Built::new(geometry, &keys, seed);
        let decoded = built.pair().decode(0..geometry.primary, usize::MAX);
        let slots = decoded.marks.iter().filter(|mark| mark.class == Class::Auxiliary);
        slots.for_each(|mark| unknown[mark.at as usize] += 1);
    }
    let in_primary = geometry.known_keys + unknown_keys;
    for (x, times) in (0..).zip(unknown) {
        let among =
            if keys.binary_search(&x).is_ok() { in_primary } else { geometry.primary - in_primary };
        let expected = seeds as f64 * unknown_keys as f64 / among as f64;
        assert!(
            (f64::from(times) - expected).abs() < 5.0 * expected.sqrt(),
            "{x}: {times} for {expected}"
        );
    }
}

#[test]
fn clause_vi_both_structures_answer_everything_and_the_secondary_block_comes_back() {
    for (sparseness, log_keys) in [(2, 11), (1000, 15), (1 << 43, 12)] {
        let geometry = geometry(sparseness, log_keys);
        for unknown_keys in unknown_counts(&geometry) {
            let keys = random_keys(&geometry, unknown_keys);
            let built = Built::new(geometry, &keys, 4);
            let pair = built.pair();
            let secondary = pair.decode(geometry.primary..geometry.pair_size(), usize::MAX);
            let in_primary = (geometry.known_keys + unknown_keys) as usize;
            assert!(
                secondary.marks.iter().map(|mark| mark.at).eq(keys[in_primary..].iter().copied())
            );
            for (rank, &key) in keys.iter().enumerate().step_by(keys.len() / 150) {
                assert_eq!(pair.select(Side::Keys, rank as u64), key);
                for x in [key, key.saturating_sub(1)] {
                    let place = pair.place(x);
                    assert_eq!(place.side == Side::Keys, keys.binary_search(&x).is_ok());
                    assert_eq!(
                        place.before.total().keys,
                        keys.partition_point(|&key| key < x) as u64
                    );
                }
            }
        }
    }
}
