//! `cargo xtask golden`: adds the golden files that have a case and do not exist yet.
//!
//! The cases live with the tests that read the files, so one of those tests does the writing.

use crate::process::{self, cargo};

pub fn run() -> anyhow::Result<()> {
    let test = ["test", "--package", "succinct-dict", "--test", "it"];
    let only = ["--", "--ignored", "--nocapture", "--exact", "golden::add_missing_files"];
    process::run(cargo().current_dir(crate::root()).args(test).args(only))
}
