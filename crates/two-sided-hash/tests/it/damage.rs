//! Damaged bytes, with no checksum in the way.

use crate::LAYOUTS;
use crate::inputs::{patterned, random, universe};
use crate::oracle::{build, check_at};
use rand::RngExt;
use two_sided_hash::raw::Side;
use two_sided_hash::{Hashed, Set};

/// Every query must return, and a set that verifies must agree with its own keys.
pub fn exercise(bytes: Vec<u8>, queries: &[u64]) {
    let range = 0..bytes.len();
    let Ok(set) = Set::from_raw(bytes, range) else { return };
    for &x in queries {
        assert!(
            set.rank(x) <= set.len() && set.hash(x).key().is_none_or(|number| number < set.len())
        );
        let index = x.checked_rem(set.len()).unwrap_or(0);
        let answers =
            [set.select(index), set.select_non_key(x), set.successor(x), set.predecessor(x)];
        assert!(answers.into_iter().flatten().all(|answer| u128::from(answer) < set.universe()));
    }
    // Enough of them to be taken as a batch.
    let many = queries.repeat(4);
    set.contains_many(&many, &mut vec![false; many.len()]);
    set.hash_many(&many, &mut vec![Hashed::Outside; many.len()]);
    let mut ranks = vec![0; many.len()];
    set.rank_many(&many, &mut ranks);
    assert!(ranks.iter().all(|&rank| rank <= set.len()));
    set.select_many(&ranks, &mut vec![None; many.len()]);
    let (inner, bits) = set.embedded();
    assert!(
        inner
            .iter(bits, Side::NonKeys, queries[0] / 2..u64::MAX)
            .take(200)
            .all(|x| u128::from(x) < set.universe())
    );
    assert!(set.iter().rev().take(200).all(|x| u128::from(x) < set.universe()));
    let runs: Vec<_> = set.runs().take(200).collect();
    assert!(runs.is_sorted_by(|a, b| a.end() < b.start()));
    let few = Set::builder().build_ranges(queries.iter().map(|&x| x..=x.saturating_add(x % 9)));
    let few = few.unwrap();
    for keys in [set.union(&few), few.intersection(&set), few.difference(&set)] {
        assert!(keys.take(200).is_sorted_by(|a, b| a < b));
    }
    let keys: Vec<u64> = set.iter().take(20_000).collect();
    if set.verify().is_ok() && set.len() <= 20_000 {
        assert!(keys.len() as u64 == set.len() && keys.is_sorted_by(|a, b| a < b));
        queries
            .iter()
            .chain(keys.iter().step_by(keys.len() / 20 + 1))
            .for_each(|&x| check_at(&set, &keys, x));
    }
}

#[test]
fn flipped_bits_ones_and_cuts_never_panic() {
    for seed in 0..60 {
        let mut rng = random(seed);
        let (universe, count) =
            (universe(&mut rng), rng.random_range(1..16_000) >> rng.random_range(0..8));
        let keys = patterned(&mut rng, count, universe);
        let mut queries = vec![(universe / 3) as u64, 0, (universe - 1) as u64, u64::MAX];
        queries.extend(keys.iter().step_by(keys.len() / 6 + 1));
        for layout in LAYOUTS.into_iter().take(if seed % 6 == 0 { 3 } else { 1 }) {
            let sound = build(layout, universe, &keys).into_storage();
            for round in 0..60 {
                let mut bytes = sound.clone();
                // Headers and directories come first, so most damage goes there.
                let at = rng.random_range(0..bytes.len().min(20 << (round % 7)));
                match round % 4 {
                    0 | 1 => bytes[at] ^= 1 << rng.random_range(0..8),
                    2 => bytes[at..]
                        .iter_mut()
                        .take(rng.random_range(1..10))
                        .for_each(|byte| *byte = 0xff),
                    _ if round % 8 == 3 => bytes.truncate(at),
                    _ => bytes[at..].iter_mut().for_each(|byte| *byte = rng.random()),
                }
                exercise(bytes, &queries);
            }
        }
    }
}
