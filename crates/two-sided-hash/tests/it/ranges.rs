//! Ranges in and out, and iteration from both ends.

use crate::LAYOUTS;
use crate::inputs::{Random, patterned, random, universe};
use crate::oracle::build;
use rand::{RngExt, seq::SliceRandom};
use std::ops::RangeInclusive;
use two_sided_hash::{BuildError, Layout, Set};

type Ranges = Vec<RangeInclusive<u64>>;

/// Up to `count` ascending ranges that do not touch, with lengths and gaps of up to so many bits.
pub fn ranges(rng: &mut Random, count: usize, length_bits: u32, gap_bits: u32) -> Ranges {
    let (mut all, mut next) = (Vec::new(), Some(rng.random_range(0..2u64)));
    let even = rng.random_bool(0.5);
    let mut draw = |bits: u32| {
        let bits = if even { bits } else { rng.random_range(0..=bits) };
        rng.random::<u64>().unbounded_shr(64 - bits)
    };
    while let Some(first) = next.filter(|_| all.len() < count) {
        let last = first.saturating_add(draw(length_bits));
        all.push(first..=last);
        next = last.checked_add(2).and_then(|next| next.checked_add(draw(gap_bits)));
    }
    all
}

/// Checks the set against its maximal runs, and that its size follows their number.
fn check_runs(set: &Set, runs: &[RangeInclusive<u64>]) {
    assert_eq!(set.verify(), Ok(()), "{set:?}");
    assert!(set.runs().eq(runs.iter().cloned()), "{set:?}");
    assert!(set.raw().len() <= 64 + 32 * runs.len(), "{:?}", set.stats());
    let mut rank = 0;
    for (index, run) in runs.iter().enumerate() {
        let (first, last) = (*run.start(), *run.end());
        if index % (runs.len() / 50 + 1) == 0 {
            assert_eq!((set.rank(first), set.select(rank)), (rank, Some(first)));
            assert_eq!(set.rank(last), rank + (last - first));
            assert!(set.contains(first.midpoint(last)));
            assert!(last == u64::MAX || !set.contains(last + 1));
            assert_eq!(set.range(..=last).next_back(), Some(last));
        }
        rank += last - first + 1;
    }
    assert_eq!(set.len(), rank);
}

#[test]
fn ranges_in_any_order_give_the_bytes_of_their_keys() {
    for seed in 0..90 {
        let mut rng = random(seed);
        let (universe, count) = (universe(&mut rng), 9000 >> rng.random_range(0..10));
        let keys = patterned(&mut rng, count, universe);
        let layout = LAYOUTS[(seed % 9).saturating_sub(6) as usize];
        let set = build(layout, universe, &keys);
        let mut ranges: Ranges = set.runs().collect();
        if seed % 2 == 0 {
            let inner = |run: &RangeInclusive<u64>| run.start().midpoint(*run.end())..=*run.end();
            ranges.extend(ranges.clone().iter().map(inner).chain([RangeInclusive::new(9, 8)]));
            ranges.shuffle(&mut rng);
        }
        let built = Set::builder().universe(universe).layout(layout).build_ranges(ranges);
        assert_eq!(built.unwrap().raw(), set.raw(), "{seed}");
    }
}

#[test]
fn more_keys_than_are_ever_loaded_give_the_same_bytes_too() {
    let shapes = [(5000, 12, 20), (300_000, 3, 1), (400, 16, 0), (9000, 9, 40)];
    for (seed, (count, length_bits, gap_bits)) in (0..).zip(shapes) {
        let mut runs = ranges(&mut random(seed), count, length_bits, gap_bits);
        // Scattered keys, and then a long run, so that the chunks of a spool change their kind.
        let end = runs[count - 1].end() + 2;
        runs.extend((0..5000).map(|index| end + index * 3..=end + index * 3));
        runs.push(end + 20_000..=end + 1_100_000);
        let set = Set::builder().build_ranges(runs.clone()).unwrap();
        let keys: Vec<u64> = runs.iter().cloned().flatten().collect();
        assert_eq!(set.raw(), Set::builder().build_sorted(&keys).unwrap().raw(), "{seed}");
        check_runs(&set, &runs);
    }
}

