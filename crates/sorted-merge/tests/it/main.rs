//! Combinations against bit masks, and the work that they take.

use sorted_merge::{Combination, Cursor, Operation, Searchable};
use std::cell::Cell;
use std::ops::Range;

/// Ascending runs, with a count of the calls that reach them.
struct Counted<'a> {
    runs: &'a [Range<u64>],
    /// The runs that are wholly taken, and the number below which all keys are.
    passed: usize,
    from: u64,
    calls: &'a Cell<u64>,
}

impl Cursor for Counted<'_> {
    type Key = u64;
    type Taken = Range<u64>;

    fn head(&mut self) -> Option<(&u64, u64)> {
        self.passed += self.runs[self.passed..].partition_point(|run| run.end <= self.from);
        let run = self.runs.get(self.passed)?;
        self.from = self.from.max(run.start);
        Some((&self.from, run.end - self.from))
    }

    fn take(&mut self, count: u64) -> Option<Range<u64>> {
        assert!((1..=self.head().unwrap().1).contains(&count));
        self.calls.set(self.calls.get() + 1);
        self.from += count;
        Some(self.from - count..self.from)
    }

    fn distance(from: &u64, to: &u64) -> u64 {
        to - from
    }
}

impl Searchable for Counted<'_> {
    fn total(&self) -> u64 {
        self.runs.iter().map(|run| run.end - run.start).sum()
    }

    fn contains_many(&self, keys: &[Range<u64>], found: &mut [bool]) {
        self.calls.set(self.calls.get() + keys.len() as u64);
        for (key, found) in keys.iter().zip(found) {
            let index = self.runs.partition_point(|run| run.end <= key.start);
            *found = self.runs.get(index).is_some_and(|run| run.contains(&key.start));
        }
    }

    fn seek(&mut self, key: &u64) {
        self.calls.set(self.calls.get() + 1);
        self.from = self.from.max(*key);
    }
}

/// The runs of the result, and the calls that reached each side.
fn combine(
    a: &[Range<u64>],
    operation: Operation,
    b: &[Range<u64>],
) -> (Vec<Range<u64>>, [u64; 2]) {
    let calls = [Cell::new(0), Cell::new(0)];
    let cursor = |runs, calls| Counted { runs, passed: 0, from: 0, calls };
    let runs = Combination::new(cursor(a, &calls[0]), operation, cursor(b, &calls[1])).collect();
    (runs, calls.map(Cell::into_inner))
}

fn singles(keys: impl Iterator<Item = u64>) -> Vec<Range<u64>> {
    keys.map(|key| key..key + 1).collect()
}

#[test]
fn every_pair_of_small_sets_combines_as_its_masks_do() {
    let keys = |mask: u32| (0..8).filter(move |key| mask >> key & 1 == 1);
    let runs = |mask| {
        let keys = Vec::from_iter(keys(mask));
        Vec::from_iter(keys.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[run.len() - 1] + 1))
    };
    for (a, b) in (0..256).flat_map(|a| (0..256).map(move |b| (a, b))) {
        for (operation, mask) in [
            (Operation::Union, a | b),
            (Operation::Intersection, a & b),
            (Operation::Difference, a & !b),
            (Operation::SymmetricDifference, a ^ b),
        ] {
            let (found, _) = combine(&runs(a), operation, &runs(b));
            assert!(found.into_iter().flatten().eq(keys(mask)), "{a:b} {operation:?} {b:b}");
        }
    }
}

#[test]
fn a_far_larger_side_is_asked_about_once_for_each_key_of_the_smaller() {
    let (small, large) =
        (singles((0..100).map(|i| i * 2001)), singles((0..100_000).map(|i| i * 2)));
    let (shared, [_, calls]) = combine(&small, Operation::Intersection, &large);
    assert_eq!((shared.len(), calls), (50, 100));
    assert_eq!(combine(&large, Operation::Intersection, &small).1[0], 100);
    assert_eq!(combine(&small, Operation::Difference, &large).1[1], 100);
}

#[test]
fn stretches_that_only_one_side_has_are_skipped() {
    let low = singles((0..10_000).map(|i| i * 2));
    for count in [10_000, 200_000] {
        let high = singles((0..count).map(|i| 1_000_000 + i * 2));
        let (shared, calls) = combine(&low, Operation::Intersection, &high);
        assert!(shared.is_empty() && calls.iter().sum::<u64>() < 100, "{calls:?}");
    }
}

#[test]
fn runs_are_passed_whole() {
    let (a, b) = ([0..1 << 50, 1 << 60..1 << 61], [5..6, 1 << 40..1 << 55]);
    let (runs, _) = combine(&a, Operation::Difference, &b);
    assert_eq!(runs, [0..5, 6..1 << 40, 1 << 60..1 << 61]);
}
