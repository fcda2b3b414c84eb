//! NumPy's `.npy` format, for arrays of integers.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use crate::escape::excerpt;

pub(super) const MAGIC: &[u8; 6] = b"\x93NUMPY";

/// NumPy pads its header to a multiple of this.
const ALIGNMENT: usize = 64;

/// An array of integers has a header of about a hundred bytes.
const MAX_HEADER_BYTES: u32 = 1 << 16;

/// How the integers of an array are stored.
#[derive(Clone, Copy)]
pub(super) struct ItemType {
    pub bytes: usize,
    pub signed: bool,
    pub big_endian: bool,
}

/// Reads the header, and returns the type and the number of the integers that follow it.
pub(super) fn read_header(reader: &mut impl Read) -> Result<(ItemType, u64)> {
    const DAMAGED: &str = "the input is not a whole NumPy array";
    let (mut start, mut len) = ([0; 8], [0; 4]);
    reader.read_exact(&mut start).context(DAMAGED)?;
    ensure!(start.starts_with(MAGIC), "the input is not a NumPy array; leave --format out");
    let version = start[MAGIC.len()];
    ensure!((1..=3).contains(&version), "the NumPy array has the unknown version {version}");
    reader.read_exact(&mut len[..if version == 1 { 2 } else { 4 }]).context(DAMAGED)?;
    ensure!(u32::from_le_bytes(len) <= MAX_HEADER_BYTES, DAMAGED);
    let mut header = vec![0; u32::from_le_bytes(len) as usize];
    reader.read_exact(&mut header).context(DAMAGED)?;

    // It is a dictionary in Python's syntax.
    let header = String::from_utf8_lossy(&header).replace('"', "'").replace(' ', "");
    let value = |name: &str| Some(header.split_once(&format!("'{name}':"))?.1);
    let description = value("descr").context(DAMAGED)?;
    let item = item_type(description.strip_prefix('\'').and_then(|text| text.split('\'').next()))?;
    let shape = value("shape").and_then(|text| text.strip_prefix('(')?.split_once(')'));
    let shape = shape.context(DAMAGED)?.0;
    let axes = shape.split_terminator(',').map(|axis| axis.trim_end_matches('L').parse());
    let axes: Vec<u64> = axes.collect::<Result<_, _>>().context(DAMAGED)?;
    if axes.contains(&0) {
        return Ok((item, 0));
    }
    ensure!(
        axes.iter().filter(|&&axis| axis > 1).count() <= 1,
        "the NumPy array has the shape ({}), so it may be keys or a table; save array.ravel() if \
         all are keys, or write a table with numpy.savetxt and fmt='%d'",
        axes.iter().map(u64::to_string).collect::<Vec<_>>().join(", ")
    );
    Ok((item, axes.iter().product()))
}

/// `description` is such as `<u8`, or `None` for an array of records.
fn item_type(description: Option<&str>) -> Result<ItemType> {
    let code = description.unwrap_or("records");
    let way_out = match code.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
        [kind @ (b'u' | b'i'), bytes @ (b'1' | b'2' | b'4' | b'8')] => {
            let (bytes, signed) = (usize::from(bytes - b'0'), *kind == b'i');
            return Ok(ItemType { bytes, signed, big_endian: code.starts_with('>') });
        }
        [b'f', ..] => "if none was rounded and none is missing, save array.astype('int64')",
        [b'b', ..] => "for the positions that are true, save numpy.flatnonzero(array)",
        _ => "save an array of integers, or write the keys as text",
    };
    bail!("the NumPy array holds {}, not integers; {way_out}", excerpt(code))
}

/// The header of an array of `len` little-endian integers of `bytes` bytes.
pub fn npy_header(bytes: usize, signed: bool, len: u64) -> Vec<u8> {
    let (order, kind) = (if bytes == 1 { '|' } else { '<' }, if signed { 'i' } else { 'u' });
    let text =
        format!("{{'descr': '{order}{kind}{bytes}', 'fortran_order': False, 'shape': ({len},), }}");
    let before = MAGIC.len() + 4;
    let width = (before + text.len() + 1).next_multiple_of(ALIGNMENT) - before - 1;
    let text = format!("{text:width$}\n");
    [MAGIC, &[1, 0][..], &(text.len() as u16).to_le_bytes(), text.as_bytes()].concat()
}
