//! Undoing gzip, zstd, xz and bzip2.
//!
//! A compressed file is a series of *members*, each whole by itself, perhaps padded with zeros.

use std::io::{self, BufRead, ErrorKind, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::limits;

/// The memory that xz may ask for, in KiB. Its highest preset needs a quarter of this.
const XZ_MEMORY_KIB: u32 = 1 << 18;

/// The shortest header of a zstd frame, and that of a block.
const EMPTY_FRAME_BYTES: u64 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Codec {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

impl Codec {
    /// The codec whose signature starts `head`.
    pub fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, 0x08, ..] => Some(Self::Gzip),
            // The second is a skippable frame, with which pzstd starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // A block follows, or the end of the stream.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] => (rest.starts_with(b"1AY&SY")
                || rest.starts_with(b"\x17rE8P\x90"))
            .then_some(Self::Bzip2),
            _ => None,
        }
    }

    /// Whether more than the signature fits. A short one may be the first key of an array.
    pub fn is_certain(self, head: &[u8]) -> bool {
        match (self, head) {
            // The flags, the method's flags and the system are among those that are defined.
            (Self::Gzip, [_, _, _, ..32, _, _, _, _, 0 | 2 | 4, 1..=13 | 255, ..]) => true,
            (Self::Gzip, _) => GzDecoder::new(head).read(&mut [0]).is_ok(),
            (Self::Zstd, _) => has_zstd_block(head),
            (Self::Xz | Self::Bzip2, _) => true,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        }
    }

    fn start<'a, R: BufRead + 'a>(self, input: R) -> Box<dyn Member<R> + 'a> {
        match self {
            Self::Gzip => Box::new(GzDecoder::new(input)),
            Self::Zstd => Box::new(ZstdFrame { input, decoder: None }),
            Self::Xz => Box::new(XzReader::new_mem_limit(input, false, XZ_MEMORY_KIB)),
            Self::Bzip2 => Box::new(BzDecoder::new(input)),
        }
    }
}

/// Whether `head` has the header of a frame and a first block, after any skippable frames.
fn has_zstd_block(mut head: &[u8]) -> bool {
    while let [0x50..=0x5f, 0x2a, 0x4d, 0x18, a, b, c, d, rest @ ..] = head {
        head = rest.get(u32::from_le_bytes([*a, *b, *c, *d]) as usize..).unwrap_or_default();
    }
    let mut frame = FrameDecoder::new();
    frame.reset(&mut head).is_ok()
        && frame.decode_blocks(head, BlockDecodingStrategy::UptoBlocks(1)).is_ok()
        // Zeros would pass for an empty block.
        && frame.bytes_read_from_source() > EMPTY_FRAME_BYTES
}

/// The decoder of one member, which reads no further than its end.
trait Member<R>: Read {
    fn input(&self) -> &R;
    fn into_input(self: Box<Self>) -> R;
}

macro_rules! member {
    ($decoder:ident, $input:ident) => {
        impl<R: BufRead> Member<R> for $decoder<R> {
            fn input(&self) -> &R {
                self.$input()
            }

            fn into_input(self: Box<Self>) -> R {
                self.into_inner()
            }
        }
    };
}

member!(GzDecoder, get_ref);
member!(XzReader, inner);
member!(BzDecoder, get_ref);

struct ZstdFrame<R> {
    input: R,
    /// `None` until the header is read.
    decoder: Option<FrameDecoder>,
}

impl<R: Read> Member<R> for ZstdFrame<R> {
    fn input(&self) -> &R {
        &self.input
    }

    fn into_input(self: Box<Self>) -> R {
        self.input
    }
}

impl<R: Read> Read for ZstdFrame<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use FrameDecoderError::ReadFrameHeaderError as Header;
        let decoder = match &mut self.decoder {
            Some(decoder) => decoder,
            none => {
                let mut decoder = FrameDecoder::new();
                match decoder.reset(&mut self.input) {
                    Ok(()) => none.insert(decoder),
                    Err(Header(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                        let mut skipped = self.input.by_ref().take(length.into());
                        let whole = io::copy(&mut skipped, &mut io::sink())? == u64::from(length);
                        return if whole { Ok(0) } else { Err(ErrorKind::UnexpectedEof.into()) };
                    }
                    Err(error) => return Err(io::Error::other(error)),
                }
            }
        };
        while decoder.can_collect() == 0 && !decoder.is_finished() {
            let one_block = BlockDecodingStrategy::UptoBlocks(1);
            decoder.decode_blocks(&mut self.input, one_block).map_err(io::Error::other)?;
        }
        let read = decoder.read(buffer)?;
        // The decoder computes the checksum, and leaves the comparison to us.
        let stored = decoder.get_checksum_from_data();
        if read == 0 && stored.is_some() && stored != decoder.get_calculated_checksum() {
            return Err(io::Error::other("the checksum differs"));
        }
        Ok(read)
    }
}

/// Counts the bytes that are taken.
struct Counted<R> {
    reader: R,
    bytes: u64,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer).inspect(|&read| self.bytes += read as u64)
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

/// The bytes of all members, up to the limit on expansion.
pub(super) struct Decompressed<'a, R> {
    codec: Codec,
    /// `None` after the last.
    member: Option<Box<dyn Member<Counted<R>> + 'a>>,
    free_bytes: u64,
    bytes: u64,
}

impl<'a, R: BufRead + 'a> Decompressed<'a, R> {
    /// The data may expand to `free_bytes` at any ratio.
    pub fn new(codec: Codec, reader: R, free_bytes: u64) -> Self {
        let member = Some(codec.start(Counted { reader, bytes: 0 }));
        Self { codec, member, free_bytes, bytes: 0 }
    }

    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.member.as_mut().filter(|_| !buffer.is_empty()) {
            let read = member.read(buffer)?;
            if read > 0 {
                return Ok(read);
            }
            let mut input = self.member.take().expect("it was just read").into_input();
            self.member = skip_zeros(&mut input)?.then(|| self.codec.start(input));
        }
        Ok(0)
    }
}

/// Skips the padding that tapes and block devices add, and returns whether more follows.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let buffer = input.fill_buf()?;
        match buffer.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!buffer.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}

impl<'a, R: BufRead + 'a> Read for Decompressed<'a, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let name = self.codec.name();
        let read = self.read_members(buffer).map_err(|error| match error.kind() {
            ErrorKind::Interrupted => error,
            _ => io::Error::other(format!("the {name} data is damaged or cut short ({error})")),
        })?;
        self.bytes += read as u64;
        let compressed = self.member.as_ref().map_or(u64::MAX, |member| member.input().bytes);
        if self.bytes > self.free_bytes && self.bytes / limits::EXPANSION_RATIO > compressed {
            return Err(io::Error::other(format!(
                "the {name} data expands more than {} times, which is the limit; \
                 if that is intended, decompress it first",
                limits::EXPANSION_RATIO
            )));
        }
        Ok(read)
    }
}
