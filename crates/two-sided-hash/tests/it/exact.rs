//! What is particular to the exact layout.

use crate::inputs::{random, uniform};
use crate::oracle::{build, check};
use two_sided_hash::{Layout, Set};

/// More keys than an encoder loads at once.
const MANY: u64 = (1 << 20) + (1 << 18);

fn stream(universe: u128, keys: &[u64]) -> Set {
    let mut stream = Set::builder().universe(universe).layout(Layout::Exact).stream();
    keys.iter().for_each(|&key| stream.push(key).unwrap());
    stream.finish().unwrap()
}

#[test]
fn the_size_depends_on_the_universe_and_the_count_alone() {
    let universe = (1 << 50) + 12_345;
    let spread = uniform(&mut random(1), 5000, universe);
    let run = Vec::from_iter(77..77 + spread.len() as u64);
    let [spread, run] = [spread, run].map(|keys| build(Layout::Exact, universe, &keys).stats());
    assert_eq!(spread, run);
    // The header takes 81 bits here, and whole bytes up to 7 more.
    assert!(run.bits as f64 <= run.optimum_bits + 81.0 + 8.01 && run.table_bits > 0);
}

#[test]
fn a_stream_too_long_to_load_gives_the_same_bytes() {
    let keys = uniform(&mut random(2), MANY, 3 * u128::from(MANY) + 1);
    let set = stream(3 * u128::from(MANY) + 1, &keys);
    assert_eq!(set.raw(), build(Layout::Exact, set.universe(), &keys).raw());
    check(&set, &keys, 200);
}

#[test]
fn leaves_too_long_to_load_are_stored_by_their_holes() {
    for (universe, holes) in [
        (MANY, &[MANY - 1][..]),
        (1 << 21, &[5, 1 << 20]),
        ((1 << 21) + 3, &[(1 << 21) + 1, 1 << 21]),
    ] {
        let keys = Vec::from_iter((0..universe).filter(|x| !holes.contains(x)));
        let set = stream(universe.into(), &keys);
        assert!(set.raw().len() <= 14);
        check(&set, &keys, 50);
        assert!(holes.iter().all(|&hole| !set.contains(hole)));
    }
}

/// Nearly every string is the encoding of some set, so the rest is all that can be refused.
#[test]
fn a_flipped_bit_is_refused_or_encodes_other_keys() {
    let clustered = Vec::from_iter((0..600).map(|index| 5000 + 2 * index));
    let nearly_full = Vec::from_iter((0..4099).filter(|x| x % 900 != 0));
    for (universe, keys) in [(9000, clustered), (4099, nearly_full)] {
        let (sound, mut refused) = (build(Layout::Exact, universe, &keys).into_storage(), 0);
        for bit in (0..sound.len() * 8).step_by(sound.len() / 50 + 1) {
            let mut bytes = sound.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            match Set::from_raw(bytes, 0..sound.len()).ok().filter(|set| set.verify().is_ok()) {
                Some(set) if set.layout() == Layout::Exact => {
                    let again = build(Layout::Exact, set.universe(), &Vec::from_iter(set.iter()));
                    assert_eq!(again.raw(), set.raw(), "bit {bit}");
                }
                _ => refused += 1,
            }
        }
        assert!(refused > 0);
    }
}
