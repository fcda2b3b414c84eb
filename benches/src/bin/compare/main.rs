//! Races succinct-dict against its peers and writes the tables. `cargo xtask bench` runs this.

mod entrants;
mod heap;
mod input;
mod machine;
#[cfg(target_os = "linux")]
mod pages;
mod plot;
mod sections;

use anyhow::{Context, Result, ensure};
use benches::page::replace_section;
use benches::race::Track;
use clap::{Parser, ValueEnum};
use sections::{Run, Section};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

/// Races succinct-dict against its peers, prints the tables with their targets, and writes the main ones into docs/benchmarks.md
#[derive(Parser)]
#[command(
    bin_name = "cargo xtask bench",
    args_override_self = true,
    after_help = "With --no-native as the first option, only the default compiler flags are measured."
)]
struct Options {
    /// Run only these sections, and rewrite only their tables
    #[arg(long, value_delimiter = ',', value_name = "SECTION,...")]
    only: Vec<Section>,
    /// A directory of real inputs: NAME.set.txt.gz, NAME.map.csv.gz and NAME.seq.gz
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Print the tables without writing them
    #[arg(long)]
    print: bool,
    /// Take 3 rounds, and shrink inputs of over 10^6 items. Implies --print
    #[arg(long)]
    quick: bool,
    /// The directory of the page and the plot
    #[arg(long, value_name = "DIR", default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs"))]
    docs: PathBuf,
    /// This program compiled with target-cpu=native, to take turns with
    #[arg(long, hide = true)]
    native: Option<PathBuf>,
    /// Be that program
    #[arg(long, hide = true)]
    follow: bool,
    /// Only stream this many keys into a set, so that the peak memory is that of the build
    #[arg(long, hide = true)]
    stream_keys: Option<u64>,
}

impl Options {
    fn sections(&self) -> Result<Vec<Section>> {
        let mut chosen = Vec::new();
        for &section in Section::value_variants() {
            let has_input = self.data.is_some() || !section.needs_data();
            if self.only.contains(&section) {
                ensure!(has_input, "the section {section} needs --data DIR");
                chosen.push(section);
            } else if self.only.is_empty() && has_input {
                chosen.push(section);
            }
        }
        Ok(chosen)
    }

    fn track(&self) -> Result<Track> {
        match &self.native {
            _ if self.follow => Ok(Track::Follower),
            Some(path) => {
                Track::lead(Command::new(path).args(env::args_os().skip(1)).arg("--follow"))
            }
            None => Ok(Track::Alone),
        }
    }
}

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(len) = options.stream_keys {
        return sections::stream_and_report(len);
    }
    let sections = options.sections()?;
    let docs = (!options.print && !options.quick && !options.follow).then_some(&*options.docs);
    if let Some(data) = &options.data {
        ensure!(data.is_dir(), "{} is not a directory", data.display());
    }
    if let Some(docs) = docs {
        // Find a missing marker now, and not after minutes of measuring.
        let mut shown = sections.iter().filter(|section| section.is_on_page());
        shown.try_for_each(|&section| page_with(docs, section, "").map(drop))?;
    }

    let mut run = Run::new(options.track()?, options.quick, options.data.as_deref(), docs);
    for section in sections {
        if !section.is_raced() {
            run.track.finish()?;
            if options.follow {
                break;
            }
        }
        let clock = Instant::now();
        let report = section.run(&mut run).with_context(|| format!("in the section {section}"))?;
        if let Some(docs) = docs.filter(|_| section.is_on_page()) {
            fs::write(docs.join(PAGE), page_with(docs, section, &report.measurements())?)?;
        }
        if !options.follow {
            let text = report.into_markdown();
            writeln!(io::stdout(), "## {section} ({:.0?})\n\n{text}\n", clock.elapsed())?;
        }
    }
    run.track.finish()
}

const PAGE: &str = "benchmarks.md";

/// The page, with `text` as the content of `section`.
fn page_with(docs: &Path, section: Section, text: &str) -> Result<String> {
    let path = docs.join(PAGE);
    let rewrite = || replace_section(&fs::read_to_string(&path)?, &section.to_string(), text);
    rewrite().with_context(|| format!("cannot rewrite {}", path.display()))
}
