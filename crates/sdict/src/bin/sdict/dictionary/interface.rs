//! What every kind of dictionary can be asked.

use std::borrow::Cow;

use anyhow::Result;
use key_forms::Key;
use succinct_dict::FormatError;

use super::facts::{Facts, Kind};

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
