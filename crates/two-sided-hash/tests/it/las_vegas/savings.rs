//! What an unusual set has saved is spent on speed, and the size bound still holds.

use super::{complement, kept_pairs, small_pairs, stats, stepped, with_a_run};
use crate::inputs::{random, uniform};
use crate::oracle::{build, check, check_size};
use rand::RngExt;
use spillover::{BitPos, BitVec};
use two_sided_hash::raw::EmbeddedSet;
use two_sided_hash::{Layout, Route, Set};

const UNIVERSE: u64 = 1 << 36;

fn most_reads(set: &Set, queries: impl IntoIterator<Item = u64>) -> u32 {
    let (inner, bits) = set.embedded();
    queries.into_iter().map(|x| inner.reads(bits, x)).max().unwrap()
}

#[test]
fn a_set_that_can_pay_is_one_region() {
    let rising = stepped(&Vec::from_iter((1..=16).map(|step| step * 1000)), UNIVERSE);
    let hot = stepped(&[[2000; 15].as_slice(), &[60_000], &[2000; 16]].concat(), UNIVERSE);
    let nearly_full = complement(&stepped(&[90_000, 5000], 1 << 20), 1 << 20);
    for (keys, universe) in [(rising, UNIVERSE), (hot, UNIVERSE), (nearly_full, 1 << 20)] {
        let set = build(Layout::LasVegas, universe.into(), &keys);
        assert_eq!((stats(&set).route, stats(&set).blocked_share), (Route::Blocked, 1.0));
        check(&set, &keys, 20);
    }
}

#[test]
fn a_small_set_spends_its_spare_bits_and_only_the_largest_stay_trees() {
    for (count, is_region) in
        [(1, true), (500, true), (8000, true), (30_000, true), (64_000, false)]
    {
        let keys = uniform(&mut random(count), count, UNIVERSE.into());
        let set = build(Layout::LasVegas, UNIVERSE.into(), &keys);
        let stats = stats(&set);
        assert_eq!((stats.route, stats.blocked_share), (Route::SmallInput, f64::from(is_region)));
        check(&set, &keys, 20);
    }
}

#[test]
fn uniform_keys_keep_their_pairs_from_the_first_on() {
    // A primary block is a power of two, which these universes just exceed.
    for (count, universe) in [(42_000, 5 << 30), (80_000, 160_000), (130_000, UNIVERSE)] {
        let keys = uniform(&mut random(count), count, universe.into());
        let stats = stats(&build(Layout::LasVegas, universe.into(), &keys));
        assert!(stats.route == Route::GoodPairs && stats.slow_path_share > 0.0, "{stats:?}");
    }
}

#[test]
fn faint_steps_buy_as_many_regions_as_they_can() {
    let shares = [30, 60, 90].map(|per_mille| {
        let keys = stepped(&[300 * (1000 - per_mille), 300 * (1000 + per_mille)], UNIVERSE);
        let set = build(Layout::LasVegas, UNIVERSE.into(), &keys);
        check(&set, &keys, 10);
        assert_eq!(stats(&set).route, Route::BadPairs);
        stats(&set).blocked_share
    });
    assert!(0.0 < shares[0] && shares.is_sorted_by(|a, b| a < b), "{shares:?}");
}

#[test]
fn an_overfull_block_is_never_a_tree_even_inside_a_sequence() {
    // The steps leave nothing over, and the hot stretch has just five times its share.
    let mut counts = [[1200; 50], [1500; 50]].concat();
    counts[20] = 9000;
    let (keys, mut out) = (stepped(&counts, 100 << 20), BitVec::new());
    EmbeddedSet::encode(&small_pairs(100 << 20), &keys, &mut out).unwrap();
    let (bits, len) = (out.as_bits(), keys.len() as u64);
    let set = EmbeddedSet::open(bits, BitPos(0), Layout::LasVegas, 100 << 20, len).unwrap();
    let stats = set.stats(bits);
    assert!(out.len() as f64 <= stats.optimum_bits + 135.0 && set.verify(bits) == Ok(out.end()));
    let las_vegas = stats.las_vegas.unwrap();
    assert!(las_vegas.blocked_share * len as f64 > 9000.0 && las_vegas.hashed_share == 0.0);
    assert_eq!(set.fast_path_reads(bits, 20 << 20 | 1 << 19), None);
}

#[test]
fn a_crowd_in_a_good_pair_does_not_deepen_a_tree() {
    let (keys, start) = (with_a_run(300_000, 1 << 64, 400), 1 << 62);
    let set = kept_pairs(1 << 64).build_sorted(&keys).unwrap();
    assert!(stats(&set).bad_pairs <= 1 && stats(&set).blocked_share > 0.0);
    check(&set, &keys, 10);
    let exact = build(Layout::Exact, 1 << 64, &keys);
    let [spent, unspent] = [&set, &exact].map(|set| most_reads(set, start..start + 400));
    assert!(spent <= 25 && unspent >= 60, "{spent} and {unspent} reads");
}

/// The sets that are hardest to fit have every pair just outside the spread of some attempt.
#[test]
fn no_staircase_of_barely_bad_pairs_ends_in_the_last_resort() {
    let (rng, mut most_attempts) = (&mut random(1), 0);
    for round in 0..6 {
        let deviations = [4.3, 5.3, 6.3, 8.3, 10.3, 12.3];
        let step = |step: usize| {
            let z = deviations[rng.random_range(0..=round)] * [1.0, -1.0][step % 2];
            // A step is eight primary blocks of 1100 keys, whose deviation is 33.
            (8.0 * (1100.0 + 33.0 * z)) as u64
        };
        let keys = stepped(&Vec::from_iter((0..48).map(step)), 3 << 30);
        let set = small_pairs(3 << 30).seed(rng.random()).build_sorted(&keys).unwrap();
        assert_ne!(stats(&set).route, Route::LastResort);
        check_size(&set, 0.0);
        most_attempts = most_attempts.max(stats(&set).attempts);
    }
    assert!(most_attempts > 5, "no staircase took over {most_attempts} attempts");
}

#[test]
fn a_stream_survives_the_trial_of_a_region() {
    let keys = uniform(&mut random(2), 1_100_000, 1 << 23);
    let options = Set::builder().universe(1 << 23).layout(Layout::LasVegas);
    let mut stream = options.stream();
    keys.iter().for_each(|&key| stream.push(key).unwrap());
    let set = stream.finish().unwrap();
    assert!(stats(&set).route == Route::GoodPairs && set.iter().eq(keys));
}
