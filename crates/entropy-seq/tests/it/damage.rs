//! Damaged bytes give an error or some answer, and what `verify` passes is a sequence.

use crate::sources::{drifting, rng, runs, skewed, spread, weighted, zipf};
use crate::{LAYOUTS, build, build_with, oracle};
use entropy_seq::{RankIndex, Sequence};
use rand::RngExt;

/// Runs every query, and returns whether the bytes verify.
pub fn exercise(bytes: &[u8]) -> bool {
    let Ok(sequence) = Sequence::from_raw(bytes, 0..bytes.len()) else { return false };
    let len = sequence.len();
    let indices = [0, 1, len / 3, len / 2, len.wrapping_sub(1), len, u64::MAX];
    sequence.get_many(&indices, &mut [None; 7]);
    for (index, symbol) in indices.into_iter().zip(0..) {
        assert_eq!(sequence.get(index).is_some(), index < len);
        assert!(sequence.rank(symbol, index) <= len);
        assert!(sequence.select(symbol, index / 8).is_none_or(|found| found < len));
    }
    assert_eq!(sequence.range(len / 2..).take(200).count() as u64, len.div_ceil(2).min(200));
    assert_eq!(sequence.stats().len, len);
    sequence.alphabet().rev().take(3).for_each(|symbol| assert!(sequence.count(symbol) <= len));
    let is_sound = sequence.verify().is_ok();
    if is_sound && len < 2000 {
        oracle::check(&sequence, &sequence.iter().collect::<Vec<_>>(), 4);
    }
    is_sound
}

fn samples() -> impl Iterator<Item = Vec<u8>> {
    let texts = [vec![], vec![5; 9], zipf(150, 9), skewed(700), runs(900, 200)];
    let trees = texts.into_iter().flat_map(|text| LAYOUTS.map(|layout| build(layout, &text)));
    let dominated = weighted(500, [300.0].into_iter().chain([1.0; 40]));
    let others = [
        ("classes", RankIndex::Always, dominated),
        ("array", RankIndex::Auto, spread(weighted(60, [1.0; 30]))),
        ("pages", RankIndex::Unneeded, drifting(700)),
    ];
    let others = others.map(|(form, index, text)| {
        let sequence = build_with(index, &text);
        assert!(sequence.encodings().unwrap().contains(&form), "{:?}", sequence.encodings());
        sequence
    });
    trees.chain(others).map(Sequence::into_storage)
}

#[test]
fn each_bit_flipped() {
    for mut bytes in samples() {
        for bit in 0..bytes.len() * 8 {
            bytes[bit / 8] ^= 1 << (bit % 8);
            exercise(&bytes);
            bytes[bit / 8] ^= 1 << (bit % 8);
        }
    }
}

#[test]
fn cut_short_or_extended() {
    for bytes in samples() {
        assert!(exercise(&bytes));
        assert!((0..bytes.len()).all(|len| !exercise(&bytes[..len])));
        assert!(!exercise(&[&bytes[..], &[0]].concat()));
        assert!(Sequence::from_raw(&bytes[..], 0..bytes.len() + 1).is_err());
    }
}

#[test]
fn each_field_all_ones_or_all_zeros() {
    for bytes in samples() {
        for start in 0..(bytes.len() * 8).min(400) {
            for (width, ones) in [(6, true), (20, true), (64, true), (20, false)] {
                let mut bytes = bytes.clone();
                for bit in start..(start + width).min(bytes.len() * 8) {
                    bytes[bit / 8] =
                        bytes[bit / 8] & !(1 << (bit % 8)) | u8::from(ones) << (bit % 8);
                }
                exercise(&bytes);
            }
        }
    }
}

#[test]
fn noise_in_the_table_and_the_sets_of_a_long_text() {
    let rng = &mut rng(3);
    let trees = LAYOUTS.map(|layout| build(layout, &zipf(20_000, 12)));
    let classes = build_with(RankIndex::Always, &spread(zipf(5000, 600)));
    for bytes in trees.into_iter().chain([classes]).map(Sequence::into_storage) {
        for _ in 0..200 {
            let mut bytes = bytes.clone();
            for reach in [150, 150, bytes.len()] {
                bytes[rng.random_range(0..reach)] = rng.random();
            }
            exercise(&bytes);
        }
    }
}
