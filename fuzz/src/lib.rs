//! The bodies of the fuzz targets, which live with the tests that run them quickly.

use std::fs;
use std::path::Path;

#[path = "../../crates/sdict/tests/it/fuzz/builder.rs"]
pub mod builder;
#[path = "../../crates/sdict/tests/it/fuzz/opener.rs"]
pub mod opener;
#[path = "../../crates/sdict/tests/it/fuzz/reader.rs"]
pub mod reader;

const CRATES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates");

/// Fills the corpus of `target` if it is empty. libFuzzer reads it just after this.
pub fn write_seeds(target: &str, seeds: fn() -> Vec<Vec<u8>>) {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    fs::create_dir_all(&corpus).unwrap();
    if corpus.read_dir().unwrap().next().is_none() {
        for (number, seed) in seeds().iter().enumerate() {
            fs::write(corpus.join(format!("seed-{number}")), seed).unwrap();
        }
    }
}
