//! Expected constant time, counted rather than timed.

use super::{small_pairs, stats};
use crate::inputs::{random, uniform};
use two_sided_hash::Set;

fn fast_path_reads(set: &Set, x: u64) -> Option<u32> {
    let (inner, bits) = set.embedded();
    inner.fast_path_reads(bits, x)
}

#[test]
fn no_query_is_always_slow() {
    let (universe, seeds) = (1 << 20, 600);
    let keys = uniform(&mut random(1), 4500, universe);
    let (key, non_key) = (keys[0], (0..).find(|x| keys.binary_search(x).is_err()).unwrap());
    let (mut slow, mut predicted) = ([0.0; 2], [0.0; 2]);
    for seed in 0..seeds {
        let set = small_pairs(universe).seed(seed).build_sorted(&keys).unwrap();
        // A main structure knows this share of the keys. Its block is 2^18 numbers, and it knows
        // all of its non-keys but one in a thousand.
        let stats = stats(&set);
        predicted[0] += 1.0 - stats.fast_path_share;
        predicted[1] +=
            1.0 - 0.999 * ((stats.pairs - stats.bad_pairs) << 18) as f64 / universe as f64;
        for (slow, x) in slow.iter_mut().zip([key, non_key]) {
            *slow += f64::from(fast_path_reads(&set, x).is_none());
        }
    }
    for (slow, predicted) in slow.into_iter().zip(predicted) {
        let deviation = (predicted * (1.0 - predicted / seeds as f64)).sqrt();
        assert!((slow - predicted).abs() < 3.5 * deviation, "{slow} slow for {predicted}");
        assert!(predicted < 0.6 * seeds as f64);
    }
}

#[test]
fn the_reported_share_is_the_share_of_keys_on_the_fast_path() {
    for (count, universe) in [(20_000, 1 << 40), (20_000, 30_000)] {
        let keys = uniform(&mut random(2), count, universe);
        let set = small_pairs(universe).build_sorted(&keys).unwrap();
        let fast = keys.iter().filter(|&&key| fast_path_reads(&set, key).is_some()).count();
        assert_eq!(fast as f64 / keys.len() as f64, stats(&set).fast_path_share);
    }
}

#[test]
fn reads_on_the_fast_path_do_not_grow_with_the_set() {
    let mean_reads = |count| {
        let keys = uniform(&mut random(3), count, 1 << 40);
        let set = small_pairs(1 << 40).build_sorted(&keys).unwrap();
        let queries = keys.iter().step_by(keys.len() / 2000).flat_map(|&key| [key, key ^ 1 << 30]);
        let reads: Vec<u32> = queries.filter_map(|x| fast_path_reads(&set, x)).collect();
        f64::from(reads.iter().sum::<u32>()) / reads.len() as f64
    };
    // One tree over the whole universe would take seven more.
    let (small, large) = (mean_reads(6000), mean_reads(6000 << 7));
    assert!(large < small + 0.3, "{small} reads grew to {large}");
}

#[test]
fn the_slow_path_is_counted_and_reads_one_stretch_of_the_choices() {
    let keys = uniform(&mut random(4), 200_000, 1 << 40);
    let set = crate::oracle::build(two_sided_hash::Layout::LasVegas, 1 << 40, &keys);
    let (inner, bits) = set.embedded();
    let (fast, slow): (Vec<u64>, Vec<u64>) =
        keys.iter().step_by(10).partition(|&&key| fast_path_reads(&set, key).is_some());
    assert!(fast.iter().all(|&key| Some(inner.reads(bits, key)) == fast_path_reads(&set, key)));
    // The last block's tree takes under 30, and a secondary block without a crown over 250.
    let slow = Vec::from_iter(slow.iter().map(|&key| inner.reads(bits, key)).filter(|&it| it > 30));
    let mean = f64::from(slow.iter().sum::<u32>()) / slow.len() as f64;
    assert!(slow.len() > 300 && (60.0..200.0).contains(&mean), "{mean} reads");
}
