//! What every kind of dictionary can be asked.

use std::any::Any;
use std::borrow::Cow;

use anyhow::Result;
use key_forms::Key;
use succinct_dict::FormatError;

use super::facts::{Facts, Kind};
use crate::universe::Universe;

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

/// Runs of numbers, each as its first and its last.
pub type Numbers<'a> = Box<dyn Iterator<Item = (u128, u128)> + 'a>;

/// A set, a map, or a sequence seen as a map from positions to symbols.
pub trait Dictionary: Any {
    fn kind(&self) -> Kind;
    fn len(&self) -> u64;
    /// That of the keys, or of the positions in a sequence.
    fn universe(&self) -> Universe;
    fn get(&self, key: &Key) -> Option<Value<'_>>;
    fn hash(&self, key: &Key) -> Result<Hash>;
    /// In ascending order of keys.
    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_>;
    /// The keys in ascending order, as far as they have at most 128 bits; or a sequence's symbols.
    fn numbers(&self) -> Numbers<'_>;
    /// Whether a key or a symbol is `least` or more. It takes one query.
    fn has_number_from(&self, least: u128) -> bool;
    /// Bits that hold any key, or any symbol of a sequence.
    fn item_bits(&self) -> u32;
    fn facts(&self) -> Facts;
    fn verify(&self) -> Result<(), FormatError>;
}
