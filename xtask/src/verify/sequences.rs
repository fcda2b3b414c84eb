//! Sequences, measured as files against lg of their multinomial coefficient.

use super::report::{Outcome, Report};
use super::sets::{LAYOUTS, SAMPLES, through_a_file};
use super::truth::{expect, lg_orders, sample};
use anyhow::{Result, ensure};
use benches::inputs::{generator, skewed_symbols, symbols, zipf_symbols};
use rand::RngExt;
use std::cell::LazyCell;
use std::collections::HashMap;
use succinct_dict::{Layout, Sequence};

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
    let claimed = if layout == Layout::Blocked {
        0.02 * optimum + 512.0 * distinct
    } else {
        256.0 * distinct
    };
    Ok(Outcome::of_size(size, optimum, claimed + 1024.0))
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
}

pub fn large_rows(report: &mut Report) {
    layout_rows(report, "p=(0.9, 0.07, 0.03), n=10^8", || skewed_symbols(100_000_000, 1));
    layout_rows(report, "Zipf, σ=256, n=10^7", || zipf_symbols(10_000_000, 1));
    layout_rows(report, "σ=10^5, n=10^7", || many_symbols(10_000_000, 100_000));
}
