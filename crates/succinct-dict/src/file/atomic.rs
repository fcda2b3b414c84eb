//! Replacing a file in one step.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Makes the file at `path` from what `write` writes, or leaves it as it was.
///
/// The bytes go through a buffer to a temporary file beside it, which is synced and then renamed,
/// so a crash or a full disk never leaves half a file. A file that is replaced keeps its
/// permissions, and its owner where the process may set that, and a symbolic link keeps pointing to
/// it. Readers that have mapped the old file go on seeing the old file. A device or a pipe, which
/// cannot be replaced, is written directly.
///
/// ```
/// use succinct_dict::{Set, Stored, write_atomically};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("primes.sdict");
/// let primes = Set::builder().build([2, 3, 5])?;
/// write_atomically(&path, |out| primes.write_tagged(out, 7))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `write` and of the file system. The temporary file is then removed.
pub fn write_atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let old = match fs::metadata(&path) {
        Ok(old) if !old.is_file() => return write_buffered(&File::create(path)?, write),
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path.as_ref());
    let directory = target.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."));

    // `create_new` gives the permissions of any new file, where tempfile's own are the owner's only.
    let temporary = tempfile::Builder::new()
        .prefix(".sdict-")
        .suffix(".tmp")
        .make_in(directory, |path| File::create_new(path))?;
    if let Some(old) = old {
        // First, since a new owner clears some permissions.
        keep_owner(temporary.as_file(), &old);
        temporary.as_file().set_permissions(old.permissions())?;
    }
    write_buffered(temporary.as_file(), write)?;
    temporary.as_file().sync_all()?;
    temporary.persist(&target)?;

    // The file is whole and in place by now, and not every system can sync a directory.
    let _ = File::open(directory).and_then(|directory| directory.sync_all());
    Ok(())
}

/// Gives `file` the owner and the group of `old`, as far as the process may.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let group = Some(old.gid());
    let _ = fchown(file, Some(old.uid()), group).or_else(|_| fchown(file, None, group));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}

fn write_buffered(
    file: &File,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    out.flush()
}

/// What `path` finally names, which need not exist.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(link) = fs::read_link(&path) else { break };
        path.pop();
        path.push(link);
    }
    path
}
