//! Sets in binary formats, and telling formats apart.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use roaring::{RoaringBitmap, RoaringTreemap};

use super::encoding::is_utf32;
use super::source::{BUFFER_BYTES, Source};
use crate::key::NOT_TEXT;

/// A way to store keys in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A key, or a key and a value, on each line
    Text,
    /// Roaring's portable format for 32-bit keys
    #[value(alias = "roaring32")]
    Roaring,
    /// Roaring's portable format for 64-bit keys
    Roaring64,
    /// An array of little-endian 32-bit keys
    #[value(alias = "u32le")]
    U32,
    /// An array of little-endian 64-bit keys
    #[value(alias = "u64le")]
    U64,
}

/// Files that get mistaken for input: how they start, what they are, and what to do.
const FOREIGN: [(&[u8], &str, &str); 9] = [
    (b"PK\x03\x04", "a ZIP archive or a workbook", "unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet as CSV"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", "pipe it through zstd -dc"),
    (b"\xfd7zXZ\0", "compressed with xz", "pipe it through xz -dc"),
    (b"BZh91AY&SY", "compressed with bzip2", "pipe it through bzip2 -dc"),
    (b"\x1f\x8b\x08", "compressed with gzip twice", "pipe it through gzip -dc"),
    (b"PAR1\x15", "a Parquet file", "export it as CSV"),
    (b"SQLite format 3\0", "an SQLite database", "export the table as CSV"),
    (b"\x93NUMPY", "a NumPy array", "write it with tofile, and pass --format u32 or --format u64"),
];

impl Format {
    /// The format of a file that starts with `head`. Arrays have no mark, so they are never found.
    pub fn detect(head: &[u8]) -> Result<Self> {
        if let Some((_, what, way_out)) = FOREIGN.iter().find(|entry| head.starts_with(entry.0)) {
            bail!("the input is {what}; {way_out}");
        }
        // The cookies are 12346 and 12347, which as text are ":0" and ";0".
        let cookie = |bytes: &[u8]| bytes.starts_with(b":0\0\0") || bytes.starts_with(b";0");
        let binary = head.iter().any(|&byte| byte < b'\t');
        Ok(if binary && cookie(head) {
            Self::Roaring
        } else if head == [0; 8] || (head.len() > 12 && head[4..8] == [0; 4] && cookie(&head[12..]))
        {
            Self::Roaring64
        } else if head.windows(3).any(|bytes| bytes == [0; 3])
            && !is_utf32(head)
            && !head[0].is_ascii_digit()
        {
            bail!("the input {NOT_TEXT}");
        } else {
            Self::Text
        })
    }
}

/// Passes each key of `source`, which is in a binary `format`, to `each`.
pub fn read_binary_keys(
    source: Source<'_>,
    format: Format,
    mut each: impl FnMut(u64) -> Result<()>,
) -> Result<()> {
    let mut reader = BufReader::with_capacity(BUFFER_BYTES, source);
    let damaged = |bits| format!("the input is not a whole {bits}-bit Roaring bitmap");
    match format {
        Format::Text => bail!("text is not a binary format"),
        Format::U32 => read_array::<4>(reader, each),
        Format::U64 => read_array::<8>(reader, each),
        Format::Roaring => {
            let bitmap = RoaringBitmap::deserialize_from(&mut reader).context(damaged(32))?;
            expect_end(reader)?;
            bitmap.iter().try_for_each(|key| each(key.into()))
        }
        Format::Roaring64 => {
            let bitmap = RoaringTreemap::deserialize_from(&mut reader).context(damaged(64))?;
            expect_end(reader)?;
            bitmap.iter().try_for_each(each)
        }
    }
}

fn expect_end(mut reader: impl BufRead) -> Result<()> {
    ensure!(reader.fill_buf()?.is_empty(), "the input goes on after its Roaring bitmap ends");
    Ok(())
}

fn read_array<const WIDTH: usize>(
    mut reader: impl Read,
    mut each: impl FnMut(u64) -> Result<()>,
) -> Result<()> {
    let mut block = Vec::new();
    while reader.by_ref().take(BUFFER_BYTES as u64).read_to_end(&mut block)? > 0 {
        let (keys, rest) = block.as_chunks::<WIDTH>();
        ensure!(rest.is_empty(), "the input's length is not a multiple of {WIDTH} bytes");
        for key in keys {
            let mut bytes = [0; 8];
            bytes[..WIDTH].copy_from_slice(key);
            each(u64::from_le_bytes(bytes))?;
        }
        block.clear();
    }
    Ok(())
}
