//! The files in `tests/golden`, which every later release must read.
//!
//! Those of format version 1 lie in that directory, and those of version 2 in `v2`. Neither a file
//! nor the input of its case may ever change. To add one, add a case and run `cargo xtask golden`.
//!
//! The files also pin today's encoders. An input of version 1 must give the bytes of its file, apart
//! from the version, or else it has a second file in `v2`.

mod cases;
mod inputs;
mod las_vegas;
mod sequence_forms;
mod version_2;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use succinct_dict::{FORMAT_VERSION, Header, update_checksum};

/// The index of the version in a file.
const VERSION_AT: usize = 4;

/// A file, how it was made, and what it must answer.
struct Case {
    name: String,
    build: Box<dyn Fn() -> Vec<u8>>,
    check: Box<dyn Fn(Vec<u8>)>,
    /// Checks that the case's first file uses the encodings that the case is there for.
    check_encodings: Box<dyn Fn(Vec<u8>)>,
}

impl Case {
    fn path(&self, version: u8) -> PathBuf {
        directory(version).join(&self.name).with_extension("sdict")
    }

    /// The case's files, the oldest first.
    fn files(&self) -> Vec<Vec<u8>> {
        (1..=FORMAT_VERSION).filter_map(|version| fs::read(self.path(version)).ok()).collect()
    }

    /// Whether `built` is the case's newest file, with today's version.
    fn pins(&self, built: &[u8]) -> bool {
        self.files().pop().is_some_and(|mut file| {
            file[VERSION_AT] = FORMAT_VERSION;
            update_checksum(&mut file);
            file == built
        })
    }
}

fn all_cases() -> impl Iterator<Item = Case> {
    cases::all()
        .into_iter()
        .chain(version_2::all())
        .chain(las_vegas::all())
        .chain(sequence_forms::all())
}

fn directory(version: u8) -> PathBuf {
    let golden = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden");
    if version == 1 { golden } else { golden.join(format!("v{version}")) }
}

/// The name and the bytes of each file, in order of the names.
pub fn files() -> BTreeSet<(String, Vec<u8>)> {
    let entries =
        (1..=FORMAT_VERSION).flat_map(|version| fs::read_dir(directory(version))).flatten();
    let paths = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let name = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    paths.map(|path| (name(&path), fs::read(path).unwrap())).collect()
}

#[test]
fn each_file_gives_the_answers_of_its_input() {
    for case in all_cases() {
        println!("{}", case.name);
        let files = case.files();
        (case.check_encodings)(files.first().expect("`cargo xtask golden` adds a file").clone());
        files.into_iter().for_each(&case.check);
    }
}

#[test]
fn each_input_gives_the_bytes_of_its_file() {
    let differs = |case: &Case| !case.pins(&(case.build)());
    let changed = Vec::from_iter(all_cases().filter(differs).map(|case| case.name));
    assert!(changed.is_empty(), "the encoders now write other bytes for {changed:?}");
}

#[test]
fn each_file_has_a_case_and_each_kind_a_file() {
    let files = files();
    let names: BTreeSet<String> = all_cases().map(|case| case.name).collect();
    assert_eq!(names, files.iter().map(|(name, _)| name.clone()).collect());
    let kinds = files.iter().map(|(_, file)| Header::read(file).unwrap().kind.to_string());
    assert_eq!(kinds.collect::<BTreeSet<_>>().len(), 10);
    for case in cases::all() {
        assert_eq!(fs::read(case.path(1)).unwrap()[VERSION_AT], 1, "{}", case.name);
    }
}

#[test]
#[ignore = "it writes to the source tree; `cargo xtask golden` runs it"]
fn add_missing_files() {
    fs::create_dir_all(directory(FORMAT_VERSION)).unwrap();
    for case in all_cases().filter(|case| !case.path(FORMAT_VERSION).exists()) {
        let file = (case.build)();
        if !case.pins(&file) {
            println!("adding {}, {} bytes", case.name, file.len());
            (case.check)(file.clone());
            File::create_new(case.path(FORMAT_VERSION)).unwrap().write_all(&file).unwrap();
        }
    }
}