#[test]
fn huge_runs_cost_no_more_than_short_ones() {
    for seed in 0..60 {
        let mut rng = random(seed);
        let count = (6000 >> rng.random_range(0..13)).max(1);
        let (length_bits, gap_bits) = (rng.random_range(20..=62), rng.random_range(0..=62));
        let runs = ranges(&mut rng, count, length_bits, gap_bits * (seed % 4).min(1) as u32);
        check_runs(&Set::builder().build_ranges(runs.clone()).unwrap(), &runs);
    }
    let aligned = |index: u64| index.pow(3) << 20..=(index.pow(3) << 20) + (1 << 19) - 1;
    let scattered = |index: u64| index * index * 7..=index * index * 7;
    let shapes: [Ranges; 6] = [
        vec![0..=u64::MAX - 1],
        vec![1..=u64::MAX],
        vec![0..=6, 8..=u64::MAX],
        vec![1 << 40..=1 << 50],
        (0..3000).map(aligned).collect(),
        (0..20_000).map(scattered).chain([1 << 40..=1 << 60, u64::MAX..=u64::MAX]).collect(),
    ];
    for runs in shapes {
        check_runs(&Set::builder().build_ranges(runs.clone()).unwrap(), &runs);
    }
}

#[test]
fn ranges_that_cannot_be_stored_are_refused() {
    for all in [vec![0..=u64::MAX], vec![9..=u64::MAX, 0..=8], vec![0..=8, 5..=u64::MAX]] {
        assert_eq!(Set::builder().build_ranges(all), Err(BuildError::EveryNumber));
    }
    let outside = Set::builder().universe(100).build_ranges([1..=2, 90..=100]);
    assert_eq!(
        outside.unwrap_err().to_string(),
        "key 100 at position 1 is not below the universe 100"
    );
    assert!(Set::builder().universe(0).build_ranges([0..=0]).is_err());
    assert!(Set::builder().build_ranges([RangeInclusive::new(5, 4)]).unwrap().is_empty());
    for layout in [Layout::Exact, Layout::LasVegas] {
        let builder = Set::builder().layout(layout);
        for run in [1 << 50..=1 << 51, 1..=1 << 50] {
            assert!(matches!(builder.build_ranges([run]), Err(BuildError::RunsTooLong { .. })));
        }
        assert!(builder.build_ranges([0..=1 << 50]).unwrap().runs().eq([0..=1 << 50]));
        let runs = [3..=700_000, 700_002..=1_500_000];
        assert!(builder.build_ranges(runs.clone()).unwrap().runs().eq(runs));
    }
}

#[test]
fn both_ends_of_an_iterator_meet() {
    for seed in 0..30 {
        let mut rng = random(seed);
        let keys = patterned(&mut rng, 20_000 >> (seed % 10), 1 << 30);
        let builder = Set::builder().layout(LAYOUTS[seed as usize % 3]).log_primary_keys(10);
        let set = builder.build_sorted(&keys).unwrap();
        let (mut ours, mut hashed, mut truth) = (set.iter(), set.hashed_keys(..), keys.iter());
        while truth.len() > keys.len() / 3 * (seed as usize % 2) {
            let skipped = rng.random_range(0..300) >> rng.random_range(0..20);
            let (key, with_hash, expected) = match rng.random_range(0..4) {
                0 => (ours.next(), hashed.next(), truth.next()),
                1 => (ours.next_back(), hashed.next_back(), truth.next_back()),
                2 => (ours.nth(skipped), hashed.nth(skipped), truth.nth(skipped)),
                _ => (ours.nth_back(skipped), hashed.nth_back(skipped), truth.nth_back(skipped)),
            };
            assert_eq!(key, expected.copied());
            assert_eq!(with_hash, key.map(|key| (key, set.hash(key).key().unwrap())));
            assert_eq!(ours.size_hint().1, Some(truth.len()));
        }
        let digest = |digest: u64, key| digest.wrapping_mul(31).wrapping_add(key);
        assert_eq!(ours.clone().fold(0, digest), truth.clone().copied().fold(0, digest));
        assert_eq!(ours.rfold(0, digest), truth.copied().rfold(0, digest));
    }
}
