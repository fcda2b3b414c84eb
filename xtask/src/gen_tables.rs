//! `cargo xtask gen-tables`: writes the lookup tables, or checks that they are current.

mod codebooks;
mod computed_nodes;
mod lengths;
mod shape_nodes;
mod shapes;
mod table;
mod table_nodes;

use anyhow::{Context, Result, ensure};
use shape_nodes::ShapeNodes;
use std::fs;
use table::Table;

#[derive(clap::Args)]
pub struct Options {
    /// Write nothing; fail if a table differs from what would be written
    #[arg(long)]
    check: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let nodes = ShapeNodes::new();
    let mut tables = Vec::from_iter(table_nodes::tables());
    tables.push(computed_nodes::table());
    tables.extend(nodes.tables());
    tables.push(codebooks::table(&nodes));
    for Table { owner, name, bytes } in tables {
        let path = crate::root().join("crates").join(owner).join("tables").join(name);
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
