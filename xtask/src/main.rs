//! Development commands, run as `cargo xtask COMMAND`. Each command is one module.

mod gen_tables;

use clap::Parser;
use std::path::Path;

/// Development commands of the succinct-dict workspace.
#[derive(Parser)]
enum Command {
    /// Write the lookup tables of trie-rank
    GenTables(gen_tables::Options),
}

fn main() -> anyhow::Result<()> {
    match Command::parse() {
        Command::GenTables(options) => gen_tables::run(&options),
    }
}

/// The root of the workspace.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}
