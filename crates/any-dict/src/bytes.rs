//! The bytes of a dictionary's file.

#![allow(unsafe_code)]

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use memmap2::Mmap;
use succinct_dict::{FileError, Header};

/// More than any file's header.
const HEAD_BYTES: u64 = 64;

/// The bytes of a file, in which a dictionary is queried: mapped, or held in memory.
pub struct FileBytes(Storage);

enum Storage {
    /// Shared with every process that maps the file.
    Mapped(Mmap),
    /// From a pipe, a file system that cannot map, or a build.
    Held(Vec<u8>),
}

impl FileBytes {
    /// Maps the file, or else reads it.
    ///
    /// The file may be replaced while it is mapped, but nothing may change it in place. If it is
    /// shortened, the system ends the process.
    ///
    /// # Errors
    /// If the file cannot be opened or read.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let file = File::open(path)?;
        // SAFETY: the file must not change while it is mapped. We never write to a dictionary:
        // saving renames a new file over the old, which leaves a mapping of the old one intact.
        match unsafe { Mmap::map(&file) } {
            Ok(mapping) if !mapping.is_empty() => Ok(Self(Storage::Mapped(mapping))),
            _ => Self::read(file),
        }
    }

    /// Reads `stream`. It stops early at what is no dictionary, since a stream may have no end.
    ///
    /// # Errors
    /// Those of `stream`.
    pub fn read(mut stream: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        stream.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
        if !matches!(Header::read(&bytes), Err(FileError::NotADictionary)) {
            stream.read_to_end(&mut bytes)?;
        }
        Ok(bytes.into())
    }
}

impl From<Vec<u8>> for FileBytes {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Storage::Held(bytes))
    }
}

impl AsRef<[u8]> for FileBytes {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        match &self.0 {
            Storage::Mapped(mapping) => mapping,
            Storage::Held(bytes) => bytes,
        }
    }
}

impl fmt::Debug for FileBytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FileBytes").field("len", &self.as_ref().len()).finish_non_exhaustive()
    }
}
