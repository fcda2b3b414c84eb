use crate::LAYOUTS;
use crate::inputs::{patterned, random, sorted, uniform, universe};
use crate::oracle::{build, check, check_at, check_bijection};
use quickcheck::{Gen, QuickCheck};
use rand::RngExt;
use std::ops::Bound;
use two_sided_hash::{Hashed, Set};

#[test]
fn every_subset_of_twelve() {
    for (layout, subset) in
        LAYOUTS.into_iter().flat_map(|layout| (0..1 << 12).map(move |subset| (layout, subset)))
    {
        let keys: Vec<u64> = (0..12).filter(|key| subset >> key & 1 == 1).collect();
        let set = build(layout, 12, &keys);
        check(&set, &keys, 1);
        (0..14).for_each(|x| check_at(&set, &keys, x));
        check_bijection(&set);
    }
}

#[test]
fn the_extremes() {
    let top = u64::MAX;
    let crowded = sorted((1 << 30..(1 << 30) + 300).chain([1, 1 << 40]));
    let cases: [(u128, &[u64]); 11] = [
        (0, &[]),
        (1, &[]),
        (1 << 64, &[]),
        (1, &[0]),
        (1000, &Vec::from_iter(0..1000)),
        (1 << 64, &[top]),
        (1 << 64, &[12345]),
        (1 << 64, &[0, top - 1, top]),
        (1 << 64, &Vec::from_iter(top - 9999..=top)),
        (1027, &[3, 700]),
        ((1 << 40) + 1, &crowded),
    ];
    for layout in LAYOUTS {
        for (universe, keys) in cases {
            check(&build(layout, universe, keys), keys, 100);
        }
        let set = build(layout, 1027, &[3, 700]);
        assert!((701..=1027).all(|x| !set.contains(x) && set.rank(x) == 2));
        let set = build(layout, 64, &[10, 20, 30]);
        check_bijection(&set);
        assert_eq!([set.hash(64), set.hash(top)], [Hashed::Outside; 2]);
    }
}

#[test]
fn patterned_keys_in_any_universe() {
    for seed in 0..150 {
        let mut rng = random(seed);
        let (universe, count) =
            (universe(&mut rng), rng.random_range(1..60_000) >> rng.random_range(0..8));
        let keys = patterned(&mut rng, count, universe);
        for layout in LAYOUTS.into_iter().take(if seed % 5 == 0 { 3 } else { 1 }) {
            check(&build(layout, universe, &keys), &keys, 40);
        }
    }
}

#[test]
fn the_hash_is_a_bijection_at_every_density() {
    for (layout, count) in LAYOUTS
        .into_iter()
        .flat_map(|layout| [9, 900, 6000, 10_000, 15_000, 19_990].map(|count| (layout, count)))
    {
        check_bijection(&build(layout, 20_001, &uniform(&mut random(count), count, 20_001)));
    }
}

#[test]
fn any_vector_agrees_with_its_sorted_form() {
    fn agrees(keys: Vec<u64>, shift: u8, from: Bound<u64>, to: Bound<u64>) -> bool {
        let shrunk = |x: u64| x >> (shift % 64);
        let range = (from.map(shrunk), to.map(shrunk));
        let truth = sorted(keys.iter().copied().map(shrunk));
        let inside: Vec<u64> = truth
            .iter()
            .copied()
            .filter(|key| std::ops::RangeBounds::contains(&range, key))
            .collect();
        LAYOUTS.into_iter().all(|layout| {
            let set =
                Set::builder().layout(layout).build(keys.iter().copied().map(shrunk)).unwrap();
            check(&set, &truth, 10);
            set.range(range).eq(inside.iter().copied())
                && set.range(range).rev().eq(inside.iter().copied().rev())
        })
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(300, 7))
        .tests(150)
        .quickcheck(agrees as fn(_, _, _, _) -> _);
}

#[test]
fn an_iterator_skips_and_meets_itself() {
    let keys = uniform(&mut random(1), 5000, 1 << 30);
    let set = Set::from_iter(keys.iter().copied());
    let (mut ours, mut truth) = (set.iter(), keys.iter().copied());
    for skipped in [0, 3, 60, 1, 1000, 0, 3800, 5] {
        assert_eq!(ours.nth(skipped), truth.nth(skipped));
        assert_eq!(ours.size_hint().1, truth.size_hint().1);
    }
    assert!(ours.rev().eq(truth.rev()));
    assert_eq!(set.iter().nth(usize::MAX), None);
}
