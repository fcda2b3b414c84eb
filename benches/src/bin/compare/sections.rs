//! The sections of the benchmark, and what their runs share.

mod alphabets;
mod builds;
mod cells;
mod combine;
mod densities;
mod dynamic;
mod headline;
mod large_union;
mod las_vegas;
mod layouts;
mod maps;
mod open;
mod order;
mod sequences;
mod sets;
mod stream;
mod wide;

pub use stream::stream_and_report;

use crate::entrants::OURS;
use crate::input::Input;
use crate::machine;
use anyhow::{Context, Result};
use benches::entrant::Entrant;
use benches::race::{Results, Track};
use benches::report::{Report, Row, Target};
use clap::ValueEnum;
use std::fmt::{self, Display};
use std::path::Path;
use std::rc::Rc;
use succinct_dict::Layout;

/// In the order they run. Those that are not raced come last, when the other build has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Section {
    /// `contains` on 10^6 uniform keys, at five densities
    Sets,
    /// `contains`, `rank` and `Map::get` against sux, over an octave of densities and from U = 6n to 64n
    Densities,
    /// `contains` on 10^8 uniform keys and on a real set, in megabytes and nanoseconds
    Headline,
    /// `contains` on each real set
    RealSets,
    /// The cell sizes and the layouts, with the plot
    Cells,
    /// `select`, `rank`, the neighbours, and iteration from both ends
    Order,
    /// Intersection and union, merging maps, and ranges
    Combine,
    /// The wrapper with insertions and removals
    Dynamic,
    /// `get` on 10^6 uniform keys and on each real map
    Maps,
    /// `get` on 10^8 uniform keys
    LargeMap,
    /// Building from 10^6 and 10^7 keys, on one and two threads
    Builds,
    /// Building from 10^8 keys
    LargeBuild,
    /// The median, mean and 99th percentile of each layout
    Layouts,
    /// `LasVegas` against `Exact` on uniform keys, and against `Blocked` on uneven and real ones
    LasVegas,
    /// `LasVegas` against `Exact` on 10^8 uniform keys
    LargeLasVegas,
    /// Keys of 128 and 160 bits
    Wide,
    /// `get` on synthetic and real sequences
    Sequences,
    /// `get`, `rank` and `select` on sequences over large alphabets
    Alphabets,
    /// The time and memory of streaming 10^9 keys
    Stream,
    /// The memory of uniting two mapped sets of 10^8 keys
    LargeUnion,
    /// The pages that a fast open touches
    Open,
    /// The hardware and the compiler
    Machine,
}

impl Section {
    pub fn needs_data(self) -> bool {
        self == Self::RealSets
    }

    pub fn is_raced(self) -> bool {
        !matches!(self, Self::Stream | Self::LargeUnion | Self::Open | Self::Machine)
    }

    /// Whether a reader would choose by it. The others are only printed.
    pub fn is_on_page(self) -> bool {
        use Section::*;
        matches!(self, Headline | Sets | RealSets | Cells | Order | Maps | Sequences)
            || matches!(self, Combine | Dynamic | LasVegas | Builds | Stream | Machine)
    }

    pub fn run(self, run: &mut Run<'_>) -> Result<Report> {
        let mut report = Report::default();
        match self {
            Self::Sets => sets::uniform(run, &mut report)?,
            Self::Densities => densities::measure(run, &mut report)?,
            Self::Headline => headline::measure(run, &mut report)?,
            Self::RealSets => sets::real(run, &mut report)?,
            Self::Cells => cells::measure(run, &mut report)?,
            Self::Order => order::measure(run, &mut report)?,
            Self::Combine => combine::measure(run, &mut report)?,
            Self::Dynamic => dynamic::measure(run, &mut report)?,
            Self::LargeUnion => large_union::measure(run, &mut report)?,
            Self::Maps => maps::small(run, &mut report)?,
            Self::LargeMap => maps::large(run, &mut report)?,
            Self::Builds => builds::small(run, &mut report)?,
            Self::LargeBuild => builds::large(run, &mut report)?,
            Self::Layouts => layouts::measure(run, &mut report)?,
            Self::LasVegas => las_vegas::small(run, &mut report)?,
            Self::LargeLasVegas => las_vegas::large(run, &mut report)?,
            Self::Wide => wide::measure(run, &mut report)?,
            Self::Sequences => sequences::measure(run, &mut report)?,
            Self::Alphabets => alphabets::measure(run, &mut report)?,
            Self::Stream => stream::measure(run, &mut report)?,
            Self::Open => open::measure(run, &mut report)?,
            Self::Machine => report.paragraph(machine::describe()),
        }
        Ok(report)
    }
}

