//! `cargo xtask cross-check`: runs the golden tests and the kernels' tests on emulated processors.
//!
//! No standard library for them need be installed: cargo builds one from the sources that come with
//! Debian's compiler, and `RUSTC_BOOTSTRAP` lets a stable cargo do that.

use crate::process::{self, cargo};
use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use std::path::Path;
use std::process::Command;

const RUSTC: &str = "/usr/bin/rustc";
const STD_SOURCES: &str = "/usr/lib/rustlib/src/rust/library/std";

/// One run of `cargo test`.
struct Suite {
    packages: &'static [&'static str],
    targets: &'static [&'static str],
    /// Parts of tests' names. Each must match a test that passes, so that renaming one is noticed.
    filters: &'static [&'static str],
}

const SUITES: [Suite; 2] = [
    Suite {
        packages: &["spillover", "binom-approx", "trie-rank", "blocked-set"],
        targets: &["--lib"],
        filters: &["cpu::", "two::", "table::search::", "table::batch::", "buckets::sum::"],
    },
    Suite {
        packages: &["succinct-dict"],
        targets: &["--test", "it"],
        filters: &["golden::each_file_gives", "golden::each_input_gives", "golden::each_file_has"],
    },
];

#[derive(clap::Args)]
pub struct Options {
    /// The processors to check [default: all]
    processors: Vec<Processor>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Processor {
    /// 64 bits, little-endian, with NEON
    Aarch64,
    /// 32 bits, big-endian
    Powerpc,
}

/// What each tool calls a processor.
struct Names {
    gnu: &'static str,
    debian: &'static str,
    qemu: &'static str,
}

impl Processor {
    fn names(self) -> Names {
        match self {
            Self::Aarch64 => Names { gnu: "aarch64", debian: "arm64", qemu: "aarch64" },
            Self::Powerpc => Names { gnu: "powerpc", debian: "powerpc", qemu: "ppc" },
        }
    }
}

impl Names {
    fn linker(&self) -> String {
        format!("{}-linux-gnu-gcc", self.gnu)
    }

    fn emulator(&self) -> String {
        format!("qemu-{}", self.qemu)
    }

    /// Where the processor's C library lies.
    fn prefix(&self) -> String {
        format!("/usr/{}-linux-gnu", self.gnu)
    }

    /// Each file that is needed, and the Debian package that has it.
    fn needs(&self) -> [(String, String); 5] {
        [
            (RUSTC.into(), "rustc-web".into()),
            (STD_SOURCES.into(), "rust-web-src".into()),
            (format!("/usr/bin/{}", self.emulator()), "qemu-user".into()),
            (format!("/usr/bin/{}", self.linker()), format!("gcc-{}-linux-gnu", self.gnu)),
            (format!("{}/lib/libc.so", self.prefix()), format!("libc6-dev-{}-cross", self.debian)),
        ]
    }

    /// `cargo test` for the processor. Flags that are meant for this machine are dropped.
    fn cargo_test(&self) -> Command {
        let target = format!("{}-unknown-linux-gnu", self.gnu);
        let variable = format!("CARGO_TARGET_{}", target.to_uppercase().replace('-', "_"));
        let mut command = cargo();
        command
            .current_dir(crate::root())
            .args(["test", "-Zbuild-std", "--target", &target])
            .args(["--target-dir", "target/cross-check"])
            .envs([("RUSTC", RUSTC), ("RUSTC_BOOTSTRAP", "1"), ("CARGO_ENCODED_RUSTFLAGS", "")])
            .env(format!("{variable}_LINKER"), self.linker())
            .env(format!("{variable}_RUNNER"), format!("{} -L {}", self.emulator(), self.prefix()));
        command
    }
}

pub fn run(options: &Options) -> Result<()> {
    let chosen = match &options.processors[..] {
        [] => Processor::value_variants(),
        some => some,
    };
    let all_names = Vec::from_iter(chosen.iter().map(|processor| processor.names()));
    require_files(all_names.iter().flat_map(Names::needs))?;
    for names in all_names {
        let mut passed = 0;
        for suite in &SUITES {
            let mut command = names.cargo_test();
            command.args(suite.packages.iter().flat_map(|package| ["--package", package]));
            command.args(suite.targets).args(["--", "--color", "never"]).args(suite.filters);
            passed += count_passed(&process::shown_output(&mut command)?, suite.filters)?;
        }
        println!("{}: {passed} tests pass", names.gnu);
    }
    Ok(())
}

/// Fails unless each file exists, and then says which packages to install.
fn require_files(needs: impl Iterator<Item = (String, String)>) -> Result<()> {
    let (mut files, mut packages): (Vec<_>, Vec<_>) =
        needs.filter(|(file, _)| !Path::new(file).exists()).unzip();
    if files.is_empty() {
        return Ok(());
    }
    for list in [&mut files, &mut packages] {
        list.sort();
        list.dedup();
    }
    let (files, packages) = (files.join(", "), packages.join(" "));
    bail!("missing: {files}\nOn Debian: apt-get update && apt-get install {packages}")
}

/// The tests that passed by the `report` of `cargo test`, unless one of `filters` matches none.
fn count_passed(report: &str, filters: &[&str]) -> Result<usize> {
    let passed = report.lines().filter_map(|line| line.strip_suffix(" ... ok"));
    for filter in filters {
        ensure!(passed.clone().any(|name| name.contains(filter)), "no test like `{filter}` ran");
    }
    Ok(passed.count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_filter_needs_a_test_that_passed() {
        let report = "running 3 tests\ntest a::x ... ok\ntest a::y ... ok\ntest b::z ... ignored\n";
        assert_eq!(count_passed(report, &["a::"]).unwrap(), 2);
        assert!(count_passed(report, &["a::", "b::"]).is_err());
        assert!(count_passed("running 0 tests\n\ntest result: ok. 0 passed", &["a::"]).is_err());
    }

    #[test]
    fn only_the_missing_packages_are_named_and_each_once() {
        let (here, absent) = (env!("CARGO_MANIFEST_DIR"), "no/such/file");
        let needs = [(absent, "qemu-user"), (here, "rustc-web"), (absent, "qemu-user")];
        let needs = needs.into_iter().map(|(file, package)| (file.into(), package.into()));
        assert_eq!(
            require_files(needs).unwrap_err().to_string(),
            "missing: no/such/file\nOn Debian: apt-get update && apt-get install qemu-user"
        );
    }
}
