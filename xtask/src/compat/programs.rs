//! The released tests and examples, as programs that depend on today's crates.
//!
//! Each released crate becomes a package `released-NAME` with its `tests` and `examples`. Its
//! library holds only its README and its doc comments, so that their examples run too. Unit tests
//! are not taken: they see private items.

use super::exceptions;
use super::release::{Release, build_sdict, cargo_in};
use crate::process;
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const WORKSPACE: &str = include_str!("workspace.toml");

pub struct Programs {
    workspace: PathBuf,
}

impl Programs {
    pub fn prepare(release: &Release) -> Result<Self> {
        for exceptions::Exception { path, .. } in exceptions::ALL {
            ensure!(release.paths.iter().any(|other| other == path), "{path} was not released");
        }
        let programs = Self { workspace: release.directory.join("programs") };
        programs.write("Cargo.toml", WORKSPACE)?;
        // Today's crates are built with the versions that they are tested with.
        programs.write("Cargo.lock", fs::read(crate::root().join("Cargo.lock"))?)?;

        let mut libraries = BTreeMap::<&str, String>::new();
        for path in &release.paths {
            let in_crate = path.strip_prefix("crates/").and_then(|path| path.split_once('/'));
            let Some((name, file)) = in_crate else { continue };
            let library = libraries.entry(name).or_default();
            let text = || anyhow::Ok(String::from_utf8(read_with_exceptions(release, path)?)?);
            if file.ends_with(".md") {
                *library += &module_with_examples(file, &text()?);
            } else if file.starts_with("tests/") || file.starts_with("examples/") {
                programs.write(path, read_with_exceptions(release, path)?)?;
            } else if file.ends_with(".rs") && name != "sdict" {
                *library += &module_with_examples(file, &doc_comments(&text()?));
            }
        }
        for (name, library) in libraries {
            programs.write(&format!("crates/{name}/Cargo.toml"), manifest(name))?;
            programs.write(&format!("crates/{name}/src/lib.rs"), library)?;
        }
        Ok(programs)
    }

    /// Leaves a file alone that has these `contents`, so that cargo does not build it again.
    fn write(&self, path: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        let path = self.workspace.join(path);
        if fs::read(&path).is_ok_and(|old| old == contents.as_ref()) {
            return Ok(());
        }
        fs::create_dir_all(path.parent().expect("the file lies in the workspace"))?;
        fs::write(&path, contents).with_context(|| format!("cannot write {}", path.display()))
    }

    /// Builds today's `sdict`, and returns its path.
    pub fn build_sdict(&self) -> Result<PathBuf> {
        build_sdict(&self.workspace, &[])
    }

    /// Runs the tests, of which those of the command line call `sdict`, and then the examples.
    pub fn test(&self, sdict: &Path) -> Result<()> {
        let run = |arguments: &[&str]| {
            process::run(
                cargo_in(&self.workspace).args(arguments).env("CARGO_BIN_EXE_sdict", sdict),
            )
            .context("released code fails with today's crates; see docs/contributing.md")
        };
        run(&["test", "--quiet", "--no-fail-fast"])?;
        run(&["test", "--quiet", "--examples"])?;
        run(&["run", "--quiet", "--example", "game_record"])
    }
}

fn read_with_exceptions(release: &Release, path: &str) -> Result<Vec<u8>> {
    let mut bytes = release.read(path)?;
    for exception in exceptions::ALL.iter().filter(|exception| exception.path == path) {
        bytes = exception.apply(String::from_utf8(bytes)?)?.into_bytes();
    }
    Ok(bytes)
}

fn manifest(name: &str) -> String {
    let dependencies = WORKSPACE.lines().filter_map(|line| line.split_once(" = {"));
    let dependencies: String =
        dependencies.map(|(dependency, _)| format!("{dependency}.workspace = true\n")).collect();
    format!(
        "[package]\nname = \"released-{name}\"\nedition = \"2024\"\n\
         [lib]\ntest = false\n\
         [features]\ndefault = [\"rayon\", \"serde\"]\nrayon = []\nserde = []\n\
         [lints]\nworkspace = true\n\
         [dependencies]\n{dependencies}"
    )
}

/// The Markdown of the doc comments in `code`, with a blank line for each other line.
fn doc_comments(code: &str) -> String {
    let comments = code.lines().map(str::trim_start).map(|line| {
        let comment = line.strip_prefix("///").or(line.strip_prefix("//!")).unwrap_or("");
        comment.strip_prefix(' ').unwrap_or(comment)
    });
    Vec::from_iter(comments).join("\n")
}

/// An empty module, named after `file`, whose documentation is `markdown`.
fn module_with_examples(file: &str, markdown: &str) -> String {
    let name = file.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "_");
    format!("#[doc = {markdown:?}]\nmod {name} {{}}\n")
}
