//! Messages on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use sdict::escape::printable;

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input or a dictionary.
pub fn name(path: &Path) -> String {
    if is_dash(path) { "standard input".into() } else { printable(&path.to_string_lossy()).into() }
}

/// Prints a line. If standard error is closed, there is nobody to tell.
pub fn report(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Whether the reader of our output has gone, as `head` does when it has enough.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
