//! The source of the release, taken from the repository's history.

use crate::process::{self, cargo, output};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Version 0.1.0.
const COMMIT: &str = "9d43087312ad7969e170235d38306f4d529a5331";

pub struct Release {
    /// Holds all that is built for this release. It is kept, so a second run compiles little.
    pub directory: PathBuf,
    /// The path of each file of the release, from its root.
    pub paths: Vec<String>,
}

impl Release {
    pub fn extract() -> Result<Self> {
        let lookup = git().args(["cat-file", "-e", COMMIT]).output().context("cannot start git")?;
        ensure!(
            lookup.status.success(),
            "the released commit {COMMIT} is not in the history of {}; use a full clone, or deepen \
             a shallow one with `git fetch --unshallow`",
            crate::root().display()
        );
        let listing = output(git().args(["ls-tree", "-r", "--name-only", COMMIT]))?;
        let release = Self {
            directory: crate::root().join("target/compat").join(&COMMIT[..7]),
            paths: listing.lines().map(str::to_owned).collect(),
        };
        // The files get the commit's time, so extracting them again causes no rebuild.
        let (archive, source) = (release.directory.join("source.tar"), release.source());
        fs::create_dir_all(&source)?;
        process::run(git().args(["archive", COMMIT, "--output"]).arg(&archive))?;
        process::run(Command::new("tar").arg("-xf").arg(&archive).current_dir(source))?;
        Ok(release)
    }

    fn source(&self) -> PathBuf {
        self.directory.join("source")
    }

    pub fn read(&self, path: &str) -> Result<Vec<u8>> {
        fs::read(self.source().join(path))
            .with_context(|| format!("cannot read the released {path}"))
    }

    /// Builds the released `sdict`, and returns its path.
    pub fn build_sdict(&self) -> Result<PathBuf> {
        build_sdict(&self.source(), &["--locked"])
    }
}

/// Builds the `sdict` of `workspace` in that workspace's own target directory. A shared one would
/// let the two versions overwrite each other.
pub fn build_sdict(workspace: &Path, flags: &[&str]) -> Result<PathBuf> {
    process::run(cargo_in(workspace).args(["build", "--package", "sdict"]).args(flags))?;
    Ok(workspace.join("target/debug/sdict").with_extension(std::env::consts::EXE_EXTENSION))
}

pub fn cargo_in(workspace: &Path) -> Command {
    let mut command = cargo();
    command.current_dir(workspace).env("CARGO_TARGET_DIR", workspace.join("target"));
    command
}

fn git() -> Command {
    let mut command = Command::new("git");
    command.current_dir(crate::root());
    command
}
