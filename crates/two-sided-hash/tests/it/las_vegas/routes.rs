//! Which route an input takes, and that each is right and within the bound.

use super::{complement, kept_pairs, small_pairs, stats, with_a_run};
use crate::inputs::{patterned, random, sorted, uniform};
use crate::oracle::{build, check};
use rand::RngExt;
use spillover::{BitPos, BitVec};
use two_sided_hash::raw::EmbeddedSet;
use two_sided_hash::{Hashed, Layout, Route, Set};

#[test]
fn a_million_uniform_keys_use_block_pairs() {
    for (universe, least_share) in [(1 << 40, 0.90), (2_000_000, 0.80)] {
        let keys = uniform(&mut random(1), 1_000_000, universe);
        let set = build(Layout::LasVegas, universe, &keys);
        check(&set, &keys, 40);
        let stats = stats(&set);
        assert_eq!((stats.route, stats.bad_pairs), (Route::GoodPairs, 0));
        assert!(stats.pairs >= 13 && stats.fast_path_share >= least_share, "{stats:?}");
        assert!(set.stats().bits as f64 <= set.stats().optimum_bits + 150.0);
    }
}

#[test]
fn any_density_and_any_universe_use_block_pairs() {
    for universe in [11_000, 18_001, 20_000, 22_222, 100_000, (1 << 32) + 1, (1 << 64) - 1, 1 << 64]
    {
        let count = if universe == 11_000 { 7000 } else { 10_000 };
        let ends = [0, (universe - 1) as u64];
        let keys = sorted(uniform(&mut random(2), count, universe).into_iter().chain(ends));
        let set = small_pairs(universe).seed(u64::MAX).build_sorted(&keys).unwrap();
        assert_eq!(stats(&set).route, Route::GoodPairs, "{set:?}");
        check(&set, &keys, 40);
    }
}

#[test]
fn one_many_and_only_bad_pairs() {
    let universe = 1 << 40;
    let background = uniform(&mut random(3), 300_000, universe);
    let with_runs = |runs: u64, length: u64| {
        let starts = (0..runs).map(|run| (1 << 36) + run * (1 << 40) / runs);
        sorted(starts.flat_map(|start| start..start + length).chain(background.iter().copied()))
    };
    let lower_third = uniform(&mut random(4), 300_000, universe / 3);
    for (keys, expected) in
        [(with_runs(1, 2500), 1..=1), (with_runs(3, 2000), 3..=6), (lower_third, 7..=7)]
    {
        let set = kept_pairs(universe).build_sorted(&keys).unwrap();
        let stats = stats(&set);
        assert!(stats.route == Route::BadPairs && expected.contains(&stats.bad_pairs), "{stats:?}");
        assert_eq!((stats.pairs, stats.fast_path_share == 0.0), (7, stats.bad_pairs == 7));
        check(&set, &keys, 30);
    }
}

#[test]
fn an_overfull_pair_is_hashed() {
    let keys = with_a_run(1000, 1 << 50, 1_100_000);
    let set = kept_pairs(1 << 50).build_sorted(&keys).unwrap();
    assert!(stats(&set).hashed_share > 0.99);
    assert!(set.encodings().unwrap().contains(&"bad pair hashed"));
    check(&set, &keys, 30);
}

#[test]
fn an_overfull_last_block_is_stored_like_a_bad_pair() {
    let (universe, even) = (200_000 << 20, || (0..200_000).map(|index| index << 20));
    // The last hash belongs to the last block, and the seed puts that block in the same place again.
    let set = small_pairs(universe).build(even()).unwrap();
    let (last, _) = set.hashed_keys(..).max_by_key(|&(_, hash)| hash).unwrap();
    let thinned = even().filter(|key| (key >> 20) % 25 > 0);
    let keys = sorted(thinned.chain(last - 8000..last));
    let set = small_pairs(universe).build_sorted(&keys).unwrap();
    assert_eq!((stats(&set).route, stats(&set).bad_pairs), (Route::BadPairs, 0));
    check(&set, &keys, 20);
}

