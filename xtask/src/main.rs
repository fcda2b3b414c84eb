//! Development commands, run as `cargo xtask COMMAND`. Each command is one module.

mod bench;
mod gen_tables;

use clap::Parser;
use std::path::Path;

/// Development commands of the succinct-dict workspace.
#[derive(Parser)]
enum Command {
    /// Race against the peers, and write the tables and the plot in docs/
    Bench(bench::Options),
    /// Write the lookup tables of trie-rank
    GenTables(gen_tables::Options),
}

fn main() -> anyhow::Result<()> {
    match Command::parse() {
        Command::Bench(options) => bench::run(&options),
        Command::GenTables(options) => gen_tables::run(&options),
    }
}

/// The root of the workspace.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}
