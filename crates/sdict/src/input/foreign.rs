//! Files that get mistaken for input.

use super::compressed::Codec;
use super::roaring;

const AS_CSV: &str = "export the keys as CSV";

/// How they start, what they are, and what to do.
const SIGNATURES: [(&[u8], &str, &str); 15] = [
    (
        b"PK\x03\x04",
        "a ZIP archive, a workbook or NumPy's .npz",
        "unpack it, or save the sheet as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet as CSV"),
    (b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", "unpack it"),
    (b"Rar!\x1a\x07", "a RAR archive", "unpack it"),
    (b"\x04\x22\x4d\x18", "compressed with LZ4", "pipe it through lz4 -dc"),
    (b"PAR1\x15", "a Parquet file", AS_CSV),
    (b"ARROW1\0\0", "an Arrow or Feather file", AS_CSV),
    (b"Obj\x01", "an Avro file", AS_CSV),
    (b"\x89HDF\r\n\x1a\n", "an HDF5 file", AS_CSV),
    (b"SQLite format 3\0", "an SQLite database", AS_CSV),
    (b"\x80\x04\x95", "a Python pickle", AS_CSV),
    (b"\x80\x05\x95", "a Python pickle", AS_CSV),
    (b"X\n\0\0\0", "an R object", AS_CSV),
    (b"RDX3\nX\n", "an R workspace", AS_CSV),
    (b"%PDF-1.", "a PDF document", AS_CSV),
];

/// A signature of fewer bytes may be the first key of an array.
const CERTAIN_BYTES: usize = 6;

/// Delta Lake's number before a deletion vector, which is a 64-bit Roaring bitmap.
const DELTA_MAGIC: [u8; 4] = 1_681_511_377u32.to_le_bytes();

/// Says what a file that starts with `head` is, and what to do with it. If it is said to be a `raw`
/// array, a short signature is not enough.
pub(super) fn describe(head: &[u8], raw: bool) -> Option<String> {
    let is_delta = |at: usize| {
        let bitmap = head.get(at..).and_then(|rest| rest.strip_prefix(&DELTA_MAGIC));
        bitmap.is_some_and(|bitmap| roaring::suggested_bits(bitmap) == Some(64))
    };
    let has = |signature: &[u8]| {
        head.starts_with(signature) && (!raw || signature.len() >= CERTAIN_BYTES || is_zip(head))
    };
    let (what, way_out) = if is_tar(head) {
        ("a tar archive", "unpack it, or pipe the one file through tar -xO")
    } else if is_delta(0) {
        (
            "a Delta Lake deletion vector",
            "pipe it through tail -c +5, which leaves a Roaring bitmap",
        )
    } else if is_delta(4) || is_delta(5) {
        // Each has its length before it, and a file starts with its version.
        ("a file of Delta Lake or Iceberg deletion vectors", "export the row numbers as text")
    } else if succinct_dict::Header::read(head).is_ok() {
        ("a dictionary", "to build it anew, pipe it from sdict dump")
    } else if let Some(codec) = Codec::of(head).filter(|codec| !raw || codec.is_certain(head)) {
        let name = codec.name();
        return Some(format!("compressed twice, first with {name}; decompress it once"));
    } else {
        SIGNATURES.iter().find(|entry| has(entry.0)).map(|entry| (entry.1, entry.2))?
    };
    Some(format!("{what}; {way_out}"))
}

/// Whether the version, the method and the length of the name are those of a ZIP entry.
fn is_zip(head: &[u8]) -> bool {
    matches!(head, [b'P', b'K', 3, 4, 10..=63, 0, _, _, 0..=99, 0, ..])
        && matches!(head.get(26..28), Some([1..=255, 0]))
}

/// Whether `head` starts with a block that has tar's checksum, in octal.
fn is_tar(head: &[u8]) -> bool {
    const CHECKSUM: std::ops::Range<usize> = 148..156;
    let Some(block) = head.first_chunk::<512>() else { return false };
    let byte = |at| if CHECKSUM.contains(&at) { b' ' } else { block[at] };
    let stored = String::from_utf8_lossy(&block[CHECKSUM]);
    let sum: u32 = (0..block.len()).map(|at| u32::from(byte(at))).sum();
    block.contains(&0) && u32::from_str_radix(stored.trim_matches([' ', '\0']), 8) == Ok(sum)
}
