//! Where `build` and `dump` write.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::console;

/// Writes to standard output if `path` is `-`, and otherwise replaces the file in one step.
pub fn write(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    if is_stdout(path) {
        let mut out = BufWriter::new(io::stdout().lock());
        return Ok(write(&mut out).and_then(|()| out.flush())?);
    }
    succinct_dict::write_atomically(path, write)
        .with_context(|| format!("cannot write {}", console::name(path)))
}

pub fn is_stdout(path: &Path) -> bool {
    console::is_dash(path) || path == "/dev/stdout"
}

pub fn is_terminal(path: &Path) -> bool {
    is_stdout(path) && io::stdout().is_terminal()
}

/// The directory that `path` is in.
pub fn directory(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."))
}

/// Refuses an output that would destroy the input, or that is bound to fail after a long wait.
pub fn check(path: &Path, input: &Path, binary: bool) -> Result<()> {
    ensure!(!(binary && is_terminal(path)), "the output is binary; name a file with -o");
    if is_stdout(path) {
        return Ok(());
    }
    let name = console::name(path);
    ensure!(!path.is_dir(), "cannot write {name}: it is a directory");
    ensure!(directory(path).is_dir(), "cannot write {name}: its directory does not exist");
    let same = path.is_file() && path.canonicalize().ok() == input.canonicalize().ok();
    ensure!(!same, "{name} is both the input and the output; choose another name for the output");
    Ok(())
}
