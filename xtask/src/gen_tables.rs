//! `cargo xtask gen-tables`: writes trie-rank's tables, or checks that they are current.

mod computed_nodes;
mod lengths;
mod table_nodes;

use anyhow::{Context, Result, ensure};
use std::fs;

#[derive(clap::Args)]
pub struct Options {
    /// Write nothing; fail if a table differs from what would be written
    #[arg(long)]
    check: bool,
}

/// One file of `crates/trie-rank/tables`.
struct Table {
    name: &'static str,
    bytes: Vec<u8>,
}

pub fn run(options: &Options) -> Result<()> {
    for Table { name, bytes } in table_nodes::tables().into_iter().chain([computed_nodes::table()])
    {
        let path = crate::root().join("crates/trie-rank/tables").join(name);
        if options.check {
            let stored = fs::read(&path).with_context(|| format!("reading {}", path.display()))?;
            ensure!(stored == bytes, "{name} is out of date: run `cargo xtask gen-tables`");
        } else {
            fs::write(&path, &bytes).with_context(|| format!("writing {}", path.display()))?;
        }
        println!("{name}: {} bytes", bytes.len());
    }
    Ok(())
}
