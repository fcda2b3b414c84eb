//! The twelve bytes around a structure: a header before it and a checksum after it.

use crate::{FORMAT_VERSION, FileError, Kind};
use std::io::{self, Write};
use std::ops::Range;

/// The first byte is neither ASCII nor the start of UTF-8, so no text file passes for a dictionary.
const MAGIC: [u8; 4] = *b"\x89SDC";
const HEADER_LEN: usize = 8;
const CHECKSUM_LEN: usize = 4;
pub(super) const FRAME_LEN: usize = HEADER_LEN + CHECKSUM_LEN;

/// What the first bytes of a file say about it.
///
/// ```
/// use succinct_dict::{Header, KeyType, Kind, Set, Stored};
/// let file = Set::builder().build([2, 3, 5])?.to_bytes();
/// assert_eq!(Header::read(&file)?.kind, Kind::Set(KeyType::U64));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Header {
    /// The version of the format.
    pub version: u8,
    /// The structure in the file.
    pub kind: Kind,
    /// What was given to [`write_tagged`](crate::Stored::write_tagged), or else 0.
    pub tag: u16,
}

impl Header {
    /// Reads the header of `file`, of which the first 12 bytes are enough. The checksum is not
    /// verified.
    ///
    /// # Errors
    /// If the bytes are no dictionary, or one of a version or kind that this crate does not know.
    pub fn read(file: &[u8]) -> Result<Self, FileError> {
        let [.., version, code, tag_low, tag_high] = versioned_header(file)?;
        let kind = Kind::from_code(code).ok_or(FileError::UnknownKind { code })?;
        Ok(Self { version, kind, tag: u16::from_le_bytes([tag_low, tag_high]) })
    }
}

/// The header's bytes, if the magic and the version allow anything else to be read.
fn versioned_header(file: &[u8]) -> Result<[u8; HEADER_LEN], FileError> {
    if file.iter().zip(MAGIC).any(|(&found, expected)| found != expected) {
        return Err(FileError::NotADictionary);
    }
    match (file.get(MAGIC.len()), file.first_chunk()) {
        (Some(0), _) => Err(FileError::NotADictionary),
        (Some(&version), _) if version > FORMAT_VERSION => Err(FileError::NewerVersion { version }),
        (_, Some(header)) if file.len() >= FRAME_LEN => Ok(*header),
        _ => Err(FileError::TooShort { len: file.len() as u64 }),
    }
}

/// Compares the last bytes of `file` with the checksum of all the others.
pub(super) fn verify_checksum(file: &[u8]) -> Result<(), FileError> {
    versioned_header(file)?;
    let (covered, stored) = file.split_last_chunk().expect("the file holds a whole frame");
    let (stored, computed) = (u32::from_le_bytes(*stored), crc32fast::hash(covered));
    if stored == computed { Ok(()) } else { Err(FileError::Checksum { stored, computed }) }
}

/// Rewrites the checksum of `file` to match its other bytes.
///
/// Saving does this by itself. Call it when [`set`](crate::WideMap::set) has changed a file in
/// place, through a mutable slice or mapping.
///
/// ```
/// use succinct_dict::{Map, Stored, update_checksum};
/// let mut file = Map::builder().build([(10, 0), (20, 2)])?.to_bytes();
/// Map::from_bytes(&mut file[..])?.set(10, 1)?;
/// update_checksum(&mut file);
/// assert_eq!(Map::from_bytes(file)?.get(10), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn update_checksum(file: &mut [u8]) {
    if let Some((covered, stored)) = file.split_last_chunk_mut() {
        *stored = crc32fast::hash(covered).to_le_bytes();
    }
}

/// Where the structure lies in `file`, if it is of the `expected` kind.
pub(super) fn body(file: &[u8], expected: Kind) -> Result<Range<usize>, FileError> {
    let found = Header::read(file)?.kind;
    if found != expected {
        return Err(FileError::WrongKind { expected, found });
    }
    Ok(HEADER_LEN..file.len() - CHECKSUM_LEN)
}

/// Writes a whole file, without copying `body`.
pub(super) fn write(mut out: impl Write, kind: Kind, tag: u16, body: &[u8]) -> io::Result<()> {
    let header = [&MAGIC[..], &[FORMAT_VERSION, kind.code()], &tag.to_le_bytes()].concat();
    let mut checksum = crc32fast::Hasher::new();
    for part in [&header, body] {
        checksum.update(part);
        out.write_all(part)?;
    }
    out.write_all(&checksum.finalize().to_le_bytes())?;
    out.flush()
}
