//! `contains` in the default layout, against every peer.

use super::{Run, flags_target, query_tables, ratio_target, size_target};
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

/// The targets of a headline input: the limits of single and of batched queries, over sux.
fn headline_targets(report: &mut Report, row: &Row, single: f64, batched: f64) -> Result<()> {
    size_target(report, row, OURS, 0.05)?;
    ratio_target(report, row, [OURS, SUX], AtMost(single))?;
    ratio_target(report, row, [BATCHED, SUX], AtMost(batched))?;
    flags_target(report, row)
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
    let [_, half_full, tenth_full, sparse, _] = &rows;
    ratio_target(report, half_full, [OURS, SUX], Below(1.0))?;
    ratio_target(report, tenth_full, [OURS, SUX], AtMost(3.0))?;
    headline_targets(report, sparse, 2.5, 1.5)
}

pub fn large(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = run.large_input();
    let rows = [race(run, &input)?];
    query_tables(report, "key", &rows);
    headline_targets(report, &rows[0], 1.7, 0.6)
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
        ratio_target(report, &row, [OURS, SUX], AtMost(4.0))?;
        sizes.push(vec![
            input.name.clone(),
            len.to_string(),
            Figure::from(row.optimum_bits / 8.0).to_string(),
            bytes.to_string(),
            (code_bits / 8.0).ceil().to_string(),
            data::roaring_bytes(&input.keys)?.to_string(),
        ]);
        rows.push(row);
    }
    ensure!(!rows.is_empty(), "the directory has no NAME.set.txt.gz");
    report.table(
        &["set", "keys", "OPT, bytes", "our file", "interpolative code", "Roaring's file"],
        sizes,
    );
    query_tables(report, "key", &rows);
    Ok(())
}
