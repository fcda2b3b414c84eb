//! `sdict` builds and queries sets, maps and sequences of almost minimal size.
//!
//! `docs/command-line.md` is its manual.

mod args;
mod build;
mod combine;
mod console;
mod dictionary;
mod dump;
mod info;
mod output;
mod progress;
mod query;
mod report;
mod summary;
mod system;
mod threads;

use std::io::{self, Write};
use std::process::ExitCode;

use any_dict::{Checksum, Operation};
use anyhow::{Context, Result};
use clap::{CommandFactory, Parser};

use args::{Cli, Command};

#[global_allocator]
static ALLOCATOR: system::ExitWhenFull = system::ExitWhenFull;

fn main() -> ExitCode {
    // Bad usage ends here, with status 2.
    match run(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if console::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            console::report(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Build(args) => build::run(&args),
        Command::Get(args) => query::run(&args, query::get),
        Command::Hash(args) => query::run(&args, query::hash),
        Command::Dump(args) => dump::run(&args),
        Command::Info(args) => info::run(&args),
        Command::Union(args) => combine::run(&args, Operation::Union),
        Command::Intersect(args) => combine::run(&args, Operation::Intersection),
        Command::Subtract(args) => combine::run(&args, Operation::Difference),
        Command::Check { file } => {
            let opened = dictionary::open(&file, Checksum::Verify)?;
            let name = console::name(&file);
            opened.dictionary.verify().with_context(|| format!("{name}: the file is damaged"))?;
            Ok(writeln!(io::stdout(), "{name}: ok")?)
        }
        Command::Completions { shell } => {
            // `generate` panics when it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "sdict", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
}
