//! The table that a newcomer reads first: megabytes and nanoseconds, with the shared tables counted
//! as ours, our code at the default flags, and each peer at its best.

use super::sets::speed_targets;
use super::{Run, flags_target, size_target};
use crate::entrants::{BATCHED, DEPENDENT, SUX_DEPENDENT, sets};
use crate::entrants::{HASHBROWN, OURS, ROARING, SORTED, SUX};
use crate::input::Input;
use anyhow::Result;
use benches::data;
use benches::figure::Figure;
use benches::report::{Report, Row};

/// The real map whose keys are the second input.
const REAL: &str = "ipv4-country";

/// Each line's title, and its entrant.
const LINES: [(&str, &str); 8] = [
    ("**succinct-dict**", OURS),
    ("the same, in batches", BATCHED),
    ("Elias-Fano (sux)", SUX),
    ("Roaring", ROARING),
    ("sorted vector", SORTED),
    ("hash set (hashbrown)", HASHBROWN),
    ("succinct-dict, dependent queries", DEPENDENT),
    ("Elias-Fano, dependent queries", SUX_DEPENDENT),
];

/// A race, and the bytes of the shared tables that our set reads.
fn race(run: &mut Run<'_>, input: &Input) -> Result<(Row, u64)> {
    let (set, queries) = (input.builder().build_sorted(&input.keys)?, input.membership_queries());
    let table_bytes = set.stats().table_bits / 8;
    let mut entrants = sets::single_and_batched(set.clone(), &queries);
    entrants.extend(sets::peers(input, &queries)?);
    entrants.extend(sets::dependent(set, input, &queries));
    Ok((input.row(run.race(entrants)?), table_bytes))
}

/// The size and the time of one entrant.
fn cells((row, table_bytes): &(Row, u64), entrant: &str) -> Result<[String; 2]> {
    let finish = row.results.get(entrant)?;
    let (bytes, nanos) = match entrant {
        OURS => (finish.bytes + table_bytes, finish.nanos.default),
        BATCHED | DEPENDENT => (0, finish.nanos.default),
        _ => (finish.bytes, finish.nanos.best()),
    };
    let megabytes = (bytes > 0).then(|| Figure::from(bytes as f64 / 1e6).to_string());
    Ok([megabytes.unwrap_or_default(), format!("{nanos:.0}")])
}

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let large = run.large_input();
    let mut races = vec![race(run, &large)?];
    let uniform = &races[0].0;
    size_target(report, uniform, OURS, 0.05)?;
    speed_targets(report, uniform, [1.4, 0.45])?;
    flags_target(report, uniform)?;
    for (name, (keys, _)) in run.real(data::maps)?.into_iter().filter(|(name, _)| name == REAL) {
        races.push(race(run, &Input::real(format!("{} keys of {name}", keys.len()), keys))?);
    }

    let titles = Vec::from_iter(races.iter().map(|(row, _)| format!("{}: MB", row.input)));
    let columns = titles.iter().flat_map(|title| [title.as_str(), "ns a query"]);
    let mut lines = Vec::new();
    for (title, entrant) in LINES {
        let mut line = vec![title.to_string()];
        for race in &races {
            line.extend(cells(race, entrant)?);
        }
        lines.push(line);
    }
    report.table(&Vec::from_iter(["`contains`"].into_iter().chain(columns)), lines);
    Ok(())
}
