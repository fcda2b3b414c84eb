//! The list of the golden files that show what format version 2 adds.

use super::Case;
use super::cases::set;
use super::inputs::{dense, noise, sparse, with_gaps};
use std::collections::BTreeSet;
use succinct_dict::Set;

pub fn all() -> Vec<Case> {
    [set("one-key", Set::builder(), 8, vec![7], &[])]
        .into_iter()
        .chain(bucket_sets())
        .chain(coded_sets())
        .collect()
}

/// The forms that are decoded word by word.
fn coded_sets() -> [Case; 4] {
    let up_to = |index, log_gap: u64| 1 + noise(index) % (1 << log_gap);
    let plain = with_gaps(500, |index| up_to(index, [2, 16][(noise(index + 9999) % 2) as usize]));
    let wide = with_gaps(1500, |index| {
        up_to(index, [0, 0, 0, 0, 0, 54][(noise(index + 9999) % 6) as usize])
    });
    let strides = with_gaps(1500, |index| {
        let law = noise(index / 25);
        [1, 256, 1_000_000][(law % 3) as usize] * up_to(index + 9999, law >> 62)
    });
    let bursts = with_gaps(1500, |index| up_to(index, noise(index / 12 + 9999) % 12));
    [
        set("gaps", Set::builder(), 1 << 24, plain, &["gaps"]),
        set("gaps-wide", Set::builder(), 1 << 64, wide, &["gaps"]),
        set("gaps-strides", Set::builder(), 1 << 32, strides, &["gaps"]),
        set("medians", Set::builder(), 1 << 19, bursts, &["medians"]),
    ]
}

/// Both families of nodes at all their sizes, escapes, a codebook for each mark, and a longer reach.
fn bucket_sets() -> Vec<Case> {
    let case = |name: &str, universe, keys| {
        set(&format!("buckets-{name}"), Set::builder(), universe, keys, &["buckets"])
    };
    let dense_case = |percent: u64| {
        let universe = 60_000 / percent;
        case(&format!("dense-{percent}"), universe.into(), dense(universe, |_| percent))
    };
    let crowds =
        sparse(45, 3000).into_iter().flat_map(|key| [key + (5 << 17), key / 4 + (99 << 17)]);
    let crowded = BTreeSet::from_iter(sparse(2000, 1 << 25).into_iter().chain(crowds));
    let sloped = dense(150_000, |key| 3 + key / 30_000);
    let others = [
        case("sparse", 1 << 24, sparse(1400, 1 << 24)),
        case("widest", 1 << 64, sparse(700, 1 << 64)),
        case("crowded", 1 << 25, crowded.into_iter().collect()),
        case("sloped", 150_000, sloped),
        case("longer-reach", 750_000, dense(750_000, |_| 6)),
    ];
    [30, 18, 9, 5, 2].map(dense_case).into_iter().chain(others).collect()
}
