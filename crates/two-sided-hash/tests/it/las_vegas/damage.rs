//! Damaged block pairs give an error or some answer, and what verifies is a set.

use super::{every_structure, small_pairs, with_a_run};
use crate::inputs::random;
use rand::RngExt;
use two_sided_hash::raw::Side;
use two_sided_hash::{Hashed, Set};

/// Asks every kind of query, and returns whether the bytes verify.
fn survives(bytes: &[u8], seed: u64, verify: bool) -> bool {
    let Ok(set) = Set::from_raw(bytes, 0..bytes.len()) else { return false };
    let (rng, (inner, bits)) = (&mut random(seed), set.embedded());
    for _ in 0..3 {
        let x = rng.random_range(0..=set.universe().saturating_sub(1) as u64);
        assert!(set.hash(x).key().is_none_or(|hash| hash < set.len()));
        assert!(set.rank(x) <= set.len());
    }
    let queries = [(); 16].map(|()| rng.random_range(0..=set.universe().saturating_sub(1) as u64));
    if seed.is_multiple_of(4) {
        set.contains_many(&queries, &mut [false; 16]);
        inner.reads(bits, queries[0]);
        set.stats();
    }
    let index = rng.random_range(0..=set.len());
    let Some(x) = set.select(index).or(set.select_non_key(index)) else { return false };
    assert!(set.hashed_keys(x..).take(10).all(|(_, hash)| hash < set.len()));
    inner.hash_range(bits, x, &mut [Hashed::Outside; 40]);
    inner.hash_union(bits, Side::NonKeys, &[0..x / 4, x / 2..x]);
    verify && set.verify().is_ok()
}

#[test]
fn damage_anywhere_is_survived_and_found() {
    let widest = small_pairs(1 << 64).build(with_a_run(5000, 1 << 64, 300)).unwrap();
    for set in every_structure().into_iter().chain([widest]) {
        let (rng, good) = (&mut random(1), set.raw());
        let anywhere: Vec<usize> = (0..60).map(|_| rng.random_range(0..8 * good.len())).collect();
        // The headers, the fused case and the table of bad pairs come first.
        for (round, bit) in (0..320).chain(anywhere).enumerate() {
            let mut bytes = good.to_vec();
            bytes[bit / 8] ^= 1 << (bit % 8);
            // With no bit to spare, most flips give another valid set.
            if survives(&bytes, round as u64, round % 16 == 0) {
                let other = Set::from_raw(&bytes[..], 0..bytes.len()).unwrap();
                let listed: Vec<u64> = other.iter().collect();
                assert!(listed.len() as u64 == other.len() && listed.is_sorted_by(|a, b| a < b));
            }
        }
        for round in 0..40 {
            let (mut bytes, start) =
                (good.to_vec(), rng.random_range(0..40) + round % 2 * good.len() / 2);
            let end = good.len().min(start + (1 << rng.random_range(0..14)));
            bytes[start..end].fill_with(|| [0, 0xff, rng.random()][round % 3]);
            survives(&bytes, round as u64, round % 4 == 0);
        }
        for cut in (0..good.len()).step_by(good.len() / 50) {
            assert!(Set::from_raw(good, 0..cut).is_err());
        }
    }
}