#[test]
fn a_drifting_density_widens_the_pairs_until_they_pay() {
    // Five deviations too dense in one half and too sparse in the other: every pair is barely bad.
    let (rng, half) = (&mut random(5), 1 << 31);
    let sparse = uniform(rng, 111_000, half).into_iter().map(|key| key + half as u64);
    let keys = sorted(sparse.chain(uniform(rng, 153_000, half)));
    let set = small_pairs(2 * half).build_sorted(&keys).unwrap();
    let stats = stats(&set);
    assert!(stats.attempts > 4 && stats.pairs > 80, "{stats:?}");
    check(&set, &keys, 20);
}

#[test]
fn when_no_attempt_fits_the_last_resort_is_one_tree() {
    // The longest seed leaves an embedded set no bits for the rounding in thousands of tiny pairs.
    let (keys, universe) = (Vec::from_iter((0..4_190_000).map(|index| 4 * index)), 16_760_000);
    let mut out = BitVec::new();
    EmbeddedSet::encode(&small_pairs(universe).seed(u64::MAX), &keys, &mut out).unwrap();
    let set =
        EmbeddedSet::open(out.as_bits(), BitPos(0), Layout::LasVegas, universe, keys.len() as u64)
            .unwrap();
    let stats = set.stats(out.as_bits());
    assert_eq!(stats.las_vegas.unwrap().route, Route::LastResort);
    assert!(out.len() as f64 <= stats.optimum_bits + 8.0);
    assert_eq!(set.hash(out.as_bits(), 4_000_000), Hashed::Key(1_000_000));
}

#[test]
fn too_few_keys_or_non_keys_make_no_pairs() {
    let few = uniform(&mut random(7), 3000, 100_000);
    for keys in [complement(&few, 100_000), few, vec![]] {
        let set = build(Layout::LasVegas, 100_000, &keys);
        assert_eq!((stats(&set).route, stats(&set).pairs), (Route::SmallInput, 0));
        check(&set, &keys, 20);
    }
    assert_eq!(Set::from_iter([1, 2]).stats().las_vegas, None);
}

#[test]
fn patterned_keys_agree_with_a_sorted_vector() {
    let (rng, mut paired) = (&mut random(8), 0);
    for _ in 0..40 {
        let universe = rng.random_range(20_000..=20_000u128 << 49) >> rng.random_range(0..50);
        let (universe, seed) = (universe.max(20_000), rng.random());
        let keys = patterned(rng, 12_000, universe);
        let set = small_pairs(universe).seed(seed).build_sorted(&keys).unwrap();
        paired += u32::from(stats(&set).pairs > 0);
        check(&set, &keys, 8);
    }
    assert!(paired > 25);
}

#[test]
fn the_bytes_follow_from_the_seed_however_the_keys_arrive() {
    let keys = with_a_run(9000, 1 << 30, 500);
    let options = small_pairs(1 << 30).seed(9);
    let mut stream = options.stream();
    keys.iter().for_each(|&key| stream.push(key).unwrap());
    let set = options.build_sorted(&keys).unwrap();
    assert_eq!(set.raw(), stream.finish().unwrap().raw());
    assert_ne!(set.raw(), options.seed(10).build_sorted(&keys).unwrap().raw());
}

#[test]
fn a_long_stream_of_a_dense_set_gives_the_bytes_of_a_slice() {
    let keys = complement(&with_a_run(20_000, 1_200_000, 900), 1_200_000);
    let options = small_pairs(1_200_000);
    let mut stream = options.stream();
    keys.iter().for_each(|&key| stream.push(key).unwrap());
    let set = stream.finish().unwrap();
    assert!(stats(&set).bad_pairs > 0);
    assert_eq!(set.raw(), options.build_sorted(&keys).unwrap().raw());
}

#[test]
fn an_embedded_set_wastes_little_with_any_seed() {
    let keys = uniform(&mut random(10), 100_000, 300_000);
    let (options, mut out) = (small_pairs(300_000).seed(u64::MAX), BitVec::new());
    out.push(0b101, 3);
    EmbeddedSet::encode(&options, &keys, &mut out).unwrap();
    let set =
        EmbeddedSet::open(out.as_bits(), BitPos(3), Layout::LasVegas, 300_000, keys.len() as u64)
            .unwrap();
    let stats = set.stats(out.as_bits());
    assert_eq!(
        (set.verify(out.as_bits()), stats.las_vegas.unwrap().route),
        (Ok(out.end()), Route::GoodPairs)
    );
    assert!((out.len() - 3) as f64 <= stats.optimum_bits + 130.0);
}
