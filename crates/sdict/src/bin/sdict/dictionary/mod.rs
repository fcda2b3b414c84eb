//! One interface to every kind of dictionary, so that each command is written once.

mod bytes;
mod facts;
mod keyed;
mod sequence;

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Context, Result, bail};
use sdict::key::{HexForm, Key, KeyForm};
use succinct_dict::{FormatError, Header, KeyType, Sequence, Stored, ValueType, WideMap, WideSet};

use crate::info::Facts;
use crate::{console, tag};
use bytes::FileBytes;
pub use facts::{map_facts, sequence_facts, set_facts};
pub use keyed::StoredKey;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Set,
    Map,
    Sequence,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Set => "set",
            Self::Map => "map",
            Self::Sequence => "sequence",
        }
    }
}

/// What a dictionary holds for a key.
pub enum Value<'a> {
    /// Nothing: it is a set.
    None,
    Number(u64),
    Label(&'a str),
    /// Only the library builds such maps.
    Bytes(&'a [u8]),
}

impl Value<'_> {
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::None => "".into(),
            Self::Number(number) => number.to_string().into(),
            Self::Label(label) => (*label).into(),
            Self::Bytes(bytes) => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
        }
    }
}

pub enum Hash {
    Key(u64),
    NonKey(u128),
    /// A digest that is no key. There are too many to number.
    UnnumberedNonKey,
    Outside,
}

/// A set, a map, or a sequence seen as a map from positions to symbols.
pub trait Dictionary {
    fn kind(&self) -> Kind;
    fn get(&self, key: &Key) -> Option<Value<'_>>;
    fn hash(&self, key: &Key) -> Result<Hash>;
    /// In ascending order of keys.
    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_>;
    /// Bits that hold any key, or any symbol of a sequence.
    fn item_bits(&self) -> u32;
    fn facts(&self) -> Facts;
    fn verify(&self) -> Result<(), FormatError>;
}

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
        let form = match (header.kind, tag::decode(header.tag)) {
            (Set(KeyType::Bytes) | Map(KeyType::Bytes, _), KeyForm::Decimal) => {
                KeyForm::Hex(HexForm::of_digest(dictionary.item_bits() as usize / 8))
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
