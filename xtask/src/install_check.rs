//! `cargo xtask install-check`: uses the last commit from outside the checkout, as others will.

use crate::process::{self, cargo, output};
use crate::venv::{Venv, only_wheel};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The crates that a fresh project depends on, each alone, and the README whose examples it runs.
const LIBRARIES: [(&str, &str); 2] =
    [("spillover", "crates/spillover/README.md"), ("succinct-dict", "README.md")];

#[derive(clap::Args)]
pub struct Options {
    /// Check only the Python package
    #[arg(long)]
    only_python: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let directory = tempfile::tempdir()?;
    let outside = Outside::with_clone(directory.path())?;
    outside.install_python_package()?;
    println!("pip installs the Python package from its wheel and from a git URL");
    if options.only_python {
        return Ok(());
    }
    outside.install_sdict()?;
    process::run(outside.cargo(&outside.clone).args(["package", "--workspace"]))?;
    for (library, readme) in LIBRARIES {
        outside.run_examples(library, readme)?;
    }
    println!("sdict installs, the packaged crates build, and the READMEs' examples run");
    Ok(())
}

/// A directory that is no part of the workspace, with a clone of the repository in it.
struct Outside<'a> {
    directory: &'a Path,
    clone: PathBuf,
    url: String,
}

impl<'a> Outside<'a> {
    fn with_clone(directory: &'a Path) -> Result<Self> {
        let clone = directory.join("repository");
        process::run(
            Command::new("git").args(["clone", "--quiet"]).arg(crate::root()).arg(&clone),
        )?;
        let path = clone.to_str().context("the temporary directory's name is not UTF-8")?;
        let url = format!("file:///{}", path.replace('\\', "/").trim_start_matches('/'));
        Ok(Self { directory, clone, url })
    }

    /// All steps share one target directory, so that few dependencies are compiled twice.
    fn cargo(&self, directory: &Path) -> Command {
        let mut command = cargo();
        command.current_dir(directory).env("CARGO_TARGET_DIR", self.directory.join("target"));
        command
    }

    fn install_sdict(&self) -> Result<()> {
        let install = ["install", "--git", &self.url, "sdict", "--root", "installed"];
        process::run(self.cargo(self.directory).args(install))?;

        fs::write(self.directory.join("pairs.csv"), "key,value\n8,oxygen\n79,gold\n")?;
        let sdict = |arguments: &[&str]| {
            let mut command = Command::new(self.directory.join("installed/bin/sdict"));
            output(command.current_dir(self.directory).args(arguments))
        };
        sdict(&["build", "pairs.csv", "-o", "pairs.sdict"])?;
        let answers = sdict(&["get", "pairs.sdict", "79", "9"])?;
        ensure!(answers == "79\tyes\tgold\n9\tno\n", "the installed sdict answered {answers:?}");
        Ok(())
    }

    /// Installs it both ways, each in a new environment, and runs its README's example there.
    fn install_python_package(&self) -> Result<()> {
        let (package, wheels) = (self.clone.join("crates/python"), self.directory.join("wheels"));
        let python = |venv: &Venv, module| {
            let mut command = venv.module(module);
            command.current_dir(self.directory);
            command.env("CARGO_TARGET_DIR", self.directory.join("target"));
            command
        };
        let [from_wheel, from_git] =
            ["from-wheel", "from-git"].map(|name| Venv::create(&self.directory.join(name)));
        let (from_wheel, from_git) = (from_wheel?, from_git?);
        let build = ["wheel", "--no-deps", "--wheel-dir"];
        process::run(python(&from_wheel, "pip").args(build).args([&wheels, &package]))?;

        // A closing fence would count as the output of the last example.
        let readme = fs::read_to_string(package.join("README.md"))?.replace("```", "\n");
        ensure!(readme.contains(">>> "), "the package's README has no example");
        fs::write(self.directory.join("example.txt"), readme)?;
        let url = format!("git+{}#subdirectory=crates/python", self.url);
        for (venv, source) in [(from_wheel, only_wheel(&wheels)?), (from_git, url.into())] {
            process::run(python(&venv, "pip").args(["install", "--no-compile"]).arg(source))?;
            process::run(python(&venv, "doctest").arg("example.txt"))?;
        }
        Ok(())
    }

    fn run_examples(&self, library: &str, readme: &str) -> Result<()> {
        let examples = rust_blocks(&fs::read_to_string(self.clone.join(readme))?);
        ensure!(!examples.is_empty(), "{readme} has no example");
        let project = self.directory.join(format!("uses-{library}"));
        fs::create_dir_all(project.join("src"))?;
        let package = format!("[package]\nname = \"uses-{library}\"\nedition = \"2024\"\n");
        let dependency = format!("[dependencies]\n{library} = {{ git = \"{}\" }}\n", self.url);
        fs::write(project.join("Cargo.toml"), package + &dependency)?;
        for example in examples {
            fs::write(project.join("src/main.rs"), program(&example))?;
            process::run(self.cargo(&project).args(["run", "--release"]))?;
        }
        Ok(())
    }
}

/// The code of each `rust` block of `markdown`, with the lines that rustdoc would hide.
fn rust_blocks(markdown: &str) -> Vec<String> {
    let (mut lines, mut blocks) = (markdown.lines(), Vec::new());
    while lines.any(|line| line == "```rust") {
        let block = lines.by_ref().take_while(|&line| line != "```");
        let shown: Vec<_> = block.map(|line| line.strip_prefix("# ").unwrap_or(line)).collect();
        blocks.push(shown.join("\n"));
    }
    blocks
}

/// `example` as a whole program, completed as rustdoc would.
fn program(example: &str) -> String {
    if example.contains("fn main") {
        example.to_owned()
    } else if example.trim_end().ends_with("(())") {
        format!("fn main() -> Result<(), impl std::fmt::Debug> {{\n{example}\n}}\n")
    } else {
        format!("fn main() {{\n{example}\n}}\n")
    }
}
