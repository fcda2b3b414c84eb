//! The bytes of an input, with gzip undone.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::MultiGzDecoder;

use crate::limits;

/// Enough to recognise every format by: a 64-bit Roaring bitmap has its cookie at bytes 12 to 15.
const HEAD_BYTES: usize = 16;

/// Reads of this size make the cost of a system call negligible.
pub(super) const BUFFER_BYTES: usize = 1 << 16;

/// A stream of bytes whose start can be looked at before it is read.
pub struct Source<'a> {
    head: Cursor<Vec<u8>>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> Source<'a> {
    /// The bytes of `reader`, decompressed if they are gzip.
    pub fn new(reader: impl Read + 'a) -> io::Result<Self> {
        Self::with_free_bytes(reader, limits::GZIP_FREE_BYTES)
    }

    /// The same, where gzip may expand to `free_bytes` at any ratio.
    pub fn with_free_bytes(reader: impl Read + 'a, free_bytes: u64) -> io::Result<Self> {
        let source = Self::verbatim(reader)?;
        if !source.head().starts_with(&[0x1f, 0x8b, 0x08]) {
            return Ok(source);
        }
        let compressed =
            Counted { reader: BufReader::with_capacity(BUFFER_BYTES, source), bytes: 0 };
        Self::verbatim(Gunzip { decoder: MultiGzDecoder::new(compressed), bytes: 0, free_bytes })
    }

    /// The bytes of `reader` as they are.
    fn verbatim(mut reader: impl Read + 'a) -> io::Result<Self> {
        let (mut head, mut len) = (vec![0; HEAD_BYTES], 0);
        // A person or a program that has sent one line may be waiting for its answer.
        while len < HEAD_BYTES && !head[..len].ends_with(b"\n") {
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

    /// The first few bytes.
    pub fn head(&self) -> &[u8] {
        self.head.get_ref()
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
        f.debug_struct("Source").field("head", &self.head()).finish_non_exhaustive()
    }
}

/// Counts the bytes that are consumed through [`BufRead`].
struct Counted<R> {
    reader: R,
    bytes: u64,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer)
    }
}

impl<R: BufRead> BufRead for Counted<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.reader.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.bytes += amount as u64;
        self.reader.consume(amount);
    }
}

/// Decompresses, up to the limit on expansion.
struct Gunzip<R> {
    decoder: MultiGzDecoder<Counted<R>>,
    free_bytes: u64,
    bytes: u64,
}

impl<R: BufRead> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.decoder.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => io::Error::other(format!("the gzip data is damaged or cut short ({error})")),
        })?;
        self.bytes += read as u64;
        let compressed = self.decoder.get_ref().bytes;
        if self.bytes > self.free_bytes && self.bytes / limits::GZIP_RATIO > compressed {
            return Err(io::Error::other(format!(
                "the gzip data expands more than {} times, which is the limit; \
                 if that is intended, decompress it first",
                limits::GZIP_RATIO
            )));
        }
        Ok(read)
    }
}
