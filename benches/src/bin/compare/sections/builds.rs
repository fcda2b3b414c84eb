//! Building a set from sorted keys.

use super::{LAYOUTS, Run, ratio_target};
use crate::entrants::{OURS, SUX, builds};
use crate::input::Input;
use anyhow::Result;
use benches::report::Report;
use benches::report::Target::{AtLeast, AtMost};
use succinct_dict::Layout;

const TWO_THREADS: &str = "ours, two threads";

pub fn small(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = Input::sparse(6, 32);
    let [_, (exact, _), _] = LAYOUTS;
    let mut entrants = vec![
        builds::ours(OURS, &input, Layout::Blocked, 1)?,
        builds::ours(TWO_THREADS, &input, Layout::Blocked, 2)?,
    ];
    for &(name, layout) in &LAYOUTS[1..] {
        entrants.push(builds::ours(name, &input, layout, 1)?);
    }
    entrants.push(builds::sux(&input));
    entrants.extend(builds::other_peers(&input));
    let small = input.row(run.race(entrants)?);
    ratio_target(report, &small, [OURS, SUX], AtMost(5.0))?;
    ratio_target(report, &small, [exact, SUX], AtMost(60.0))?;

    let input = Input::sparse(run.scale(7), 40);
    let medium = input.row(run.race(vec![
        builds::ours(OURS, &input, Layout::Blocked, 1)?,
        builds::ours(TWO_THREADS, &input, Layout::Blocked, 2)?,
        builds::sux(&input),
    ])?);
    ratio_target(report, &medium, [OURS, TWO_THREADS], AtLeast(1.6))?;
    report.times("ns a key", &[small, medium]);
    Ok(())
}

/// A lap at this size takes seconds.
const LARGE_ROUNDS: usize = 3;

pub fn large(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let input = run.large_input();
    let entrants = vec![builds::ours(OURS, &input, Layout::Blocked, 1)?, builds::sux(&input)];
    let row = input.row(run.track.race(LARGE_ROUNDS, entrants)?);
    ratio_target(report, &row, [OURS, SUX], AtMost(5.0))?;
    report.times("ns a key", &[row]);
    Ok(())
}
