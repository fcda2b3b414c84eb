//! The spread of query times in each layout, with each query timed alone.

use super::{LAYOUTS, Run, ratio_target};
use crate::input::Input;
use anyhow::Result;
use benches::entrant::Entrant;
use benches::report::{Report, Target};
use succinct_dict::Stored;

/// Sums up sorted times.
type Summary = fn(&[f64]) -> f64;

const SUMMARIES: [(&str, Summary); 3] = [
    ("median", |times| times[times.len() / 2]),
    ("mean", |times| times.iter().sum::<f64>() / times.len() as f64),
    ("99th percentile", |times| times[times.len() * 99 / 100]),
];

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = Input::sparse(run.scale(7), 40);
    let queries = input.membership_queries();
    let sets = LAYOUTS.map(|(_, layout)| input.builder().layout(layout).build_sorted(&input.keys));
    let sets = sets.into_iter().collect::<Result<Vec<_>, _>>()?;
    let name = |layout: &str, summary: &str| format!("{summary} of {layout}");

    let mut entrants = Vec::new();
    for ((layout, _), set) in LAYOUTS.iter().zip(&sets) {
        entrants.extend(SUMMARIES.map(|(title, summary)| {
            Entrant::latency(&name(layout, title), &queries, |x| set.contains(x), summary)
        }));
    }
    let row = input.row(run.race(entrants)?);

    let finishes = row.results.0.chunks(SUMMARIES.len());
    let lines = LAYOUTS.iter().zip(&sets).zip(finishes).map(|(((layout, _), set), finishes)| {
        let excess = 8.0 * set.file_len() as f64 - row.optimum_bits;
        let times = finishes.iter().map(|finish| finish.nanos.to_string());
        [layout.to_string(), format!("{excess:.0}")].into_iter().chain(times).collect()
    });
    let header = [&row.input, "bits over OPT, in all", "median, ns", "mean", "99th percentile"];
    report.table(&header, lines);

    let [_, (exact, _), (las_vegas, _)] = LAYOUTS;
    for (summary, target) in [("median", Target::Below(1.0)), ("mean", Target::AtMost(5.0))] {
        ratio_target(report, &row, [&name(las_vegas, summary), &name(exact, summary)], target)?;
    }
    Ok(())
}
