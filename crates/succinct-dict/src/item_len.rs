//! The one length of a structure's byte-string keys, or of its byte-string values.

use crate::field::{Field, ItemRef};
use crate::{FileError, InputError, MAX_ITEM_LEN};
use spillover::{BitReader, BitVec};

/// The width of the field that holds a byte string's length.
const ITEM_LEN_BITS: u32 = MAX_ITEM_LEN.count_ones();

/// The length of all byte strings of type `T`: the type's, or else that of the `first` one.
pub(crate) fn item_len<T: Field>(first: Option<ItemRef<'_>>) -> Result<usize, InputError> {
    let len =
        T::LEN.unwrap_or(if let Some(ItemRef::Bytes(bytes)) = first { bytes.len() } else { 0 });
    if len <= MAX_ITEM_LEN { Ok(len) } else { Err(InputError::TooLong { len }) }
}

pub(crate) fn write_item_len(len: usize, out: &mut BitVec) {
    out.push(len as u64, ITEM_LEN_BITS);
}

/// Reads the length of byte strings, which `T` must be able to hold.
pub(crate) fn read_item_len<T: Field>(reader: &mut BitReader<'_>) -> Result<usize, FileError> {
    let found = reader.read(ITEM_LEN_BITS) as usize;
    match T::LEN {
        Some(expected) if expected != found => Err(FileError::WrongLength { expected, found }),
        _ => Ok(found),
    }
}
