//! Development commands, run as `cargo xtask COMMAND`. Each command is one module.

fn main() {}
