//! The bytes of an input, with compression undone.

use std::io::{self, BufReader, Cursor, Read};

use super::compressed::{Codec, Decompressed};
use super::roaring;
use crate::limits;

/// Enough for the signature of every codec and encoding.
const SIGNATURE_BYTES: usize = 16;

/// Enough for the header of every format. That of a Roaring bitmap may take half of it.
const HEADER_BYTES: usize = 1 << 20;

/// Reads of this size make the cost of a system call negligible.
pub(super) const BUFFER_BYTES: usize = 1 << 16;

/// A stream of bytes whose start can be looked at before it is read.
pub struct Source<'a> {
    head: Cursor<Vec<u8>>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> Source<'a> {
    /// Lines that are answered as they come, so that no more than the first is waited for.
    pub fn new(reader: impl Read + 'a) -> io::Result<Self> {
        let source = Self::with_first_line(reader)?;
        let Some(codec) = Codec::of(source.head()) else { return Ok(source) };
        Self::with_first_line(source.decompressed(codec, limits::FREE_EXPANSION_BYTES))
    }

    /// A file of keys. If it is said to be a `raw` array, a signature alone does not show a codec.
    pub fn of_keys(reader: impl Read + 'a, raw: bool) -> io::Result<Self> {
        Self::of_file(reader, raw, limits::FREE_EXPANSION_BYTES)
    }

    /// A file of symbols.
    pub fn of_symbols(reader: impl Read + 'a) -> io::Result<Self> {
        Self::of_file(reader, false, limits::FREE_EXPANSION_SYMBOLS)
    }

    fn of_file(reader: impl Read + 'a, raw: bool, free_bytes: u64) -> io::Result<Self> {
        let source = Self::with_header(reader)?;
        // A 64-bit bitmap starts with its number of buckets, which may spell any signature.
        let is_bitmap = || roaring::parses(source.head(), source.is_all_head(), 64).is_some();
        match Codec::of(source.head()) {
            Some(codec) if (!raw || codec.is_certain(source.head())) && !is_bitmap() => {
                Self::with_header(source.decompressed(codec, free_bytes))
            }
            _ => Ok(source),
        }
    }

    fn decompressed(self, codec: Codec, free_bytes: u64) -> impl Read + 'a {
        Decompressed::new(codec, BufReader::with_capacity(BUFFER_BYTES, self), free_bytes)
    }

    fn with_header(mut reader: impl Read + 'a) -> io::Result<Self> {
        let mut head = Vec::new();
        reader.by_ref().take(HEADER_BYTES as u64).read_to_end(&mut head)?;
        // A terminal would wait for a second end of input.
        let rest: Box<dyn Read> =
            if head.len() < HEADER_BYTES { Box::new(io::empty()) } else { Box::new(reader) };
        Ok(Self { head: Cursor::new(head), rest })
    }

    fn with_first_line(mut reader: impl Read + 'a) -> io::Result<Self> {
        let (mut head, mut len) = (vec![0; SIGNATURE_BYTES], 0);
        while len < SIGNATURE_BYTES && !head[..len].ends_with(b"\n") {
            match reader.read(&mut head[len..]) {
                Ok(0) => break,
                Ok(read) => len += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        head.truncate(len);
        Ok(Self { head: Cursor::new(head), rest: Box::new(reader) })
    }

    /// The first bytes.
    pub fn head(&self) -> &[u8] {
        self.head.get_ref()
    }

    /// Whether a file ends with its head.
    pub(super) fn is_all_head(&self) -> bool {
        self.head().len() < HEADER_BYTES
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.head.read(buffer)? {
            0 => self.rest.read(buffer),
            read => Ok(read),
        }
    }
}

impl std::fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Source").field("head_len", &self.head().len()).finish_non_exhaustive()
    }
}
