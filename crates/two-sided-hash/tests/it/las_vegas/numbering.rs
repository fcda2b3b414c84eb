//! The hash over whole universes, one number at a time and in bulk.

use super::every_structure;
use crate::inputs::{random, sorted};
use crate::oracle::check_bijection;
use rand::RngExt;
use two_sided_hash::raw::Side;
use two_sided_hash::{Hashed, Set};

#[test]
fn the_hash_is_a_bijection_through_every_path() {
    for set in every_structure() {
        let universe = set.universe();
        check_bijection(&set);

        let (inner, bits) = set.embedded();
        let mut bulk = vec![Hashed::Key(0); universe as usize + 2];
        inner.hash_range(bits, 0, &mut bulk);
        assert!((0..).zip(&bulk).step_by(13).all(|(x, &hashed)| set.hash(x) == hashed));
        assert_eq!(bulk[universe as usize..], [Hashed::Outside; 2]);
        let hashed_keys = (0..).zip(&bulk).filter_map(|(x, hashed)| Some((x, hashed.key()?)));
        assert!(set.hashed_keys(..).eq(hashed_keys));
        assert!(set.hashed_keys(..).map(|(key, _)| key).eq(set.iter()));
    }
}

fn check_ranges(set: &Set) {
    let (rng, (inner, bits), universe) = (&mut random(1), set.embedded(), set.universe() as u64);
    let mut all = vec![Hashed::Outside; universe as usize];
    inner.hash_range(bits, 0, &mut all);
    for round in 0..24 {
        let start = if round == 0 { 0 } else { rng.random_range(0..universe) };
        let end = start + (universe >> (round % 12));
        let truth = &all[start as usize..end.min(universe) as usize];
        let mut bulk = vec![Hashed::Outside; truth.len()];
        inner.hash_range(bits, start, &mut bulk);
        assert_eq!((&bulk[..], bulk[0]), (truth, set.hash(start)));

        let image = |side| inner.hash_union(bits, side, std::slice::from_ref(&(start..end)));
        for (intervals, side) in [
            (image(Side::Keys), Hashed::key as fn(_) -> _),
            (image(Side::NonKeys), Hashed::non_key),
        ] {
            assert!(intervals.len() <= 6 && intervals.is_sorted_by(|a, b| a.end < b.start));
            assert!(
                intervals.into_iter().flatten().eq(sorted(truth.iter().copied().filter_map(side)))
            );
        }
        let keys = (start..).zip(truth).filter_map(|(x, hashed)| Some((x, hashed.key()?)));
        assert!(set.hashed_keys(start..end).eq(keys));
    }
}

#[test]
fn a_range_hashes_to_a_few_intervals() {
    let sets = every_structure();
    sets[..sets.len() - 1].iter().for_each(check_ranges);
    for layout in crate::LAYOUTS {
        check_ranges(&crate::oracle::build(layout, sets[0].universe(), &Vec::from_iter(&sets[0])));
    }
}
