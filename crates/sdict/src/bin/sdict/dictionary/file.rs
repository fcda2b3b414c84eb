//! Opening a file of any kind.

use std::path::Path;

use anyhow::{Context, Result, bail};
use key_forms::KeyForm;
use succinct_dict::{Header, KeyType, Sequence, Stored, ValueType, WideMap, WideSet};

use super::bytes::FileBytes;
use super::interface::Dictionary;
use crate::console;

#[derive(Clone, Copy)]
pub enum Checksum {
    Verify,
    Skip,
}

pub struct DictionaryFile {
    pub dictionary: Box<dyn Dictionary>,
    /// How its keys are written.
    pub form: KeyForm,
}

impl DictionaryFile {
    pub fn open(path: &Path, checksum: Checksum) -> Result<Self> {
        let attempt = || Self::from_bytes(FileBytes::open(path)?, checksum);
        attempt().with_context(|| console::name(path))
    }

    fn from_bytes(bytes: FileBytes, checksum: Checksum) -> Result<Self> {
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
            other => bail!("this sdict cannot read a {other}"),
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
}

fn open_as<D>(bytes: FileBytes, checksum: Checksum) -> Result<Box<dyn Dictionary>>
where
    D: Dictionary + Stored<Bytes = FileBytes> + 'static,
{
    Ok(Box::new(match checksum {
        Checksum::Verify => D::from_bytes(bytes)?,
        Checksum::Skip => D::from_bytes_unverified(bytes)?,
    }))
}
