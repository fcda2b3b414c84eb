//! `cargo xtask bench`: builds the `compare` binary of `benches/` twice, and runs the two in turns.

use anyhow::{Context, Result, ensure};
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Options {
    /// Do not build and measure with target-cpu=native. Must come first
    #[arg(long)]
    no_native: bool,
    /// Passed on to the benchmark, which explains them under --help
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

pub fn run(options: &Options) -> Result<()> {
    let target = crate::target_directory();
    let mut compare = Command::new(build(&target, "")?);
    let wants_help = options.arguments.iter().any(|word| word == "--help" || word == "-h");
    if !options.no_native && !wants_help {
        compare.arg("--native").arg(build(&target.join("native"), "-C target-cpu=native")?);
    }
    compare.arg("--docs").arg(crate::root().join("docs")).args(&options.arguments);
    ensure!(compare.status()?.success(), "the benchmark failed");
    Ok(())
}

/// Builds with exactly these compiler flags, and returns the binary.
fn build(target: &Path, flags: &str) -> Result<PathBuf> {
    let status = crate::process::cargo()
        .args(["build", "--release", "--package=benches", "--features=peers", "--bin=compare"])
        .arg("--manifest-path")
        .arg(crate::root().join("Cargo.toml"))
        .arg("--target-dir")
        .arg(target)
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .env("RUSTFLAGS", flags)
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "the benchmark does not build");
    Ok(target.join("release/compare").with_extension(env::consts::EXE_EXTENSION))
}
