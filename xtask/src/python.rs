//! `cargo xtask python`: builds the Python package in a virtual environment, and checks or races it.

use crate::process::{self, cargo};
use crate::venv::Venv;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, thread};

#[derive(clap::Args)]
pub struct Options {
    /// Instead of the checks, race an optimised build and rewrite its section of docs/benchmarks.md
    #[arg(long)]
    bench: bool,
    /// The sdict to compare files with [default: build it]
    #[arg(long, value_name = "FILE")]
    sdict: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<()> {
    let package = &crate::root().join("crates/python");
    let directory = &crate::target_directory().join("python");
    let venv = &Venv::create(&directory.join("venv"))?;
    let tool = |module: &str, arguments: &[&str]| {
        let mut command = venv.module(module);
        command.current_dir(package).args(arguments);
        command
    };
    let install = |what: &[&str]| {
        process::run(tool("pip", &["install", "--quiet", "--no-compile"]).args(what))
    };

    // The wheel needs only maturin, so the other tools are fetched while it is compiled.
    install(&["maturin"])?;
    let profile = if options.bench { "--profile=release" } else { "--profile=dev" };
    let wheel = together(
        || build_wheel(tool("maturin", &["build", profile]), &directory.join("wheels")),
        || install(&["--requirement=requirements-dev.txt"]),
    )?;
    install(&["--force-reinstall", "--no-deps", wheel.to_str().context("a path is not UTF-8")?])?;
    if options.bench {
        return race(&mut tool("benches.compare", &[]));
    }

    let sdict = options.sdict.as_ref().map_or_else(build_sdict, |path| Ok(path.canonicalize()?))?;
    together(
        || process::run(tool("pytest", &["-q", "-p", "no:cacheprovider"]).env("SDICT", sdict)),
        || {
            let root = crate::root();
            process::run(tool("ruff", &["check", "--no-cache"]).arg(root))?;
            process::run(tool("ruff", &["format", "--check", "--no-cache"]).arg(package))?;
            let cache = directory.join("mypy");
            process::run(tool("mypy", &["python"]).env("MYPY_CACHE_DIR", &cache))?;
            let mut stubtest = tool("mypy.stubtest", &["succinct_dict._native"]);
            process::run(stubtest.current_dir(directory))
        },
    )
}

/// Runs both at once, and gives the result of the first.
fn together<T>(
    first: impl FnOnce() -> Result<T>,
    second: impl FnOnce() -> Result<()> + Send,
) -> Result<T> {
    thread::scope(|scope| {
        let (second, first) = (scope.spawn(second), first());
        second.join().expect("running a command does not panic").and(first)
    })
}

fn build_wheel(mut maturin: Command, wheels: &Path) -> Result<PathBuf> {
    if wheels.exists() {
        fs::remove_dir_all(wheels)?;
    }
    maturin.arg("--target-dir").arg(crate::target_directory());
    process::run(maturin.arg("--out").arg(wheels))?;
    crate::venv::only_wheel(wheels)
}

fn build_sdict() -> Result<PathBuf> {
    process::run(cargo().current_dir(crate::root()).args(["build", "--package=sdict"]))?;
    Ok(crate::target_directory()
        .join("debug/sdict")
        .with_extension(std::env::consts::EXE_EXTENSION))
}

fn race(benchmark: &mut Command) -> Result<()> {
    let tables = process::output(benchmark.env("PYTHONUTF8", "1"))?;
    print!("{tables}");
    let path = crate::root().join("docs/benchmarks.md");
    let page = fs::read_to_string(&path)?;
    Ok(fs::write(&path, benches::page::replace_section(&page, "python", tables.trim())?)?)
}
