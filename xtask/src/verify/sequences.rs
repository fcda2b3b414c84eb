//! Sequences, measured as files against lg of their multinomial coefficient.

use super::report::{Outcome, Report};
use super::sets::{LAYOUTS, SAMPLES, through_a_file};
use super::truth::{expect, lg_orders, lg_subsets, sample};
use anyhow::{Result, ensure};
use benches::inputs::{generator, skewed_symbols, symbols, zipf_symbols};
use rand::RngExt;
use std::cell::LazyCell;
use std::collections::HashMap;
use succinct_dict::{Layout, Sequence, Set, Stored};

fn check(layout: Layout, symbols: &[u32]) -> Result<Outcome> {
    let (sequence, size) =
        through_a_file(Sequence::builder().layout(layout).build(symbols.iter().copied())?)?;
    sequence.verify()?;
    ensure!(sequence.iter().eq(symbols.iter().copied()), "iteration gives other symbols");
    expect("get", symbols.len(), sequence.get(symbols.len() as u64), None)?;
    let (mut counts, mut counted) = (HashMap::new(), 0);
    for index in sample(symbols.len(), SAMPLES) {
        symbols[counted..index].iter().for_each(|&symbol| *counts.entry(symbol).or_insert(0) += 1);
        counted = index;
        let (symbol, index) = (symbols[index], index as u64);
        let earlier = counts.get(&symbol).copied().unwrap_or(0);
        expect("get", index, sequence.get(index), Some(symbol))?;
        expect("rank", (symbol, index), sequence.rank(symbol, index), earlier)?;
        expect("select", (symbol, earlier), sequence.select(symbol, earlier), Some(index))?;
    }
    let (optimum, distinct) = lg_orders(symbols);
    if layout != Layout::Blocked {
        return Ok(Outcome::of_size(size, optimum, 256.0 * distinct + 1024.0));
    }
    let alphabet = Set::from_iter(symbols.iter().map(|&symbol| u64::from(symbol)));
    let fields = symbols.len() as f64 * distinct.max(1.0).log2().ceil();
    let array = fields + 8.0 * alphabet.file_len() as f64 + 64.0;
    // A long sequence keeps its index even where that makes it larger than an array.
    ensure!(size <= array || symbols.len() > 1 << 20, "a plain array takes {array} bits");
    let claimed =
        (0.03 * optimum + alphabet_allowance(&alphabet)).min(0.02 * optimum + 512.0 * distinct);
    Ok(Outcome::of_size(size, optimum, claimed + 1024.0)
        .noting(format!("{:.3} of an array", size / array)))
}

/// What the default layout may spend on its distinct symbols: 32 bits each, and their set.
pub fn alphabet_allowance(alphabet: &Set) -> f64 {
    let optimum = lg_subsets(alphabet.universe(), alphabet.len() as usize);
    32.0 * alphabet.len() as f64 + optimum.min(alphabet.stats().bits as f64)
}

/// A row for each layout.
pub fn layout_rows<T: Into<u32>>(report: &mut Report, name: &str, make: impl FnOnce() -> Vec<T>) {
    let symbols = LazyCell::new(|| Vec::from_iter(make().into_iter().map(T::into)));
    for layout in LAYOUTS {
        report.row(&format!("thm_code_informal {layout}"), name, || check(layout, &symbols));
    }
}

/// `len` symbols from `distinct` numbers that lie all over 32 bits.
fn many_symbols(len: usize, distinct: u32) -> Vec<u32> {
    let mut rng = generator(1);
    (0..len).map(|_| rng.random_range(0..distinct).wrapping_mul(0x9e37_79b9)).collect()
}

/// `len` symbols below 2^`bits`, the k-th with a probability of about 1/k.
pub fn heavy_tailed(len: usize, bits: u32) -> Vec<u32> {
    let mut rng = generator(1);
    (0..len).map(|_| rng.random_range(0.0..f64::from(bits)).exp2() as u32).collect()
}

/// Large alphabets, which only the default layout stores without a node for each symbol.
fn alphabet_rows(report: &mut Report) {
    let mut row = |name, make: fn() -> Vec<u32>| {
        report.row("large alphabet", name, || check(Layout::Blocked, &make()));
    };
    row("Zipf, σ<2^16, n=300000", || heavy_tailed(300_000, 16));
    row("σ=1000, n=200000", || many_symbols(200_000, 1000));
    row("σ=1024, n=20000", || many_symbols(20_000, 1024));
    row("σ=1025, n=50000", || many_symbols(50_000, 1025));
    row("nearly all distinct, n=20000", || many_symbols(20_000, u32::MAX));
    row("one symbol, and 2000 once each, n=10^6", || {
        let rare = many_symbols(2000, u32::MAX).into_iter();
        Vec::from_iter(rare.flat_map(|symbol| [symbol].into_iter().chain([7; 499])))
    });
}

pub fn rows(report: &mut Report) {
    layout_rows(report, "empty", Vec::<u8>::new);
    layout_rows(report, "one symbol, n=10^5", || vec![u32::MAX; 100_000]);
    layout_rows(report, "each byte once", || Vec::from_iter(0..=u8::MAX));
    layout_rows(report, "one b among 10^6 a", || {
        Vec::from_iter((0..=1_000_000).map(|index| b'a' + u8::from(index == 777)))
    });
    layout_rows(report, "uniform, σ=4, n=500000", || symbols(500_000, &[1.0; 4], 1));
    layout_rows(report, "p=(0.9, 0.07, 0.03), n=10^6", || skewed_symbols(1_000_000, 1));
    layout_rows(report, "Zipf, σ=256, n=300000", || zipf_symbols(300_000, 1));
    layout_rows(report, "clustered: runs of 1000, σ=7, n=300000", || {
        Vec::from_iter((0..300_000u32).map(|index| index / 1000 % 7))
    });
    layout_rows(report, "deepest tree: σ=19, n=2^18", || {
        Vec::from_iter((1..=1u32 << 18).map(u32::trailing_zeros))
    });
    layout_rows(report, "σ=3000, n=10^5", || many_symbols(100_000, 3000));
    alphabet_rows(report);
}

pub fn large_rows(report: &mut Report) {
    layout_rows(report, "p=(0.9, 0.07, 0.03), n=10^8", || skewed_symbols(100_000_000, 1));
    layout_rows(report, "Zipf, σ=256, n=10^7", || zipf_symbols(10_000_000, 1));
    layout_rows(report, "σ=10^5, n=10^7", || many_symbols(10_000_000, 100_000));
}
