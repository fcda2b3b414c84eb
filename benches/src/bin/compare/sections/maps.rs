//! `Map::get` in the default layout, against every peer.

use super::{Run, flags_target, query_tables, ratio_target};
use crate::entrants::{OURS, SUX, maps};
use crate::input::Input;
use anyhow::{Context, Result};
use benches::report::{Report, Row, Target};
use benches::workload::half_hits;
use benches::{data, inputs};

fn race(run: &mut Run<'_>, input: &Input, values: &[u8]) -> Result<Row> {
    let range = values.iter().max().map_or(1, |&value| u64::from(value) + 1);
    let queries = half_hits(&input.keys, input.universe, |index| Some(values[index?].into()));
    let mut row = input.row(run.race(maps::all(input, values, range, &queries)?)?);
    row.input = format!("{}, σ = {range}", row.input);
    row.items = values.len() as f64;
    row.optimum_bits += row.items * (range as f64).log2();
    Ok(row)
}

/// Races with three equally likely values, and sets our time over sux's beside `limit`.
fn race_uniform(run: &mut Run<'_>, report: &mut Report, input: &Input, limit: f64) -> Result<Row> {
    let row = race(run, input, &inputs::symbols(input.keys.len() as u64, &[1.0; 3], 2))?;
    ratio_target(report, &row, [OURS, SUX], Target::AtMost(limit))?;
    flags_target(report, &row)?;
    Ok(row)
}

pub fn small(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let mut rows = vec![race_uniform(run, report, &Input::sparse(6, 32), 2.5)?];
    for (name, (keys, values)) in run.real(data::maps)? {
        let bytes: Result<Vec<u8>, _> = values.into_iter().map(u8::try_from).collect();
        let bytes = bytes.with_context(|| format!("{name} has over 256 distinct values"))?;
        rows.push(race(run, &Input::real(name, keys), &bytes)?);
    }
    query_tables(report, "key", &rows);
    Ok(())
}

pub fn large(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = run.large_input();
    let row = race_uniform(run, report, &input, 1.7)?;
    query_tables(report, "key", &[row]);
    Ok(())
}
