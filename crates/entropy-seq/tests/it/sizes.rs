//! The bounds on texts that are long enough for them to bite.

use crate::oracle::{check, check_against_array, check_size};
use crate::sources::{shuffled, skewed, spread, weighted, zipf};
use crate::{LAYOUTS, build, build_with};
use entropy_seq::{Layout, RankIndex, Sequence};

#[test]
fn skewed_zipf_and_even_sources() {
    for text in [skewed(1_000_000), zipf(400_000, 256), weighted(600_000, [1.0; 4])] {
        for sequence in LAYOUTS.map(|layout| build(layout, &text)) {
            check_size(&sequence, &text);
            check(&sequence, &text, 40);
        }
    }
}

#[test]
fn the_default_layout_keeps_its_bound_at_every_density() {
    for share in [0.001, 0.1, 0.3, 0.36, 0.39, 0.41, 0.42, 0.43, 0.45, 0.5] {
        let text = weighted(1_000_000, [share, 1.0 - share]);
        check_size(&build(Layout::Blocked, &text), &text);
    }
}

#[test]
fn nodes_near_half_full_are_plain_bits_and_sparse_ones_buckets() {
    let genome = build_with(RankIndex::Always, &weighted(300_000, [0.247, 0.253, 0.252, 0.248]));
    assert_eq!(genome.encodings().unwrap(), ["plain"]);
    assert_eq!(genome.stats().mean_depth, 2.0);
    assert_eq!(build(Layout::Blocked, &skewed(300_000)).encodings().unwrap(), ["buckets"]);
}

#[test]
fn many_distinct_symbols_of_32_bits() {
    let text = spread(zipf(150_000, 30_000));
    for layout in LAYOUTS {
        let sequence =
            Sequence::builder().layout(layout).seed(u64::MAX).build(text.clone()).unwrap();
        check_size(&sequence, &text);
        check(&sequence, &text, 40);
    }
}

#[test]
fn the_default_layout_keeps_its_bounds_on_every_kind_of_alphabet() {
    let power = |len, symbols, exponent: f64| {
        weighted(len, (1..=symbols).map(|rank| f64::from(rank).powf(-exponent)))
    };
    let mut texts = Vec::from([100, 1000, 4096, 4097, 23_000].map(shuffled));
    for len in [30, 1000, 8000, 26_000] {
        for symbols in [3, 17, 250, 256, 257, 3000] {
            texts.extend([0.0, 1.0, 2.0].map(|exponent| power(len, symbols, exponent)));
            let dominant = [50.0 * f64::from(symbols)].into_iter();
            texts.push(weighted(len, dominant.chain((1..symbols).map(|_| 1.0))));
        }
        let geometric = |ratio: f64| weighted(len, (0..99).map(|rank| ratio.powi(rank)));
        texts.extend([0.5, 0.6, 0.64, 0.7, 0.78].map(geometric));
    }
    texts.push(power(100_000, 3000, 0.0));
    for text in texts {
        let at_the_top = text.iter().map(|symbol| !symbol).collect();
        for text in [text.clone(), spread(text), at_the_top] {
            let sequence = build(Layout::Blocked, &text);
            check_size(&sequence, &text);
            check_against_array(&sequence);
        }
    }
}
