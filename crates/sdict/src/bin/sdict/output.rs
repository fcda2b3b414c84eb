//! Where a command writes.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::console;
use crate::system::{self, DeferredSignals};

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Bytes that are written between two looks for Ctrl-C.
const PIECE_BYTES: usize = 1 << 22;

pub const STDOUT: i32 = 1;
pub const STDERR: i32 = 2;

pub struct Output {
    path: PathBuf,
    target: Target,
}

enum Target {
    Stdout,
    /// One that the shell opened. Opening its name again would empty a file that it appends to.
    Descriptor(File),
    /// Or a named pipe.
    Device,
    /// It is replaced in one step.
    File {
        directory: PathBuf,
    },
}

impl Output {
    /// Refuses an output that would destroy an input, or that is bound to fail after a long wait.
    pub fn open(path: &Path, inputs: &[&Path], binary: bool) -> Result<Self> {
        let name = console::name(path);
        let is_input = |input: &&Path| path.canonicalize().ok() == input.canonicalize().ok();
        ensure!(
            console::is_dash(path) || !path.is_file() || !inputs.iter().any(is_input),
            "{name} is both the input and the output; choose another name for the output"
        );
        let target = Target::of(path).with_context(|| format!("cannot write {name}"))?;
        let output = Self { path: path.to_owned(), target };
        ensure!(!(binary && output.is_terminal()), "the output is binary; name a file with -o");
        Ok(output)
    }

    pub fn is_terminal(&self) -> bool {
        match &self.target {
            Target::Stdout => io::stdout().is_terminal(),
            Target::Descriptor(file) => file.is_terminal(),
            _ => false,
        }
    }

    /// Whether what is written to `descriptor` would mix with the output.
    pub fn is_also(&self, descriptor: i32) -> bool {
        let ours = match &self.target {
            Target::Stdout => return descriptor == STDOUT,
            Target::Descriptor(file) => file.metadata(),
            _ if self.path == Path::new("/dev/null") => return false,
            _ => fs::metadata(&self.path),
        };
        let theirs = system::duplicate(descriptor).and_then(|file| file.metadata());
        ours.is_ok_and(|ours| theirs.is_ok_and(|theirs| are_same_file(&ours, &theirs)))
    }

    /// Where temporary files go: beside a file, since the system's directory is often in memory.
    pub fn scratch_directory(&self) -> PathBuf {
        match &self.target {
            Target::File { directory } => directory.clone(),
            _ => std::env::temp_dir(),
        }
    }

    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let mut direct: Box<dyn Write> = match &self.target {
            Target::Stdout => Box::new(io::stdout().lock()),
            Target::Descriptor(file) => Box::new(file),
            // It may block, so Ctrl-C must not wait for it.
            Target::Device => {
                return self.named(succinct_dict::write_atomically(&self.path, write));
            }
            Target::File { .. } => {
                let signals = DeferredSignals::start();
                return self.named(succinct_dict::write_atomically(&self.path, |out| {
                    write(&mut Interruptible { out, signals: &signals })
                }));
            }
        };
        let mut out = BufWriter::new(&mut *direct);
        Ok(write(&mut out).and_then(|()| out.flush())?)
    }

    fn named(&self, outcome: io::Result<()>) -> Result<()> {
        outcome.with_context(|| format!("cannot write {}", console::name(&self.path)))
    }
}

impl Target {
    fn of(path: &Path) -> Result<Self> {
        if console::is_dash(path) {
            return Ok(Self::Stdout);
        }
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            match descriptor_named(&path) {
                Some(STDOUT) => return Ok(Self::Stdout),
                Some(descriptor) => return Ok(Self::Descriptor(system::duplicate(descriptor)?)),
                None => {}
            }
            let Ok(link) = fs::read_link(&path) else { break };
            path = directory(&path).join(link);
        }
        ensure!(!path.is_dir(), "it is a directory");
        if path.exists() && !path.is_file() {
            return Ok(Self::Device);
        }
        let directory = directory(&path);
        ensure!(directory.is_dir(), "its directory does not exist");
        tempfile::tempfile_in(directory)
            .map_err(|error| io::Error::from(error.kind()))
            .context("no file can be made in its directory")?;
        Ok(Self::File { directory: directory.to_owned() })
    }
}

/// The directory that `path` is in.
fn directory(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."))
}

/// The number in a path such as `/dev/fd/3` or `/proc/self/fd/3`.
fn descriptor_named(path: &Path) -> Option<i32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let directory = directory(path).canonicalize().ok()?;
    let is_ours = |name: &str| Path::new(name).canonicalize().is_ok_and(|ours| ours == directory);
    (is_ours("/dev/fd") || is_ours("/proc/self/fd")).then_some(number)
}

#[cfg(unix)]
fn are_same_file(a: &Metadata, b: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

#[cfg(not(unix))]
fn are_same_file(_: &Metadata, _: &Metadata) -> bool {
    false
}

/// Fails once a signal is waiting, so that the temporary file is removed before the process ends.
struct Interruptible<'a> {
    out: &'a mut dyn Write,
    signals: &'a DeferredSignals,
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.signals.any_pending() {
            return Err(io::Error::other("stopped by a signal"));
        }
        self.out.write(&bytes[..bytes.len().min(PIECE_BYTES)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
