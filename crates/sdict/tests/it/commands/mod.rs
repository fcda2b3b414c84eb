//! The binary, run as a user runs it.

mod advice;
mod binary_inputs;
mod combining;
mod exports;
mod failures;
mod formats;
mod forms;
mod maps;
mod ranges;
mod sequences;
mod sets;
mod sorting;
#[cfg(target_os = "linux")]
mod system;
mod wide_keys;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tempfile::TempDir;

const LAYOUTS: [&str; 3] = ["blocked", "exact", "las-vegas"];

/// A directory to run commands in. Their words are separated by spaces.
struct Shell(TempDir);

struct Outcome {
    status: Option<i32>,
    bytes: Vec<u8>,
    errors: String,
}

impl Shell {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sdict"));
        command.current_dir(&self.0).args(words.split_whitespace());
        command
    }

    fn run(&self, words: &str, input: impl AsRef<[u8]>) -> Outcome {
        self.write("stdin", input);
        let output =
            self.command(words).stdin(File::open(self.path("stdin")).unwrap()).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        Outcome { status: output.status.code(), bytes: output.stdout, errors }
    }

    /// The output of a command that must succeed.
    #[track_caller]
    fn bytes(&self, words: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
        let outcome = self.run(words, input);
        assert_eq!(outcome.status, Some(0), "sdict {words}: {}", outcome.errors);
        outcome.bytes
    }

    #[track_caller]
    fn text(&self, words: &str) -> String {
        String::from_utf8(self.bytes(words, "")).unwrap()
    }

    /// Builds the dictionary `d`, and returns its bytes.
    #[track_caller]
    fn build(&self, input: impl AsRef<[u8]>, flags: &str) -> Vec<u8> {
        self.bytes(&format!("build - -o d {flags}"), input);
        self.read("d")
    }

    /// Builds `d` without a warning, and returns its dump on one line, without a map's header.
    #[track_caller]
    fn rows(&self, input: impl AsRef<[u8]>, flags: &str) -> String {
        self.build(input, &format!("--strict {flags}"));
        let dump = self.text("dump d");
        Vec::from_iter(dump.lines().filter(|&line| line != "key,value")).join("|")
    }

    #[track_caller]
    fn info(&self) -> serde_json::Value {
        serde_json::from_str(&self.text("info d --json")).unwrap()
    }

    /// Checks that a command ends with `status` and a message that has each of `parts`.
    #[track_caller]
    fn fails(&self, words: &str, input: impl AsRef<[u8]>, status: i32, parts: &[&str]) {
        let Outcome { status: actual, errors, .. } = self.run(words, input);
        assert_eq!(actual, Some(status), "sdict {words}: {errors}");
        assert!(parts.iter().all(|part| errors.contains(part)), "{errors} lacks one of {parts:?}");
    }
}

fn lines(items: impl IntoIterator<Item: Display>) -> String {
    items.into_iter().map(|item| format!("{item}\n")).collect()
}

/// About `len` random keys of `bits` bits.
fn random_keys(len: usize, bits: u32) -> BTreeSet<u128> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(bits.into());
    (0..len).map(|_| random.random::<u128>() >> (128 - bits)).collect()
}
