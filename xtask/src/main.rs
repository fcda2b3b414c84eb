//! Development commands, run as `cargo xtask COMMAND`. Each command is one module.

mod bench;
mod compat;
mod cross_check;
mod gen_tables;
mod golden;
mod install_check;
mod process;
mod python;
mod venv;
mod verify;

use clap::Parser;
use std::path::{Path, PathBuf};

/// Development commands of the succinct-dict workspace.
#[derive(Parser)]
enum Command {
    /// Race against the peers, and write the tables and the plot in docs/
    Bench(bench::Options),
    /// Run the released tests against today's crates, and read files of the released sdict
    Compat,
    /// Run the golden tests and those of the vector kernels on emulated aarch64 and powerpc
    CrossCheck(cross_check::Options),
    /// Write the lookup tables
    GenTables(gen_tables::Options),
    /// Add the golden files that are missing; existing ones are never changed
    Golden,
    /// Install, package and depend on the last commit from outside the checkout
    InstallCheck(install_check::Options),
    /// Build the Python package in a virtual environment, and run pytest, ruff, mypy and stubtest
    Python(python::Options),
    /// Check each lemma and theorem on real instances, and print its bound beside their size
    Verify(verify::Options),
}

fn main() -> anyhow::Result<()> {
    match Command::parse() {
        Command::Bench(options) => bench::run(&options),
        Command::Compat => compat::run(),
        Command::CrossCheck(options) => cross_check::run(&options),
        Command::GenTables(options) => gen_tables::run(&options),
        Command::Golden => golden::run(),
        Command::InstallCheck(options) => install_check::run(&options),
        Command::Python(options) => python::run(&options),
        Command::Verify(options) => verify::run(&options),
    }
}

/// Where cargo builds.
fn target_directory() -> PathBuf {
    let asked = std::env::var_os("CARGO_TARGET_DIR");
    asked.and_then(|path| std::path::absolute(path).ok()).unwrap_or(root().join("target"))
}

/// The root of the workspace.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}
