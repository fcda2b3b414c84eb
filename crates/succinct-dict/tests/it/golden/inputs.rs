//! The inputs of the golden files. They depend on no library, so that they never change.

use std::collections::BTreeSet;

/// The output function of SplitMix64, at step `index`.
pub fn noise(index: u64) -> u64 {
    let mixed = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ mixed >> 31
}

/// Up to `count` ascending keys below `universe`.
pub fn sparse(count: u64, universe: u128) -> Vec<u64> {
    let keys = (0..count).map(|index| (u128::from(noise(index)) % universe) as u64);
    Vec::from_iter(BTreeSet::from_iter(keys))
}

/// Each number below `universe` with the probability that `percent` gives for it.
pub fn dense(universe: u64, percent: impl Fn(u64) -> u64) -> Vec<u64> {
    (0..universe).filter(|&key| noise(key) % 100 < percent(key)).collect()
}

/// `count` keys from 0 on, each of which lies `gap` of its index after the one before.
pub fn with_gaps(count: u64, gap: impl Fn(u64) -> u64) -> Vec<u64> {
    (0..count).scan(0, |key, index| Some(std::mem::replace(key, *key + gap(index)))).collect()
}

/// Keys below 10^38. Every fifth is the first of two or more that share their leading bits.
pub fn integers(count: u64) -> BTreeSet<u128> {
    let key =
        |index| (u128::from(noise(index)) << 64 | u128::from(noise(!index >> 1))) % 10u128.pow(38);
    let colliding = (0..count)
        .step_by(5)
        .flat_map(|index| (1..2 + index % 3).map(move |low| key(index) ^ u128::from(low)));
    (0..count).map(key).chain(colliding).collect()
}

/// Strings of `len` bytes, of which the first 16 are those of [`integers`].
pub fn strings(count: u64, len: usize) -> BTreeSet<Vec<u8>> {
    integers(count)
        .into_iter()
        .map(|key| key.to_be_bytes().into_iter().cycle().take(len).collect())
        .collect()
}

/// Symbol v has probability 2^−(v + 1), up to the `largest`.
pub fn skewed(index: u64, largest: u32) -> u32 {
    noise(index).trailing_zeros().min(largest)
}
