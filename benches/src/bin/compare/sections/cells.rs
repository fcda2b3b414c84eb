//! Redundancy against time as the cell size and the layout change.

use super::{LAYOUTS, Run, ratio_target, size_target};
use crate::entrants::{SUX, VERS, sets};
use crate::input::Input;
use crate::plot::{self, Point};
use anyhow::Result;
use benches::figure::Figure;
use benches::race::Finish;
use benches::report::{Report, Target};

/// Values of `cell_keys`, ascending. On this input, each gives cells twice as wide as the last.
const CELL_KEYS: [u32; 5] = [12, 25, 50, 100, 200];

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = Input::sparse(6, 32);
    let queries = input.membership_queries();
    let cell_names = CELL_KEYS.map(|keys| format!("`cell_keys({keys})`"));
    let cells = cell_names.iter().zip(CELL_KEYS);
    let builders = (cells.map(|(name, keys)| (name.as_str(), input.builder().cell_keys(keys))))
        .chain(LAYOUTS.map(|(name, layout)| (name, input.builder().layout(layout))));
    let (mut entrants, mut table_bits) = (Vec::new(), Vec::new());
    for (name, builder) in builders {
        let set = builder.build_sorted(&input.keys)?;
        table_bits.push(set.stats().table_bits);
        entrants.push(sets::ours(name, set, &queries));
    }
    entrants.extend(sets::peers(&input, &queries)?);
    let row = input.row(run.race(entrants)?);

    let (ours, peers) = row.results.0.split_at(table_bits.len());
    let sux = row.results.get(SUX)?.nanos;
    let kibibytes = |bits: u64| bits as f64 / 8192.0;
    let line = |(finish, &tables): (&Finish, &u64)| {
        let redundancy = row.redundancy(finish.bytes).into();
        let figures = [redundancy, finish.nanos, finish.nanos / sux, kibibytes(tables).into()];
        [finish.name.clone()].into_iter().chain(figures.iter().map(Figure::to_string)).collect()
    };
    let header =
        [&row.input, "redundancy, bits a key", "ns a query", "÷ sux", "shared tables, KiB"];
    report.table(&header, ours.iter().zip(&table_bits).map(line));

    let [.., largest] = &cell_names;
    let [_, (exact, _), _] = LAYOUTS;
    size_target(report, &row, largest, 0.015)?;
    ratio_target(report, &row, [largest, SUX], Target::AtMost(4.5))?;
    ratio_target(report, &row, [exact, SUX], Target::AtMost(22.0))?;
    let default_tables = kibibytes(table_bits[CELL_KEYS.len()]);
    report.target(
        "shared tables of the default layout, KiB",
        default_tables,
        Target::AtMost(160.0),
    );

    if let Some(docs) = run.docs {
        let points = |finishes: &[Finish], nanos: fn(Figure) -> f64| {
            Vec::from_iter(finishes.iter().map(|finish| Point {
                label: match finish.name.as_str() {
                    SUX | VERS => format!("Elias-Fano ({})", finish.name),
                    name => name.replace('`', ""),
                },
                nanos: nanos(finish.nanos),
                redundancy: row.redundancy(finish.bytes),
            }))
        };
        let (curve, layouts) = ours.split_at(CELL_KEYS.len());
        let [curve, layouts] = [curve, layouts].map(|it| points(it, |nanos| nanos.default));
        let peers = points(peers, Figure::best);
        plot::draw(&docs.join("benchmarks.svg"), &row.input, &curve, &layouts, &peers)?;
    }
    Ok(())
}
