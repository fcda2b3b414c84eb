//! Trees of sets whose hashes do not keep order. Small blocks give short texts several levels of them.

use crate::damage::exercise;
use crate::oracle::check;
use crate::sources::{rng, weighted, zipf};
use entropy_seq::{Layout, Sequence};
use rand::RngExt;

fn with_small_blocks(text: &[u32], seed: u64) -> Sequence {
    let options = Sequence::builder().layout(Layout::LasVegas).seed(seed).log_primary_keys(10);
    let sequence = options.build(text.iter().copied()).unwrap();
    let encodings = sequence.encodings().unwrap();
    assert!(encodings.iter().any(|name| name.contains("pair")), "{encodings:?}");
    sequence
}

#[test]
fn block_pairs_on_several_levels_under_several_seeds() {
    let text = zipf(60_000, 12);
    let sequences = [0, 1, u64::MAX].map(|seed| with_small_blocks(&text, seed));
    sequences.iter().for_each(|sequence| check(sequence, &text, 25));
    assert_ne!(sequences[0].raw(), sequences[1].raw());
}

#[test]
fn a_stretch_with_other_frequencies() {
    let mut text = weighted(50_000, [1.0; 4]);
    text[20_000..23_000].fill(2);
    text[40_000] = 9;
    let sequence = with_small_blocks(&text, 0);
    check(&sequence, &text, 40);
    assert_eq!(sequence.select(9, 0), Some(40_000));
}

#[test]
fn damaged_block_pairs() {
    let (bytes, rng) =
        (with_small_blocks(&weighted(20_000, [1.0; 4]), 0).into_storage(), &mut rng(4));
    for _ in 0..60 {
        let mut bytes = bytes.clone();
        for reach in [60, bytes.len()] {
            bytes[rng.random_range(0..reach)] ^= 1 << rng.random_range(0..8);
        }
        exercise(&bytes);
    }
}
