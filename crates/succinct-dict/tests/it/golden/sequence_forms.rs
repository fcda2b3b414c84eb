//! The list of the golden files of the forms of sequence that format version 2 adds.

use super::Case;
use super::cases::{map, sequence_from};
use super::inputs::{noise, skewed, sparse};
use succinct_dict::{Map, RankIndex, Sequence, ValueCoding};

/// Below 512, with each bit length about equally likely.
fn heavy_tailed(index: u64) -> u32 {
    (noise(index) % 512) as u32 >> (noise(!index >> 1) % 9)
}

/// A page of one symbol, two of runs, and then pages that each favour other symbols.
fn drifting(index: u64) -> u32 {
    let draw = [0, index / 5, index / 5, index][(index / 256).min(3) as usize];
    let rank = if noise(draw) >> 60 == 0 { noise(draw) as u32 % 50 } else { skewed(draw, 9) };
    rank + (index / 256) as u32 * 7
}

pub fn all() -> Vec<Case> {
    let sequence = |name, index, len, symbol: fn(u64) -> u32, encodings| {
        let builder = Sequence::builder().rank_index(index);
        sequence_from(name, builder, (0..len).map(symbol).collect(), encodings)
    };
    let is_compressed = |map: &Map| assert_eq!(map.stats().value_coding, ValueCoding::Sequence);
    vec![
        sequence(
            "classes",
            RankIndex::Auto,
            3000,
            heavy_tailed,
            &["classes", "symbol set and list"],
        ),
        sequence("array", RankIndex::Auto, 300, |index| 1000 + noise(index) as u32 % 8, &["array"]),
        sequence(
            "array-set",
            RankIndex::Auto,
            100,
            |index| noise(index) as u32,
            &["array", "symbol set"],
        ),
        sequence(
            "array-list",
            RankIndex::Auto,
            100,
            |index| noise(noise(index) % 3) as u32,
            &["array", "symbol list"],
        ),
        sequence("pages", RankIndex::Unneeded, 1400, drifting, &["pages"]),
        map(
            "pages",
            Map::builder(),
            sparse(1400, 10_000),
            |rank| drifting(rank).into(),
            is_compressed,
        ),
    ]
}
