//! Sets in binary formats.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, Result, bail, ensure};

use super::format::Format;
use super::npy::{self, ItemType};
use super::roaring::Buckets;
use super::source::{BUFFER_BYTES, Source};

/// Passes the keys of `source`, which is in a binary `format`, to `each`: an integer, and how many
/// more follow it without a gap.
pub fn read_binary_keys(
    source: Source<'_>,
    format: Format,
    each: impl FnMut(i128, u32) -> Result<()>,
) -> Result<()> {
    let mut reader = BufReader::with_capacity(BUFFER_BYTES, source);
    let (item, len) = match format {
        Format::Text => bail!("text is not a binary format"),
        Format::Roaring => return read_bitmap(reader, 32, each),
        Format::Roaring64 => return read_bitmap(reader, 64, each),
        Format::U32 => (ItemType { bytes: 4, signed: false, big_endian: false }, None),
        Format::U64 => (ItemType { bytes: 8, signed: false, big_endian: false }, None),
        Format::Npy => npy::read_header(&mut reader).map(|(item, len)| (item, Some(len)))?,
    };
    let read = read_array(reader, item, each)?;
    if let Some(len) = len.filter(|&len| len != read) {
        bail!("the NumPy array should have {len} integers, but the input has room for {read}");
    }
    Ok(())
}

fn read_bitmap(
    mut reader: impl BufRead,
    bits: u32,
    mut each: impl FnMut(i128, u32) -> Result<()>,
) -> Result<()> {
    let damaged = || format!("the input is not a whole {bits}-bit Roaring bitmap");
    let mut buckets = Buckets::open(&mut reader, bits).with_context(damaged)?;
    while let Some((high, bitmap)) = buckets.next().with_context(damaged)? {
        let (high, mut keys) = (i128::from(high) << u32::BITS, bitmap.iter());
        // Finding runs is slower than taking keys. With at most a key a bit, those are few enough.
        if bitmap.len() <= 8 * bitmap.serialized_size() as u64 {
            keys.try_for_each(|key| each(high | i128::from(key), 0))?;
        }
        while let Some((first, last)) = keys.next_range().map(|run| run.into_inner()) {
            each(high | i128::from(first), last - first)?;
        }
    }
    ensure!(reader.fill_buf()?.is_empty(), "the input goes on after its Roaring bitmap ends");
    Ok(())
}

/// Reads integers up to the end, and returns their number.
fn read_array(
    mut reader: impl Read,
    ItemType { bytes, signed, big_endian }: ItemType,
    mut each: impl FnMut(i128, u32) -> Result<()>,
) -> Result<u64> {
    let (mut block, mut read) = (Vec::new(), 0);
    let spare_bits = u64::BITS - 8 * bytes as u32;
    while reader.by_ref().take(BUFFER_BYTES as u64).read_to_end(&mut block)? > 0 {
        let len = block.len();
        ensure!(len % bytes == 0, "the input's length is not a multiple of {bytes} bytes");
        // So that every integer can be read as the start of a word.
        block.extend([0; 8]);
        for at in (0..len).step_by(bytes) {
            let word = *block[at..].first_chunk().expect("the block is padded");
            let high = match big_endian {
                true => u64::from_be_bytes(word),
                false => u64::from_le_bytes(word) << spare_bits,
            };
            each(
                if signed {
                    (high as i64 >> spare_bits).into()
                } else {
                    (high >> spare_bits).into()
                },
                0,
            )?;
        }
        read += (len / bytes) as u64;
        block.clear();
    }
    Ok(read)
}
