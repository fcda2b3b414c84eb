//! Opening a file of any kind.

use std::fmt;
use std::io::{self, Write};

use key_forms::KeyForm;
use succinct_dict::{FileError, Header, KeyType, Sequence, Stored, ValueType, WideMap, WideSet};

use crate::bytes::FileBytes;
use crate::interface::Dictionary;

/// Whether opening reads the whole file once, to find damage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checksum {
    /// It does.
    Verify,
    /// It takes constant time, and damage may give wrong answers.
    Skip,
}

/// A dictionary with the form of its keys: all that a file holds.
#[non_exhaustive]
pub struct DictionaryFile {
    /// The dictionary.
    pub dictionary: Box<dyn Dictionary>,
    /// How its keys are written.
    pub form: KeyForm,
}

impl DictionaryFile {
    /// Opens a file in place.
    ///
    /// # Errors
    /// If it is no dictionary, is damaged, or is of a newer version.
    pub fn from_bytes(bytes: FileBytes, checksum: Checksum) -> Result<Self, FileError> {
        use succinct_dict::Kind::{Map, Set};
        let header = Header::read(bytes.as_ref())?;
        let open = match header.kind {
            Set(KeyType::U64) => open_as::<WideSet<u64, _>>,
            Set(KeyType::U128) => open_as::<WideSet<u128, _>>,
            Set(KeyType::Bytes) => open_as::<WideSet<Vec<u8>, _>>,
            Map(KeyType::U64, ValueType::U64) => open_as::<WideMap<u64, u64, _>>,
            Map(KeyType::U128, ValueType::U64) => open_as::<WideMap<u128, u64, _>>,
            Map(KeyType::Bytes, ValueType::U64) => open_as::<WideMap<Vec<u8>, u64, _>>,
            Map(KeyType::U64, ValueType::Bytes) => open_as::<WideMap<u64, Vec<u8>, _>>,
            Map(KeyType::U128, ValueType::Bytes) => open_as::<WideMap<u128, Vec<u8>, _>>,
            Map(KeyType::Bytes, ValueType::Bytes) => open_as::<WideMap<Vec<u8>, Vec<u8>, _>>,
            succinct_dict::Kind::Sequence => open_as::<Sequence<_>>,
            _ => return Err(io::Error::other(format!("cannot read a {}", header.kind)).into()),
        };
        let dictionary = open(bytes, checksum)?;
        let form = match (header.kind, KeyForm::from_tag(header.tag)) {
            (Set(KeyType::Bytes) | Map(KeyType::Bytes, _), form) => {
                form.for_byte_strings(dictionary.item_bits() as usize / 8)
            }
            (Set(_) | Map(..), form) => form,
            _ => KeyForm::Decimal,
        };
        Ok(Self { dictionary, form })
    }

    /// Writes the file, with the tag of its form.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        self.dictionary.write_tagged(&mut out, self.form.tag())
    }
}

impl fmt::Debug for DictionaryFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("DictionaryFile");
        fields.field("kind", &self.dictionary.kind()).field("form", &self.form).finish()
    }
}

fn open_as<D>(bytes: FileBytes, checksum: Checksum) -> Result<Box<dyn Dictionary>, FileError>
where
    D: Dictionary + Stored<Bytes = FileBytes> + 'static,
{
    Ok(Box::new(match checksum {
        Checksum::Verify => D::from_bytes(bytes)?,
        Checksum::Skip => D::from_bytes_unverified(bytes)?,
    }))
}
