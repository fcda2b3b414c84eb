//! `contains` in the default layout, against every peer.

use super::{Run, query_tables, ratio_target, size_target};
use crate::entrants::{BATCHED, OURS, SUX, sets};
use crate::input::Input;
use anyhow::{Result, ensure};
use benches::figure::Figure;
use benches::report::Target::{AtMost, Below};
use benches::report::{Report, Row};
use benches::{data, interpolative};

fn race(run: &mut Run<'_>, input: &Input) -> Result<Row> {
    Ok(input.row(run.race(sets::all(input, &input.membership_queries())?)?))
}

/// Sets the times of single and of batched queries, over sux's, beside their limits.
pub fn speed_targets(report: &mut Report, row: &Row, [single, batched]: [f64; 2]) -> Result<()> {
    ratio_target(report, row, [OURS, SUX], AtMost(single))?;
    ratio_target(report, row, [BATCHED, SUX], AtMost(batched))
}

pub fn uniform(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let rows = [
        race(run, &Input::dense(6, 1.1))?,
        race(run, &Input::dense(6, 2.0))?,
        race(run, &Input::dense(6, 10.0))?,
        race(run, &Input::sparse(6, 32))?,
        race(run, &Input::sparse(6, 64))?,
    ];
    query_tables(report, "key", &rows);
    ratio_target(report, &rows[1], [OURS, SUX], Below(1.0))?;
    rows.iter().try_for_each(|row| size_target(report, row, OURS, 0.05))
}

pub fn real(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let (mut rows, mut sizes) = (Vec::new(), Vec::new());
    for (name, keys) in run.real(data::sets)? {
        let input = Input::real(name, keys);
        let row = input.row(run.race(sets::all_for_real(&input, &input.membership_queries())?)?);
        let (bytes, len) = (row.results.get(OURS)?.bytes, input.keys.len());
        let code_bits = interpolative::bits(&input.keys, 0..input.universe);
        let over_bound = 8.0 * bytes as f64 / (code_bits + interpolative::allowance(len));
        report.target(format!("{}: size ÷ its bound", input.name), over_bound, AtMost(1.0));
        if ["ecoli", "census", "weather"].iter().any(|kind| input.name.starts_with(kind)) {
            speed_targets(report, &row, [2.2, 1.5])?;
        } else {
            ratio_target(report, &row, [OURS, SUX], AtMost(4.0))?;
        }
        sizes.push(vec![
            input.name.clone(),
            len.to_string(),
            Figure::from(row.optimum_bits / 8.0).to_string(),
            bytes.to_string(),
            (code_bits / 8.0).ceil().to_string(),
            row.results.get(SUX)?.bytes.to_string(),
            data::roaring_bytes(&input.keys)?.to_string(),
        ]);
        rows.push(row);
    }
    ensure!(!rows.is_empty(), "the directory has no NAME.set.txt.gz");
    report.table(
        &["set", "keys", "OPT, bytes", "our file", "interpolative code", "sux", "Roaring's file"],
        sizes,
    );
    report.times("ns a query", &rows);
    report.aside(|report| report.redundancies("redundancy, bits a key", &rows));
    Ok(())
}
