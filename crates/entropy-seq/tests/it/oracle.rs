//! Every query of a sequence against the vector that it was built from.

use crate::sources::rng;
use entropy_seq::{Layout, Sequence};
use rand::RngExt;
use std::collections::BTreeMap;
use two_sided_hash::Set;

fn occurrences(text: &[u32]) -> BTreeMap<u32, Vec<u64>> {
    let mut occurrences = BTreeMap::<_, Vec<_>>::new();
    (0..).zip(text).for_each(|(index, &symbol)| occurrences.entry(symbol).or_default().push(index));
    occurrences
}

/// Checks iteration in full, and the other queries at up to `samples` positions.
pub fn check<B: AsRef<[u8]>>(sequence: &Sequence<B>, text: &[u32], samples: u64) {
    let (len, occurrences, rng) = (text.len() as u64, occurrences(text), &mut rng(7));
    assert_eq!((sequence.len(), sequence.is_empty()), (len, text.is_empty()));
    assert_eq!(sequence.verify(), Ok(()));
    assert!(sequence.iter().eq(text.iter().copied()));
    assert!(sequence.alphabet().eq(occurrences.keys().copied()));
    assert!(sequence.alphabet().rev().eq(occurrences.keys().rev().copied()));

    let mut indices: Vec<u64> = match len <= samples {
        true => (0..len).collect(),
        false => (0..samples).map(|_| rng.random_range(0..len)).collect(),
    };
    indices.extend([0, len.saturating_sub(1), len, len + 1, u64::MAX]);
    let mut many = vec![Some(77); indices.len()];
    sequence.get_many(&indices, &mut many);
    for (&index, batched) in indices.iter().zip(many) {
        let truth = text.get(index as usize).copied();
        assert_eq!((sequence.get(index), batched), (truth, truth), "at {index}");

        let other = text.get(rng.random_range(0..=text.len())).copied().unwrap_or(u32::MAX - 1);
        let symbol = truth.filter(|_| rng.random()).unwrap_or(other);
        let all = occurrences.get(&symbol).map_or(&[][..], Vec::as_slice);
        let rank = all.partition_point(|&at| at < index);
        assert_eq!(sequence.rank(symbol, index), rank as u64, "rank of {symbol} at {index}");
        assert_eq!(sequence.select(symbol, rank as u64), all.get(rank).copied());
        assert_eq!(sequence.count(symbol), all.len() as u64);

        let end = index.saturating_add(rng.random_range(0..300) >> rng.random_range(0..9));
        let expected = &text[index.min(len) as usize..end.min(len) as usize];
        assert_eq!(sequence.range(index..end).collect::<Vec<_>>(), expected);
    }
}

/// lg of the multinomial coefficient, as a sum of logarithms.
fn optimum(text: &[u32]) -> f64 {
    let lg_factorial = |count: usize| (2..=count).map(|factor| (factor as f64).log2()).sum::<f64>();
    let counts = occurrences(text).into_values().map(|indices| indices.len());
    lg_factorial(text.len()) - counts.map(lg_factorial).sum::<f64>()
}

/// Checks the layout's bound, with room for a file's frame, and the statistics.
pub fn check_size(sequence: &Sequence, text: &[u32]) {
    let (stats, optimum) = (sequence.stats(), optimum(text));
    let distinct = sequence.alphabet().count() as u64;
    assert!((stats.optimum_bits - optimum).abs() < 0.1, "{stats:?} against {optimum}");
    assert_eq!((stats.len, stats.distinct), (text.len() as u64, distinct));
    assert_eq!(stats.bits, sequence.raw().len() as u64 * 8);
    let bound = match stats.layout {
        Layout::Blocked => {
            let alphabet = Set::from_iter(sequence.alphabet().map(u64::from)).stats();
            let alphabet = alphabet.optimum_bits.min(alphabet.bits as f64);
            let for_few_symbols = 1.02 * optimum + 512.0 * distinct as f64;
            for_few_symbols.min(1.03 * optimum + 32.0 * distinct as f64 + alphabet)
        }
        _ => optimum + 256.0 * distinct as f64,
    };
    assert!((stats.bits + 128) as f64 <= bound + 1024.0, "{stats:?}");
}

/// Checks that the sequence is no larger than a field for each symbol, its length and its alphabet.
pub fn check_against_array(sequence: &Sequence) {
    let (stats, alphabet) = (sequence.stats(), Set::from_iter(sequence.alphabet().map(u64::from)));
    let fields = stats.len * u64::from(stats.distinct.next_power_of_two().ilog2());
    assert!(stats.bits <= fields + 64 + alphabet.stats().bits, "{stats:?}");
}
