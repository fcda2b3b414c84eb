//! The list of the golden files that show what format version 2 adds.

use super::Case;
use super::cases::set;
use super::inputs::{dense, noise, sparse, with_gaps};
use spillover::{BitPos, Bits, bit_width};
use std::collections::BTreeSet;
use succinct_dict::Set;

pub fn all() -> Vec<Case> {
    [set("one-key", Set::builder(), 8, vec![7], &[])]
        .into_iter()
        .chain(bucket_sets())
        .chain(bucket_variants())
        .chain(coded_sets())
        .chain(large_sets())
        .collect()
}

/// The new forms inside regions that only large sets have.
fn large_sets() -> [Case; 3] {
    let chapters = with_gaps(530_000, |index| [3, 256][(noise(index / 400) % 2) as usize]);
    let step = dense(533_288, |key| if key < 266_644 { 5 } else { 20 });
    let edges = sparse(600, 720_000);
    let runs = edges.chunks_exact(2).flat_map(|run| run[0]..run[1]).collect();
    [
        set("gaps-chapters", Set::builder(), 1 << 32, chapters, &["gaps", "pieces"]),
        set("buckets-grid", Set::builder(), 533_288, step, &["buckets", "grid"]),
        set("buckets-runs", Set::builder(), 720_000, runs, &["buckets", "runs"]),
    ]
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

/// Both families of nodes, escapes, and a codebook for each mark.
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
    let with_runs = sparse(1400, 1 << 24).into_iter().chain(70_000..70_040).chain(9000..9012);
    let others = [
        case("sparse", 1 << 24, sparse(1400, 1 << 24)),
        case("widest", 1 << 64, sparse(700, 1 << 64)),
        case("crowded", 1 << 25, crowded.into_iter().collect()),
        case("sloped", 150_000, sloped),
        case("longer-reach", 750_000, dense(750_000, |_| 6)),
        case("dense-bitmap", 20_000, dense(20_000, |key| if key >> 6 == 70 { 60 } else { 9 })),
        case("sparse-bitmaps", 1 << 24, BTreeSet::from_iter(with_runs).into_iter().collect()),
    ];
    [30, 18, 9, 5, 2].map(dense_case).into_iter().chain(others).collect()
}

/// The headers that few inputs get, and buckets inside other regions.
fn bucket_variants() -> [Case; 6] {
    // One stripe of 2^`log_stripe` numbers in each `period` is denser than the others.
    let striped =
        |name, universe: u64, [usual, more]: [u64; 2], log_stripe: u32, period, header| {
            let percent =
                |key: u64| if (key >> log_stripe).is_multiple_of(period) { more } else { usual };
            set(name, Set::builder(), universe.into(), dense(universe, percent), &[])
                .using(header, bucket_header)
        };
    let apart = dense(1 << 17, |_| 20).into_iter().map(|key| key + (key >> 16 << 39)).collect();
    [
        striped("buckets-dense-width-8", 400_000, [2, 4], 13, 6, &["dense", "width 8"]),
        striped("buckets-dense-reach-256", 30_000, [22, 41], 9, 3, &["dense", "reach 256"]),
        striped("buckets-sparse-reach-128", 800_000, [1, 2], 14, 7, &["sparse", "reach 128"]),
        striped("buckets-sparse-reach-256", 800_000, [1, 2], 13, 8, &["sparse", "reach 256"]),
        set(
            "buckets-complement",
            Set::builder(),
            4000,
            dense(4000, |_| 82),
            &["buckets", "complement"],
        ),
        set("buckets-pieces", Set::builder(), 1 << 40, apart, &["buckets", "pieces"]),
    ]
}

/// What the header says of a set that is all buckets.
fn bucket_header(set: &Set) -> Vec<&'static str> {
    assert_eq!(set.encodings().unwrap(), ["buckets"]);
    let mut reader = Bits::new(set.raw()).reader(BitPos(5));
    let (_universe, len) = (reader.read_number(), reader.read_number());
    let _length_and_tag = reader.read(bit_width(len) + 12 + 3);
    vec![
        if reader.read(6) == 8 { "width 8" } else { "another width" },
        ["sparse", "dense"][reader.read(1) as usize],
        ["reach 64", "reach 128", "reach 256"][reader.read(2) as usize],
    ]
}
