//! What every kind of dictionary can be asked.

use std::any::Any;
use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use key_forms::Key;
use succinct_dict::{FormatError, Labels, Set};

use crate::bytes::FileBytes;
use crate::column::Column;
use crate::facts::{Facts, Kind};
use crate::universe::Universe;

/// What a dictionary holds for a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Nothing: it is a set.
    None,
    /// A number, or a symbol.
    Number(u64),
    /// A label.
    Label(&'a str),
    /// A byte string, in a map that `succinct-dict` built.
    Bytes(&'a [u8]),
}

impl Value<'_> {
    /// The value as it is printed: bytes in hexadecimal, and nothing for a set.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::None => "".into(),
            Self::Number(number) => number.to_string().into(),
            Self::Label(label) => (*label).into(),
            Self::Bytes(bytes) => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
        }
    }
}

/// What the two-sided hash says of a query, for keys of any type. That hash numbers the keys from 0
/// without gaps, and likewise the rest of the universe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnyHashed {
    /// It is the key with this number.
    Key(u64),
    /// It is the non-key with this number.
    NonKey(u128),
    /// A digest that is no key. There are too many to number.
    UnnumberedNonKey,
    /// It is outside the universe.
    Outside,
}

/// Runs of numbers, each as its first and its last.
pub type Runs<'a> = Box<dyn Iterator<Item = (u128, u128)> + 'a>;

/// Keeps other crates from implementing the traits here, so that these can gain methods.
pub trait Sealed {}

/// A set, a map, or a sequence seen as a map from positions to symbols.
///
/// It cannot be implemented outside this crate.
pub trait Dictionary: Any + Send + Sync + Sealed {
    /// What it is.
    fn kind(&self) -> Kind;
    /// The number of keys or symbols.
    fn len(&self) -> u64;
    /// Whether there are none.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
    /// The keys, unless this is a sequence.
    fn keys(&self) -> Option<&dyn KeySet>;
    /// What the values of a map stand for.
    fn labels(&self) -> Option<Labels<'_>> {
        None
    }
    /// The universe of the keys as they are stored, or of the positions in a sequence.
    fn universe(&self) -> Universe;
    /// What it holds for `key`, if that is present.
    fn get(&self, key: &Key) -> Option<Value<'_>>;
    /// The same for each of `queries`, but with the number of each label in its place.
    fn get_many(&self, queries: Column<'_>) -> Vec<Option<Value<'_>>>;
    /// Each key with what it holds, in ascending order.
    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_>;
    /// The keys in ascending order, as far as they have at most 128 bits; or a sequence's symbols.
    fn numbers(&self) -> Runs<'_>;
    /// Whether a key or a symbol is `least` or more. It takes one query.
    fn has_number_from(&self, least: u128) -> bool;
    /// Bits that hold any key, or any symbol of a sequence.
    fn item_bits(&self) -> u32;
    /// Its size and its make.
    fn facts(&self) -> Facts;
    /// Checks the whole structure.
    ///
    /// # Errors
    /// If it contradicts itself.
    fn verify(&self) -> Result<(), FormatError>;
    /// Writes the file, with `tag` in its header.
    ///
    /// # Errors
    /// Those of `out`.
    fn write_tagged(&self, out: &mut dyn Write, tag: u16) -> io::Result<()>;
}

/// The keys of a set or a map. A query outside the universe is absent.
///
/// It cannot be implemented outside this crate.
pub trait KeySet: Send + Sync + Sealed {
    /// The set itself, if its keys are stored as `u64`.
    fn as_u64_set(&self) -> Option<&Set<FileBytes>>;
    /// Whether `key` is one of them.
    fn contains(&self, key: &Key) -> bool;
    /// The two-sided hash.
    fn hash(&self, key: &Key) -> AnyHashed;
    /// Whether each of `queries` is a key.
    fn contains_many(&self, queries: Column<'_>) -> Vec<bool>;
    /// The hash of each of `queries`.
    fn hash_many(&self, queries: Column<'_>) -> Vec<AnyHashed>;
    /// The number of keys strictly below each of `queries`.
    fn rank_many(&self, queries: Column<'_>) -> Vec<u64>;
    /// The key of each of `ranks`, if all have one.
    fn select_many(&self, ranks: &[u64]) -> Option<Vec<Key>>;
    /// The keys of those `ranks` that have one.
    fn select_range(&self, ranks: Range<u64>) -> Vec<Key>;
}
