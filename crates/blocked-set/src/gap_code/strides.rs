//! Finding the numbers of which many gaps are multiples.

use super::hop::{INDEX_BITS_PER_HOP, MAX_STRIDES, Parser, Repeat, STRIDE_BITS, repeats};
use super::slot::Slot;
use crate::sample;
use alloc::{vec, vec::Vec};
use binom_approx::lg;
use spillover::bit_width;

/// The sample: enough to see a stride that one gap in a hundred has.
const WINDOWS: u64 = 32;
const WINDOW_KEYS: u64 = 128;
/// The commonest divisors of neighbouring gaps are tried, so many of them.
const CANDIDATES: usize = 24;
/// About what a further class takes in the tables of the states.
const CLASS_BITS: f64 = 3.0 * Slot::BITS as f64;
/// A stride must save this share of the bits, since queries multiply by it.
const LEAST_GAIN: f64 = 0.004;
/// The first must save more, since queries are shorter if there is none.
const LEAST_FIRST_GAIN: f64 = 0.02;

/// The greatest common divisor.
pub(crate) fn common_divisor(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The strides for `keys`, ascending from 1. They are taken one at a time, as long as they pay.
pub(super) fn choose(keys: &[u64]) -> Vec<u64> {
    let windows = sample::windows(keys.len() as u64, WINDOWS, WINDOW_KEYS);
    let sampled: Vec<Repeat> = windows
        .flat_map(|range| repeats(&keys[range.start as usize..range.end as usize]))
        .collect();
    let gaps: usize = sampled.iter().map(|repeat| repeat.times).sum();
    let scale = keys.len() as f64 / gaps as f64;

    let mut candidates = candidates(&sampled);
    let sampled = tally(sampled);
    let mut strides = vec![1];
    let mut least = bits_with(&strides, &sampled, scale);
    while strides.len() < MAX_STRIDES {
        let with = |stride: u64| {
            let mut more = strides.clone();
            more.insert(more.partition_point(|&other| other < stride), stride);
            more
        };
        let tried = candidates.iter().map(|&stride| bits_with(&with(stride), &sampled, scale));
        let gain = if strides.len() == 1 { LEAST_FIRST_GAIN } else { LEAST_GAIN };
        match tried.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, bits)) if bits < least * (1.0 - gain) => {
                (strides, least) = (with(candidates.remove(index)), bits);
            }
            _ => break,
        }
    }
    strides
}

/// The distinct items, each with its count.
fn tally<T: Ord + Copy>(mut items: Vec<T>) -> Vec<(T, usize)> {
    items.sort_unstable();
    items.chunk_by(T::eq).map(|equal| (equal[0], equal.len())).collect()
}

fn candidates(sampled: &[Repeat]) -> Vec<u64> {
    let shared = sampled.windows(2).map(|pair| common_divisor(pair[0].gap, pair[1].gap));
    let repeated = sampled.iter().flat_map(|it| core::iter::repeat_n(it.gap, it.times - 1));
    let fits = |&divisor: &u64| divisor > 1 && bit_width(divisor) <= STRIDE_BITS;
    let mut divisors = tally(shared.chain(repeated).filter(fits).collect());
    // By about the bits that each would save, so that small ones that are chance come late.
    divisors.retain(|&(_, count)| count > 1);
    divisors.sort_by_key(|&(divisor, count)| core::cmp::Reverse(count * divisor.ilog2() as usize));
    divisors.into_iter().take(CANDIDATES).map(|(divisor, _)| divisor).collect()
}

/// About the length of the hops with one class for each kind and octave, where a sampled hop stands
/// for `scale` of them.
fn bits_with(strides: &[u64], sampled: &[(Repeat, usize)], scale: f64) -> f64 {
    let parser = Parser { strides: strides.to_vec(), short_runs: false };
    let mut counts = vec![[0; u64::BITS as usize + 1]; 2 * strides.len()];
    for &(repeat, count) in sampled {
        let (hop, times) = parser.parse(repeat);
        let kind = 2 * usize::from(hop.kind.stride) + usize::from(hop.kind.is_run);
        counts[kind][bit_width(hop.value) as usize] += count * times;
    }
    let lg_hops = lg(counts.as_flattened().iter().sum::<usize>() as f64);
    let classes =
        counts.iter().flat_map(|kind| (0u32..).zip(kind).filter(|(_, count)| **count > 0));
    let class_bits = |(octave, &count): (u32, &usize)| {
        let word = (lg_hops - lg(count as f64)).max(1.0) + f64::from(octave.saturating_sub(1));
        CLASS_BITS + scale * count as f64 * (word + INDEX_BITS_PER_HOP)
    };
    classes.map(class_bits).sum::<f64>() + f64::from(STRIDE_BITS) * strides.len() as f64
}
