//! Cutting an alphabet into classes.
//!
//! A position in a class of 2^w symbols costs w bits and its share of the tree of classes. That is
//! its entropy if the class's symbols are equally frequent, and little more if they are nearly so.

use alloc::vec::Vec;
use binom_approx::lg;
use core::ops::Range;

/// About the bits of a class beside its positions: its row, and a node of the tree.
const CLASS_BITS: f64 = 128.0;
/// The same for a level: its record, and its set's header.
const LEVEL_BITS: f64 = 72.0;
/// Counting a symbol searches the classes in turn, so a class must also save this share of all bits.
const CLASS_SHARE: f64 = 0.0003;
/// A class but the last has at least an eighth as many symbols as all before it. Then 2^32 symbols
/// make fewer than 200 classes.
const LEAST_GROWTH: usize = 8;

/// The cheapest classes, as ranges of the descending `counts`, whose sequence needs `optimum` bits.
/// Each but the last has a power of two of symbols.
pub(super) fn classes(counts: &[u64], optimum: f64) -> Vec<Range<usize>> {
    let mut before = Vec::from([0]);
    counts.iter().for_each(|count| before.push(before[before.len() - 1] + count));
    let (distinct, class_bits) = (counts.len(), CLASS_BITS + CLASS_SHARE * optimum);
    let lg_len = lg(before[distinct] as f64);
    let end_of = |first: usize, levels: u8| distinct.min(first.saturating_add(1 << levels));

    // From each symbol on: the least bits, and the levels of the first class then.
    let (mut least, mut levels) = (alloc::vec![0.0; distinct + 1], alloc::vec![0; distinct]);
    for first in (0..distinct).rev() {
        let levels_for = |symbols: usize| symbols.next_power_of_two().ilog2() as u8;
        let most = levels_for(distinct - first);
        let price = |levels: u8| {
            let (end, depth) = (end_of(first, levels), f64::from(levels));
            let len = (before[end] - before[first]) as f64;
            (
                len * (depth + lg_len - lg(len)) + class_bits + depth * LEVEL_BITS + least[end],
                levels,
            )
        };
        let choices = levels_for(first.div_ceil(LEAST_GROWTH)).min(most)..=most;
        (least[first], levels[first]) =
            choices.map(price).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    }
    let class_at = |first: usize| (first < distinct).then(|| first..end_of(first, levels[first]));
    core::iter::successors(class_at(0), |class| class_at(class.end)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_counts_make_one_class_and_a_dominant_symbol_its_own() {
        assert!(classes(&[500; 1024], 5e6).into_iter().eq(core::iter::once(0..1024)));
        let counts = [&[1_000_000][..], &[3; 256]].concat();
        assert_eq!(classes(&counts, 15e3), [0..1, 1..257]);
    }
}
