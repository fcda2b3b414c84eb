//! The files of format version 1 in `tests/golden`, which every later release must read.
//!
//! Neither a file nor the input of its case may ever change. To add one, add a case and run
//! `cargo xtask golden`.

mod cases;
mod inputs;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use succinct_dict::Header;

/// A file, how it was made, and what it must answer.
struct Case {
    name: String,
    build: Box<dyn Fn() -> Vec<u8>>,
    check: Box<dyn Fn(Vec<u8>)>,
}

impl Case {
    fn path(&self) -> PathBuf {
        directory().join(&self.name).with_extension("sdict")
    }
}

fn directory() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden")
}

/// The name and the bytes of each file, in order of the names.
pub fn files() -> BTreeSet<(String, Vec<u8>)> {
    let paths = fs::read_dir(directory()).unwrap().map(|entry| entry.unwrap().path());
    let name = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    paths.map(|path| (name(&path), fs::read(path).unwrap())).collect()
}

#[test]
fn each_file_gives_the_answers_of_its_input() {
    for case in cases::all() {
        println!("{}", case.name);
        (case.check)(fs::read(case.path()).expect("`cargo xtask golden` adds a missing file"));
    }
}

#[test]
fn each_input_gives_the_bytes_of_its_file() {
    let differs = |case: &Case| (case.build)() != fs::read(case.path()).unwrap();
    let changed = Vec::from_iter(cases::all().into_iter().filter(differs).map(|case| case.name));
    assert!(changed.is_empty(), "the encoders now write other bytes for {changed:?}");
}

#[test]
fn each_file_has_a_case_and_each_kind_a_file() {
    let files = files();
    let names: BTreeSet<String> = cases::all().into_iter().map(|case| case.name).collect();
    assert_eq!(names, files.iter().map(|(name, _)| name.clone()).collect());
    let kinds = files.iter().map(|(_, file)| Header::read(file).unwrap().kind.to_string());
    assert_eq!(kinds.collect::<BTreeSet<_>>().len(), 10);
}

#[test]
#[ignore = "it writes to the source tree; `cargo xtask golden` runs it"]
fn add_missing_files() {
    fs::create_dir_all(directory()).unwrap();
    for case in cases::all().into_iter().filter(|case| !case.path().exists()) {
        let file = (case.build)();
        println!("adding {}, {} bytes", case.name, file.len());
        (case.check)(file.clone());
        File::create_new(case.path()).unwrap().write_all(&file).unwrap();
    }
}
