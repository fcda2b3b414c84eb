//! Answers, on small and odd texts.

use crate::oracle::{check, check_against_array, check_size};
use crate::sources::{rng, runs, spread, zipf};
use crate::{LAYOUTS, build, build_with};
use entropy_seq::{Layout, RankIndex, Sequence};
use quickcheck::{Gen, QuickCheck};
use rand::RngExt;
use std::ops::Bound;

fn check_in_every_layout(text: &[u32], samples: u64) {
    for layout in LAYOUTS {
        let sequence = build(layout, text);
        assert_eq!(sequence.layout(), layout);
        check(&sequence, text, samples);
        check_size(&sequence, text);
        if layout == Layout::Blocked {
            check_against_array(&sequence);
        }
    }
    for index in [RankIndex::Always, RankIndex::Unneeded] {
        check(&build_with(index, text), text, samples.min(20));
    }
}

#[test]
fn every_short_text_over_three_symbols() {
    for len in 0..=6 {
        for number in 0..3u32.pow(len) {
            let text: Vec<u32> = (0..len).map(|place| number / 3u32.pow(place) % 3).collect();
            check_in_every_layout(&text, 6);
        }
    }
}

#[test]
fn arbitrary_texts() {
    fn property(text: Vec<u32>, shift: u8) {
        let text: Vec<u32> = text.iter().map(|symbol| symbol >> (shift % 32)).collect();
        check_in_every_layout(&text, 50);
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(800, 5))
        .tests(60)
        .quickcheck(property as fn(_, _));
}

#[test]
fn one_b_among_a_million_as() {
    for at in [0, 654_321, 1_000_000] {
        let mut text = vec![u32::from(b'a'); 1_000_001];
        text[at] = u32::from(b'b');
        check_in_every_layout(&text, 20);
        for sequence in LAYOUTS.map(|layout| build(layout, &text)) {
            assert_eq!(sequence.select(u32::from(b'b'), 0), Some(at as u64));
        }
    }
}

#[test]
fn no_symbol_one_symbol_and_every_byte_once() {
    check_in_every_layout(&[], 0);
    check_in_every_layout(&[0; 1000], 100);
    check_in_every_layout(&[u32::MAX; 100_000], 100);
    check_in_every_layout(&Vec::from_iter((0..256).map(|index| index * 77 % 256)), 256);
    assert_eq!(Sequence::default().select(0, 0), None);
}

#[test]
fn runs_and_sorted_texts() {
    check_in_every_layout(&runs(60_000, 500), 300);
    let mut sorted = spread(zipf(60_000, 300));
    sorted.sort_unstable();
    check_in_every_layout(&sorted, 300);
    let blocked = build(Layout::Blocked, &runs(60_000, 500)).stats();
    assert!((blocked.bits as f64) < blocked.optimum_bits / 5.0);
}

#[test]
fn an_iterator_read_from_both_ends_with_skips() {
    let (text, rng) = (zipf(30_000, 40), &mut rng(2));
    for sequence in LAYOUTS.map(|layout| build(layout, &text)) {
        for _ in 0..20 {
            let start = rng.random_range(0..text.len()).max(rng.random_range(0..text.len()));
            let (mut ours, mut truth) =
                (sequence.range(start as u64..), text[start..].iter().copied());
            for _ in 0..rng.random_range(0..400) {
                let skipped = rng.random_range(0..1000) >> rng.random_range(0..12);
                match rng.random_range(0..4) {
                    0 => assert_eq!(ours.nth(skipped), truth.nth(skipped)),
                    1 => assert_eq!(ours.next(), truth.next()),
                    _ => assert_eq!(ours.next_back(), truth.next_back()),
                }
                assert_eq!(ours.size_hint().1, Some(truth.len()));
            }
            assert_eq!(ours.clone().last(), truth.clone().next_back());
            assert!(ours.clone().rev().eq(truth.clone().rev()));
            let mix = |sum: u32, symbol| sum.wrapping_mul(31).wrapping_add(symbol);
            assert_eq!(ours.fold(1, mix), truth.fold(1, mix));
        }
    }
}

#[test]
fn every_kind_of_range_and_batches_of_unequal_length() {
    let sequence = Sequence::from_iter(10..15);
    assert!(sequence.range(..=1).eq(10..12));
    assert!(sequence.range(3..=u64::MAX).eq(13..15));
    assert!(sequence.range((Bound::Excluded(2), Bound::Unbounded)).eq(13..15));
    assert_eq!(sequence.range((Bound::Excluded(u64::MAX), Bound::Unbounded)).next(), None);
    assert_eq!(sequence.range((Bound::Included(4), Bound::Excluded(2))).next(), None);

    let mut out = [Some(0); 3];
    sequence.get_many(&[4, 9], &mut out);
    assert_eq!(out, [Some(14), None, Some(0)]);
    sequence.get_many(&[0; 200], &mut out);
    assert_eq!(out, [Some(10); 3]);
}

#[test]
fn bytes_at_any_offset_give_the_same_answers() {
    let text = zipf(5000, 20);
    for sequence in LAYOUTS.map(|layout| build(layout, &text)) {
        assert_eq!(sequence.raw(), build(sequence.layout(), &text).raw());
        for offset in 1..8 {
            let bytes = [&vec![255; offset][..], sequence.raw(), &[255; 9]].concat();
            let opened = Sequence::from_raw(&bytes[..], offset..bytes.len() - 9).unwrap();
            check(&opened, &text, 20);
        }
        assert_eq!(sequence, Sequence::from_iter(text.iter().copied()));
        assert_ne!(sequence, Sequence::from_iter(text.iter().rev().copied()));
    }
}

#[test]
fn a_lying_size_hint_allocates_nothing() {
    struct Liar(std::ops::Range<u32>);
    impl Iterator for Liar {
        type Item = u32;

        fn next(&mut self) -> Option<u32> {
            self.0.next()
        }

        fn size_hint(&self) -> (usize, Option<usize>) {
            (usize::MAX - 8, None)
        }
    }
    assert!(Sequence::from_iter(Liar(0..5)).iter().eq(0..5));
}