/// Its name on the command line and in the page's markers.
impl Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

const LAYOUTS: [(&str, Layout); 3] =
    [("`Blocked`", Layout::Blocked), ("`Exact`", Layout::Exact), ("`LasVegas`", Layout::LasVegas)];

/// Rounds of a race: the median survives three disturbed ones.
const ROUNDS: usize = 7;
const QUICK_ROUNDS: usize = 3;

pub struct Run<'a> {
    pub track: Track,
    quick: bool,
    data: Option<&'a Path>,
    /// Where to write, if anywhere.
    docs: Option<&'a Path>,
    large_input: Option<Rc<Input>>,
}

impl<'a> Run<'a> {
    pub fn new(track: Track, quick: bool, data: Option<&'a Path>, docs: Option<&'a Path>) -> Self {
        Self { track, quick, data, docs, large_input: None }
    }

    fn race(&mut self, entrants: Vec<Entrant<'_>>) -> Result<Results> {
        self.track.race(if self.quick { QUICK_ROUNDS } else { ROUNDS }, entrants)
    }

    /// The power of ten to use for an input of 10^`digits` items.
    fn scale(&self, digits: u32) -> u32 {
        if self.quick && digits > 6 { (digits - 2).max(6) } else { digits }
    }

    /// 10^8 keys below 2^40, drawn once.
    fn large_input(&mut self) -> Rc<Input> {
        let digits = self.scale(8);
        self.large_input.get_or_insert_with(|| Input::sparse(digits, 40).into()).clone()
    }

    /// The real inputs that `read` finds, or none without `--data`.
    fn real<T>(&self, read: fn(&Path) -> Result<Vec<T>>) -> Result<Vec<T>> {
        self.data.map_or(Ok(Vec::new()), read).context("cannot read the real inputs")
    }
}

/// Sets the time of `name` over that of `baseline` beside its limit.
fn ratio_target(report: &mut Report, row: &Row, names: [&str; 2], target: Target) -> Result<()> {
    let [name, baseline] = names;
    let ratio = row.results.ratio(name, baseline)?;
    report.target(format!("{}: {name} ÷ {baseline}", row.input), ratio, target);
    Ok(())
}

/// Sets our time with default flags over that with native ones beside its limit.
fn flags_target(report: &mut Report, row: &Row) -> Result<()> {
    let nanos = row.results.get(OURS)?.nanos;
    if let Some(native) = nanos.native {
        let what = format!("{}: default ÷ native flags", row.input);
        report.target(what, nanos.default / native, Target::AtMost(1.15));
    }
    Ok(())
}

/// Sets the redundancy of `name` beside its limit, in bits a key.
fn size_target(report: &mut Report, row: &Row, name: &str, limit: f64) -> Result<()> {
    let redundancy = row.redundancy(row.results.get(name)?.bytes);
    report.target(
        format!("{}: redundancy of {name}", row.input),
        redundancy,
        Target::AtMost(limit),
    );
    Ok(())
}

/// The two tables of a race of queries.
fn query_tables(report: &mut Report, item: &str, rows: &[Row]) {
    report.redundancies(&format!("redundancy, bits a {item}"), rows);
    report.times("ns a query", rows);
}
