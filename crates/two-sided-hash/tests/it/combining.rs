//! Set operations against `BTreeSet`, and their laws on sets too large for one.

use crate::LAYOUTS;
use crate::inputs::{patterned, random, sorted, universe};
use crate::oracle::build;
use crate::ranges::ranges;
use rand::RngExt;
use std::collections::BTreeSet;
use std::panic::catch_unwind;
use two_sided_hash::{BuildError, Layout, Set};

#[test]
fn operations_agree_with_btree_sets_across_layouts_universes_and_sizes() {
    for seed in 0..120 {
        let mut rng = random(seed);
        let ours = universe(&mut rng);
        let theirs = if seed % 3 == 0 { universe(&mut rng) } else { ours };
        let mut counts = [0; 2].map(|_| 6000 >> rng.random_range(0..12));
        counts[0] *= u64::from(seed % 40 != 0);
        let a = patterned(&mut rng, counts[0], ours);
        let step = rng.random_range(1..5usize).pow(4);
        let shared = a.iter().step_by(step).copied().filter(|&key| u128::from(key) < theirs);
        let b = sorted(shared.chain(patterned(&mut rng, counts[1] * (seed % 5).min(1), theirs)));
        let mut layout = || LAYOUTS[rng.random_range(0..6usize).saturating_sub(3)];
        let sets = [build(layout(), ours, &a), build(layout(), theirs, &b)];
        let truths = [a, b].map(BTreeSet::from_iter);
        for (left, right) in [(0, 1), (1, 0)] {
            let borrowed = Set::from_raw(sets[right].raw(), 0..sets[right].raw().len()).unwrap();
            let (a, b, x, y) = (&sets[left], &borrowed, &truths[left], &truths[right]);
            assert_eq!(a.intersection_len(b), x.intersection(y).count() as u64);
            assert_eq!(
                [a.is_subset(b), a.is_superset(b), a.is_disjoint(b)],
                [x.is_subset(y), x.is_superset(y), x.is_disjoint(y)]
            );
            for (lazy, set, truth) in [
                (a.union(b), a | b, x | y),
                (a.intersection(b), a & b, x & y),
                (a.difference(b), a - b, x - y),
                (a.symmetric_difference(b), a ^ b, x ^ y),
            ] {
                assert!(lazy.clone().eq(truth.iter().copied()), "{seed}");
                assert!(lazy.clone().runs().eq(set.runs()), "{seed}");
                assert_eq!(lazy.clone().last(), truth.last().copied());
                assert_eq!(lazy.count(), truth.len());
                let expected = build(Layout::Blocked, ours.max(theirs), &Vec::from_iter(truth));
                assert_eq!(set.raw(), expected.raw(), "{seed}");
            }
        }
    }
}

#[test]
fn huge_runs_obey_the_laws_of_sets() {
    for seed in 0..20 {
        let mut rng = random(seed);
        let [a, b] = [0; 2].map(|_| {
            let count = 600 >> rng.random_range(0..9);
            let runs = ranges(&mut rng, count, 50 * (seed % 5).min(1) as u32, 50);
            Set::builder().universe(1 << 64).build_ranges(runs).unwrap()
        });
        let (either, both, only_a, one) = (&a | &b, &a & &b, &a - &b, &a ^ &b);
        assert_eq!(
            either,
            Set::builder().universe(1 << 64).build_ranges(a.runs().chain(b.runs())).unwrap()
        );
        assert_eq!(either.len() + both.len(), a.len() + b.len());
        assert_eq!((&only_a | &both, &either - &both), (a.clone(), one));
        assert!(both.is_subset(&a) && both.is_subset(&b) && only_a.is_disjoint(&b));
        assert_eq!(a.intersection_len(&b), both.len());
    }
}

#[test]
fn a_combination_is_built_with_any_options_or_refused() {
    let (a, b) = (Set::from_iter([1, 2, 3, 50]), Set::from_iter([2, 3, 4]));
    let mut begun = a.union(&b);
    assert_eq!(begun.next(), Some(1));
    let rest = Set::builder().layout(Layout::Exact).universe(64).build_combined(begun).unwrap();
    assert_eq!(rest.raw(), build(Layout::Exact, 64, &[2, 3, 4, 50]).raw());
    assert_eq!(
        Set::builder().universe(50).build_combined(a.union(&b)).unwrap_err().to_string(),
        "key 50 at position 4 is not below the universe 50"
    );
}

#[test]
fn all_numbers_together_are_an_error_and_the_one_panic_of_the_operators() {
    let [low, high] = [0..=7, 8..=u64::MAX].map(|run| Set::builder().build_ranges([run]).unwrap());
    for all in [low.union(&high), low.symmetric_difference(&high)] {
        assert!(all.clone().runs().eq([0..=u64::MAX]));
        assert_eq!(Set::builder().build_combined(all), Err(BuildError::EveryNumber));
    }
    for outcome in [catch_unwind(|| &low | &high), catch_unwind(|| &low ^ &high)] {
        assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&BuildError::EveryNumber.to_string()));
    }
    assert_eq!((&(&low - &Set::from_iter([3])) | &high).len(), u64::MAX);
}

/// Damage makes an operand list keys out of order, outside its universe, or in the wrong number.
#[test]
fn the_operators_make_a_sound_set_of_a_damaged_one() {
    let (mut rng, mut damaged) = (random(1), 0);
    let mut sets = vec![Set::builder().build_ranges([0..=19, 21..=u64::MAX]).unwrap()];
    sets.push(Set::builder().build_ranges(ranges(&mut rng, 20, 50, 50)).unwrap());
    for layout in LAYOUTS.into_iter().chain([Layout::Blocked; 9]) {
        let universe = universe(&mut rng);
        sets.push(build(layout, universe, &patterned(&mut rng, 400, universe)));
    }
    for sound in &sets {
        let other = Set::from_iter(sound.iter().take(300).step_by(7));
        let len = sound.raw().len();
        for bit in (0..8 * len).step_by(1 + len / 30) {
            let mut bytes = sound.raw().to_vec();
            bytes[bit / 8] ^= 1 << (bit % 8);
            let Ok(set) = Set::from_raw(bytes, 0..len) else { continue };
            if set.runs().nth(5000).is_some() || set.union(&other).runs().eq([0..=u64::MAX]) {
                continue;
            }
            damaged += u32::from(set.verify().is_err());
            for result in
                [&set | &other, &set & &other, &set - &other, &other - &set, &set ^ &other]
            {
                assert_eq!(result.verify(), Ok(()));
                assert_eq!(result.universe(), set.universe().max(other.universe()));
            }
        }
    }
    assert!(damaged > 500, "{damaged}");
}
