//! `LasVegas` against the two other layouts, and the batches of it and of `Exact`.

use super::{LAYOUTS, Run, ratio_target};
use crate::entrants::sets;
use crate::input::Input;
use anyhow::Result;
use benches::data;
use benches::entrant::Entrant;
use benches::figure::Figure;
use benches::inputs::Shape;
use benches::report::{Report, Row, Target::AtMost};
use succinct_dict::{Set, Stored};

const BLOCKED: &str = LAYOUTS[0].0;
const EXACT: &str = LAYOUTS[1].0;
const LAS_VEGAS: &str = LAYOUTS[2].0;

fn build(input: &Input, layout: usize) -> Result<Set> {
    Ok(input.builder().layout(LAYOUTS[layout].1).build_sorted(&input.keys)?)
}

fn batched(layout: &str) -> String {
    format!("{layout}, batched")
}

/// Uniform keys, on which `LasVegas` may take `limit` times as long as `Exact`, if there is one.
fn against_exact(
    run: &mut Run<'_>,
    report: &mut Report,
    input: &Input,
    limit: Option<f64>,
) -> Result<Row> {
    let (queries, mut entrants) = (input.membership_queries(), Vec::new());
    for (name, set) in [(EXACT, build(input, 1)?), (LAS_VEGAS, build(input, 2)?)] {
        entrants.push(sets::ours(name, set.clone(), &queries));
        let answer = move |xs: &[u64], out: &mut [bool]| set.contains_many(xs, out);
        entrants.push(Entrant::batch(&batched(name), 0, &queries, answer));
    }
    let row = input.row(run.race(entrants)?);
    if let Some(limit) = limit {
        ratio_target(report, &row, [LAS_VEGAS, EXACT], AtMost(limit))?;
    }
    for (name, limit) in [(EXACT, 0.6), (LAS_VEGAS, 0.7)] {
        ratio_target(report, &row, [&batched(name), name], AtMost(limit))?;
    }
    Ok(row)
}

/// The line of keys with a pattern. It has a target if `Blocked` stores them below their optimum.
fn against_blocked(run: &mut Run<'_>, report: &mut Report, input: &Input) -> Result<Vec<String>> {
    let (queries, blocked, las_vegas) =
        (input.membership_queries(), build(input, 0)?, build(input, 2)?);
    let (stats, bytes) =
        (las_vegas.stats().las_vegas, [&blocked, &las_vegas].map(Stored::file_len));
    let entrants =
        vec![sets::ours(BLOCKED, blocked, &queries), sets::ours(LAS_VEGAS, las_vegas, &queries)];
    let row = input.row(run.race(entrants)?);
    if row.redundancy(bytes[0]) < 0.0 {
        ratio_target(report, &row, [LAS_VEGAS, BLOCKED], AtMost(2.5))?;
    }
    let figures: [Figure; 5] = [
        stats.map_or(0.0, |stats| stats.blocked_share).into(),
        row.redundancy(bytes[0]).into(),
        row.redundancy(bytes[1]).into(),
        row.results.get(LAS_VEGAS)?.nanos,
        row.results.ratio(LAS_VEGAS, BLOCKED)?,
    ];
    let names = [input.name.clone(), stats.map_or_else(String::new, |it| it.route.to_string())];
    Ok(names.into_iter().chain(figures.iter().map(Figure::to_string)).collect())
}

pub fn small(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let digits = run.scale(7);
    let rows = [
        against_exact(run, report, &Input::sparse(6, 32), None)?,
        against_exact(run, report, &Input::sparse(digits, 40), Some(1.15))?,
    ];
    report.times("ns a query, uniform keys", &rows);

    let shapes = [Shape::Rising, Shape::HotStretch, Shape::WarmStretch, Shape::Step];
    let shaped = shapes.into_iter().map(|shape| Input::shaped(shape, digits, 40));
    let real = run.real(data::sets)?.into_iter().map(|(name, keys)| Input::real(name, keys));
    let lines = shaped.chain(real).map(|input| against_blocked(run, report, &input));
    let lines = lines.collect::<Result<Vec<_>>>()?;
    let header = [
        "keys with a pattern",
        "route",
        "share in regions",
        "redundancy of `Blocked`",
        "of `LasVegas`",
        "`LasVegas`, ns",
        "÷ `Blocked`",
    ];
    report.table(&header, lines);
    Ok(())
}

pub fn large(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = run.large_input();
    let rows = [against_exact(run, report, &input, Some(1.0))?];
    report.times("ns a query, uniform keys", &rows);
    Ok(())
}
