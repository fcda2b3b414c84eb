//! Each form of the blocked layout: when it is taken, and its answers.

use crate::build_with;
use crate::oracle::{check, check_against_array, check_size};
use crate::sources::{drifting, runs, shuffled, skewed, spread, weighted, zipf};
use entropy_seq::RankIndex::{self, Always, Auto, Unneeded};
use entropy_seq::Sequence;

/// Checks the sequence of `text`, which must use the `wanted` encodings.
fn check_form(index: RankIndex, text: &[u32], wanted: &[&str]) -> Sequence {
    let sequence = build_with(index, text);
    let encodings = sequence.encodings().unwrap();
    assert!(wanted.iter().all(|name| encodings.contains(name)), "{encodings:?} lack {wanted:?}");
    check(&sequence, text, 600);
    check_size(&sequence, text);
    sequence
}

#[test]
fn a_large_alphabet_is_cut_into_classes() {
    check_form(Auto, &zipf(60_000, 5000), &["classes", "symbol set and list"]);
    check_form(Auto, &spread(zipf(60_000, 300)), &["classes", "symbol list"]);
    check_form(Auto, &weighted(60_000, [1.0; 700]), &["classes"]);
    let one_class = check_form(Always, &shuffled(1 << 12), &["classes", "symbol set"]);
    assert_eq!(one_class.stats().mean_depth, 12.0);
}

#[test]
fn rare_symbols_keep_an_index_within_the_size_of_an_array() {
    for len in [27_000, 31_000, 38_000] {
        check_against_array(&check_form(Auto, &weighted(len, vec![1.0; len]), &["classes"]));
    }
}

#[test]
fn classes_adapt_to_runs() {
    let sorted = Vec::from_iter((0..1 << 18).map(|index| index >> 9));
    let stats = check_form(Auto, &sorted, &["classes"]).stats();
    assert!((stats.bits as f64) < stats.optimum_bits / 50.0);
    let counting = Vec::from_iter(0..1 << 16);
    let mirrored = Vec::from_iter(counting.iter().map(|symbol: &u32| symbol.reverse_bits()));
    for text in [counting, mirrored] {
        check_form(Always, &text, &["classes"]);
    }
}

#[test]
fn an_array_counts_fields_of_every_width() {
    for width in 1..=13 {
        let text = [shuffled(1 << width), weighted(5000, vec![1.0; 1 << width])].concat();
        check_form(Auto, &text, &["array"]);
    }
    check_form(Auto, &spread(shuffled(2000)), &["array", "symbol set"]);
    check_form(Unneeded, &spread(weighted(120_000, [1.0; 256])), &["array", "symbol list"]);
}

#[test]
fn only_a_short_sequence_loses_its_index_unasked() {
    let text = weighted((1 << 20) + 1, [1.0; 2]);
    let is_array = |index, text| build_with(index, text).encodings().unwrap().contains(&"array");
    assert!(is_array(Auto, &text[1..]) && is_array(Unneeded, &text));
    assert!(!is_array(Auto, &text) && !is_array(Always, &text[1..]));
}

#[test]
fn pages_follow_local_frequencies() {
    for len in [1024, 1025, 1279, 20_000] {
        check_form(Unneeded, &drifting(len), &["pages"]);
    }
    let stats = check_form(Unneeded, &spread(drifting(20_000)), &["pages"]).stats();
    assert!((stats.bits as f64) < 0.7 * stats.optimum_bits);
    check_form(Unneeded, &runs(20_000, 6), &["pages"]);
}

#[test]
fn an_index_that_is_not_needed_stays_where_its_form_is_smaller() {
    assert!(check_form(Unneeded, &skewed(50_000), &[]).stats().mean_depth > 1.0);
    check_form(Unneeded, &zipf(60_000, 5000), &["classes"]);
}
