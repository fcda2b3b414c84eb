//! The default layout against sux at every kind of density. The width of a bucket is a power of
//! two, so the number of keys in one, and with it the speed, repeats with each doubling of U / n.

use super::sets::speed_targets;
use super::{Run, flags_target, query_tables, ratio_target, size_target};
use crate::entrants::{OURS, sets};
use crate::input::Input;
use anyhow::Result;
use benches::entrant::Entrant;
use benches::inputs::symbols;
use benches::report::{Report, Row, Target::AtMost};
use benches::workload::{Workload, half_hits};
use succinct_dict::Map;

const RANK: &str = "`rank`";
const GET: &str = "`Map::get`";

/// The layout's bound of 0.05 bits a key + 1024 bits, for 10^6 keys.
const UNIFORM_BOUND: f64 = 0.051024;

/// lg U over the octave around 2^32.
const OCTAVE: [f64; 5] = [31.5, 31.75, 32.0, 32.25, 32.5];
/// U / n for dense sets.
const DENSE: [f64; 7] = [6.0, 8.0, 12.0, 16.0, 24.0, 40.0, 64.0];

fn race(run: &mut Run<'_>, report: &mut Report, input: &Input, limits: [f64; 2]) -> Result<Row> {
    let (keys, queries) = (&input.keys, input.membership_queries());
    let rank = |&x: &u64| keys.partition_point(|&key| key < x) as u64;
    let answers = queries.queries.iter().map(rank).collect();
    let ranks = Workload { queries: queries.queries.clone(), answers };
    let values =
        Vec::from_iter(symbols(keys.len() as u64, &[1.0; 3], 2).into_iter().map(u64::from));
    let gets = half_hits(keys, input.universe, |index| Some(values[index?]));
    let map = Map::builder().universe(input.universe).build(keys.iter().copied().zip(values))?;
    let set = input.builder().build_sorted(keys)?;

    let mut entrants = sets::single_and_batched(set.clone(), &queries);
    entrants.push(Entrant::each(RANK, 0, &ranks, |x| set.rank(x)));
    entrants.push(Entrant::each(GET, 0, &gets, |x| map.get(x)));
    entrants.extend(sets::sux(input, &queries));
    entrants.extend(sets::dependent(set.clone(), input, &queries));
    let row = input.row(run.race(entrants)?);

    size_target(report, &row, OURS, UNIFORM_BOUND)?;
    speed_targets(report, &row, limits)?;
    flags_target(report, &row)?;
    for name in [RANK, GET] {
        ratio_target(report, &row, [name, OURS], AtMost(1.15))?;
    }
    let kibibytes = set.stats().table_bits as f64 / 8192.0;
    report.target(format!("{}: shared tables, KiB", row.input), kibibytes, AtMost(160.0));
    Ok(row)
}

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let sparse = OCTAVE.into_iter().map(|bits| (Input::between_powers(6, bits), [1.3, 0.85]));
    let dense = DENSE.into_iter().map(|ratio| (Input::dense(6, ratio), [1.8, 1.2]));
    let rows = sparse.chain(dense).map(|(input, limits)| race(run, report, &input, limits));
    let rows = rows.collect::<Result<Vec<_>>>()?;
    query_tables(report, "key", &rows);
    Ok(())
}
