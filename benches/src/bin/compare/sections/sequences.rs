//! `Sequence::get` in the default layout, against wavelet trees.

use super::{Run, query_tables, ratio_target};
use crate::entrants::OURS;
use crate::entrants::sequences::{self, BINARY_TREE, SDSL};
use anyhow::Result;
use benches::report::{Report, Row, Target};
use benches::workload::Workload;
use benches::{data, inputs};
use binom_approx::lg_multinomial;
use rand::RngExt;

fn race(run: &mut Run<'_>, input: String, symbols: &[u8]) -> Result<Row> {
    let mut rng = inputs::generator(4);
    let queries = Workload::new(|| {
        let index = rng.random_range(0..symbols.len());
        (index as u64, Some(symbols[index].into()))
    });
    let mut counts = [0; 256];
    symbols.iter().for_each(|&symbol| counts[usize::from(symbol)] += 1);
    let results = run.race(sequences::all(symbols, &queries)?)?;
    Ok(Row { input, optimum_bits: lg_multinomial(counts), items: symbols.len() as f64, results })
}

/// We should be smaller than `peer`, and our time over its should meet `time`.
fn targets(report: &mut Report, row: &Row, peer: &str, time: Target) -> Result<()> {
    let size = row.results.get(OURS)?.bytes as f64 / row.results.get(peer)?.bytes as f64;
    report.target(format!("{}: our size ÷ that of {peer}", row.input), size, Target::Below(1.0));
    ratio_target(report, row, [OURS, peer], time)
}

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let digits = run.scale(7);
    let len = 10u64.pow(digits);
    let skewed = race(run, format!("skewed, n = 10^{digits}"), &inputs::skewed_symbols(len, 5))?;
    if skewed.results.find(SDSL).is_some() {
        targets(report, &skewed, SDSL, Target::Below(1.0))?;
    }
    let zipf = race(run, format!("Zipf, n = 10^{digits}"), &inputs::zipf_symbols(len, 6))?;
    targets(report, &zipf, BINARY_TREE, Target::AtMost(2.0))?;

    let mut rows = vec![skewed, zipf];
    for (name, symbols) in run.real(data::sequences)? {
        let row = race(run, name, &symbols)?;
        if symbols.iter().all(|symbol| b"ACGT".contains(symbol)) {
            targets(report, &row, BINARY_TREE, Target::AtMost(2.0))?;
        }
        rows.push(row);
    }
    query_tables(report, "symbol", &rows);
    Ok(())
}
