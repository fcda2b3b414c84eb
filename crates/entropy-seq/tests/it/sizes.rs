//! The bounds on texts that are long enough for them to bite.

use crate::oracle::{check, check_size};
use crate::sources::{skewed, spread, weighted, zipf};
use crate::{LAYOUTS, build};
use entropy_seq::{Layout, Sequence};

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
fn nodes_near_half_full_are_plain_bits() {
    let genome = build(Layout::Blocked, &weighted(300_000, [0.247, 0.253, 0.252, 0.248]));
    assert_eq!(genome.encodings().unwrap(), ["plain"]);
    assert_eq!(genome.stats().mean_depth, 2.0);
    assert!(!build(Layout::Blocked, &skewed(300_000)).encodings().unwrap().contains(&"plain"));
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
