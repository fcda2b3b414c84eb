//! Saving and opening. `docs/format.md` describes the bytes.

mod atomic;
mod frame;
mod kind;
mod version;

pub use atomic::write_atomically;
pub use frame::{Header, update_checksum};
pub use kind::{KeyType, Kind, ValueType};
pub use version::FORMAT_VERSION;

use crate::{FileError, Key, Sequence, Set, Value, WideMap, WideSet};
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

/// What stands inside a file's frame. It seals [`Stored`].
pub trait Framed<B>: Sized {
    /// The kind in the header.
    const KIND: Kind;

    /// Opens the structure at `range` in `storage`, in constant time.
    fn from_body(storage: B, range: Range<usize>) -> Result<Self, FileError>;

    /// The structure's bytes.
    fn body(&self) -> &[u8];
}

/// A structure that is saved as a file, and opened in place from that file's bytes.
///
/// A file is the structure's own bytes, with 12 more for a [`Header`] and a checksum. The same
/// input and options give the same file on every platform.
///
/// ```
/// use succinct_dict::{Set, Stored};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("primes.sdict");
/// Set::builder().build([2, 3, 5, 7])?.save(&path)?;
/// assert!(Set::load(&path)?.contains(5));
///
/// // SAFETY: nothing changes the file while it is mapped. Saving replaces it with a new one.
/// let mapped = unsafe { memmap2::Mmap::map(&std::fs::File::open(&path)?)? };
/// assert_eq!(Set::from_bytes_unverified(mapped)?.rank(6), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Stored: Framed<Self::Bytes> {
    /// What holds the bytes: a vector, a slice at any alignment, a mapped file.
    type Bytes: AsRef<[u8]>;

    /// Opens a file's bytes in place, after one pass over them for the checksum.
    ///
    /// # Errors
    /// If the bytes are damaged or cut short, of a newer version, or of another [`Kind`].
    fn from_bytes(bytes: Self::Bytes) -> Result<Self, FileError> {
        frame::verify_checksum(bytes.as_ref())?;
        Self::from_bytes_unverified(bytes)
    }

    /// Opens a file's bytes in place and in constant time, without verifying the checksum.
    ///
    /// Damage that goes unnoticed gives wrong answers, but never a panic, a hang or a read out of
    /// bounds.
    ///
    /// # Errors
    /// If the bytes are of a newer version or of another [`Kind`], or their headers are impossible.
    fn from_bytes_unverified(bytes: Self::Bytes) -> Result<Self, FileError> {
        let range = frame::body(bytes.as_ref(), Self::KIND)?;
        Self::from_body(bytes, range)
    }

    /// Reads a file into memory and opens it with [`from_bytes`](Self::from_bytes).
    ///
    /// # Errors
    /// As `from_bytes`, and if the file cannot be read.
    fn load(path: impl AsRef<Path>) -> Result<Self, FileError>
    where
        Self: Stored<Bytes = Vec<u8>>,
    {
        Self::from_bytes(std::fs::read(path)?)
    }

    /// The size of the file in bytes.
    fn file_len(&self) -> u64 {
        (self.body().len() + frame::FRAME_LEN) as u64
    }

    /// The file, in memory.
    fn to_bytes(&self) -> Vec<u8> {
        let mut file = Vec::with_capacity(self.file_len() as usize);
        self.write_to(&mut file).expect("a vector takes any bytes");
        file
    }

    /// Writes the file to `out` and flushes it, without a copy in memory.
    ///
    /// # Errors
    /// Those of `out`.
    fn write_to(&self, out: impl Write) -> io::Result<()> {
        self.write_tagged(out, 0)
    }

    /// As [`write_to`](Self::write_to), with 16 bits of the application's own in the header.
    ///
    /// The tag belongs to the file and not to the structure: [`Header::read`] returns it, and
    /// opening ignores it. `sdict` takes it for the text form of the keys.
    ///
    /// # Errors
    /// Those of `out`.
    fn write_tagged(&self, out: impl Write, tag: u16) -> io::Result<()> {
        frame::write(out, Self::KIND, tag, self.body())
    }

    /// Writes the file to `path` by [`write_atomically`].
    ///
    /// # Errors
    /// Those of the file system. A file that was at `path` is then unchanged.
    fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        write_atomically(path, |out| self.write_to(out))
    }
}

/// Gives files to a type that has `from_raw` and `raw`.
macro_rules! stored {
    ($type:ident[$($parameter:ident: $bound:ident),*], $kind:expr) => {
        impl<$($parameter: $bound,)* B: AsRef<[u8]>> Stored for $type<$($parameter,)* B> {
            type Bytes = B;
        }

        impl<$($parameter: $bound,)* B: AsRef<[u8]>> Framed<B> for $type<$($parameter,)* B> {
            const KIND: Kind = $kind;

            fn from_body(storage: B, range: Range<usize>) -> Result<Self, FileError> {
                Self::from_raw(storage, range).map_err(Into::into)
            }

            fn body(&self) -> &[u8] {
                self.raw()
            }
        }
    };
}

stored!(Set[], Kind::Set(KeyType::U64));
stored!(Sequence[], Kind::Sequence);
stored!(WideSet[K: Key], Kind::Set(K::TYPE));
stored!(WideMap[K: Key, V: Value], Kind::Map(K::TYPE, V::TYPE));
