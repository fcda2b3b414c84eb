//! `cargo xtask verify`: each lemma and theorem on real instances, its bound beside what they take.
//!
//! A row builds one instance, compares its answers with the plain data it was built from, and
//! measures its loss against an optimum that is computed here, by other means than the crates use.

mod binomials;
mod dictionaries;
mod double_strings;
mod dynamic;
mod instances;
mod las_vegas;
mod maps;
mod reads;
mod real_data;
mod report;
mod sequences;
mod sets;
mod strings;
mod truth;
mod wide_keys;

use anyhow::Result;
use report::Report;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// Add the instances of 10^7 to 5·10^8 keys, which take many minutes and about 8 GB
    #[arg(long)]
    full: bool,
    /// Add the files of DIR: NAME.set.txt.gz, NAME.map.csv.gz, NAME.seq.gz and Roaring's NAME.bin
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Run only the rows whose statement or instance contains TEXT
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
}

pub fn run(options: &Options) -> Result<()> {
    // Read first, so that a wrong directory fails at once.
    let data = options.data.as_deref().map(real_data::Files::read).transpose()?;
    let report = &mut Report::start(options.only.clone());
    strings::rows(report);
    double_strings::rows(report);
    binomials::rows(report);
    dictionaries::rows(report);
    sets::rows(report);
    las_vegas::rows(report);
    reads::rows(report);
    maps::rows(report);
    sequences::rows(report);
    wide_keys::rows(report);
    dynamic::rows(report);
    if let Some(data) = data {
        data.rows(report);
    }
    if options.full {
        sets::large_rows(report);
        las_vegas::large_rows(report);
        reads::large_rows(report);
        maps::large_rows(report);
        sequences::large_rows(report);
    }
    report.finish()
}
