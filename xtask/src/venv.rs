//! Virtual environments of Python.

use crate::process;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub struct Venv {
    programs: PathBuf,
}

impl Venv {
    /// Makes one in `directory` with `$PYTHON` or else `python3`, unless a whole one is there.
    pub fn create(directory: &Path) -> Result<Self> {
        let venv = Self { programs: directory.join(if cfg!(windows) { "Scripts" } else { "bin" }) };
        if !venv.module("pip").arg("--version").output().is_ok_and(|it| it.status.success()) {
            let mut python = Command::new(env::var_os("PYTHON").unwrap_or("python3".into()));
            process::run(python.args(["-m", "venv", "--clear"]).arg(directory))
                .context("this needs Python 3.11 or later, with its module venv")?;
        }
        Ok(venv)
    }

    /// Runs `module` as a program, as if the environment were activated.
    pub fn module(&self, module: &str) -> Command {
        let path = env::var_os("PATH").unwrap_or_default();
        let paths = [self.programs.clone()].into_iter().chain(env::split_paths(&path));
        let mut command = Command::new(self.programs.join("python"));
        command.env("PATH", env::join_paths(paths).unwrap_or_else(|_| path.clone()));
        command.env("PIP_DISABLE_PIP_VERSION_CHECK", "1").args(["-m", module]);
        command
    }
}

/// The one file in `directory`, which must be a wheel for every version of Python.
pub fn only_wheel(directory: &Path) -> Result<PathBuf> {
    let files = fs::read_dir(directory)?.map(|entry| Ok(entry?.path()));
    let mut files = files.collect::<Result<Vec<_>>>()?;
    let is_abi3 = |wheel: &PathBuf| wheel.to_string_lossy().contains("-abi3-");
    ensure!(files.len() == 1 && is_abi3(&files[0]), "expected one abi3 wheel, not {files:?}");
    Ok(files.remove(0))
}
