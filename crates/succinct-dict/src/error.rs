//! What can go wrong in building, updating and opening.

use crate::{BuildError, FORMAT_VERSION, FormatError, Item, KeyType, Kind, MAX_ITEM_LEN};
use std::io;

/// Why a map or a [`WideSet`](crate::WideSet) could not be built, or a
/// [`Dynamic`](crate::Dynamic) changed. Positions count the input, or the insertions, from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// A key is not below the universe.
    #[error("key {key} at position {position} is not below the universe {universe}")]
    #[non_exhaustive]
    KeyOutsideUniverse {
        /// Where the key stands in the input.
        position: u64,
        /// The key.
        key: Item,
        /// The universe.
        universe: u128,
    },
    /// The keys of a stream are not sorted.
    #[error("key {key} at position {position} follows the larger key {previous}")]
    #[non_exhaustive]
    Unsorted {
        /// Where the key stands in the input.
        position: u64,
        /// The key.
        key: Item,
        /// The key before it.
        previous: Item,
    },
    /// A byte-string key or value is not as long as the others.
    #[error("{item} at position {position} is not {expected} bytes long like the others")]
    #[non_exhaustive]
    WrongLength {
        /// Where it stands in the input.
        position: u64,
        /// The key or the value.
        item: Item,
        /// The length of the others.
        expected: usize,
    },
    /// Byte-string keys or values are longer than [`MAX_ITEM_LEN`].
    #[error("keys and values may have {MAX_ITEM_LEN} bytes, but these have {len}")]
    #[non_exhaustive]
    TooLong {
        /// Their length.
        len: usize,
    },
    /// A value is not below the value range, which with labels is their number.
    #[error(
        "value {value} of key {key} at position {position} is not below the value range {value_range}"
    )]
    #[non_exhaustive]
    ValueOutOfRange {
        /// Where the pair stands in the input.
        position: u64,
        /// The key.
        key: Item,
        /// The value.
        value: u64,
        /// The bound that values must be below.
        value_range: u128,
    },
    /// One key has two values.
    #[error(
        "key {key} has the value {first_value} at position {first_position} and {value} at position {position}"
    )]
    #[non_exhaustive]
    ConflictingValues {
        /// The key.
        key: Item,
        /// Where the key first stands in the input.
        first_position: u64,
        /// Its value there.
        first_value: Item,
        /// Where it stands with another value.
        position: u64,
        /// That value.
        value: Item,
    },
    /// The universe does not suit the type of key: it is too large for the integer, or it is not
    /// all byte strings of the keys' length.
    #[error("{key_type} keys cannot have a universe of {universe}")]
    #[non_exhaustive]
    ImpossibleUniverse {
        /// The type of key.
        key_type: KeyType,
        /// The universe that was asked for, in decimal or as a power of two.
        universe: String,
    },
    /// The value range is larger than 2^64.
    #[error("the value range {value_range} is larger than 2^64")]
    #[non_exhaustive]
    ValueRangeTooLarge {
        /// The range that was asked for.
        value_range: u128,
    },
    /// [`ValueCoding::Sequence`](crate::ValueCoding::Sequence) was asked for, but a value has more
    /// than 32 bits.
    #[error("value {value} is too large for a sequence, whose symbols have 32 bits")]
    #[non_exhaustive]
    ValueTooLargeForSequence {
        /// The largest value.
        value: u64,
    },
    /// Of two maps that were to be [merged](crate::WideMap::merge), only one has labels.
    #[error("only one of the maps has labels, so their values do not mean the same")]
    MixedLabels,
    /// A set inside the structure could not be built, as when an option is out of range.
    #[error(transparent)]
    Set(#[from] BuildError),
}

/// Why [`set`](crate::WideMap::set) left a map as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UpdateError {
    /// The key is not in the map, whose keys are fixed.
    #[error("key {key} is not in the map")]
    #[non_exhaustive]
    AbsentKey {
        /// The key.
        key: Item,
    },
    /// The value is not below the map's value range.
    #[error("value {value} is not below the value range {value_range}")]
    #[non_exhaustive]
    ValueOutOfRange {
        /// The value.
        value: u64,
        /// The bound that values must be below.
        value_range: u128,
    },
    /// A byte-string value is not as long as the others.
    #[error("the value has {len} bytes, but those of the map have {expected}")]
    #[non_exhaustive]
    WrongLength {
        /// The length of the value.
        len: usize,
        /// The length of the map's values.
        expected: usize,
    },
    /// The values are stored as a sequence, which cannot change. See
    /// [`to_updatable`](crate::WideMap::to_updatable).
    #[error(
        "the values are compressed: call `to_updatable` for a copy of the map that can change them"
    )]
    Compressed,
}

/// Why a file could not be opened.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The bytes do not begin as a dictionary does.
    #[error("not a succinct-dict file")]
    NotADictionary,
    /// There are fewer bytes than any dictionary has.
    #[error("the file is cut short: it has only {len} bytes")]
    #[non_exhaustive]
    TooShort {
        /// The number of bytes.
        len: u64,
    },
    /// The file is of a later version of the format.
    #[error(
        "the file has the newer format version {version}, and this release reads up to version {FORMAT_VERSION}"
    )]
    #[non_exhaustive]
    NewerVersion {
        /// The file's version.
        version: u8,
    },
    /// The checksum does not match.
    #[error("the file is damaged or cut short: its checksum is {computed:08x}, not {stored:08x}")]
    #[non_exhaustive]
    Checksum {
        /// The checksum in the file.
        stored: u32,
        /// The checksum of its bytes.
        computed: u32,
    },
    /// The file holds a kind of structure that this release does not know.
    #[error("the file holds an unknown kind of structure, {code:#04x}")]
    #[non_exhaustive]
    UnknownKind {
        /// The byte that names the kind.
        code: u8,
    },
    /// The file holds another structure than the type that was to open it.
    #[error("the file holds a {found}, not a {expected}")]
    #[non_exhaustive]
    WrongKind {
        /// What the type holds.
        expected: Kind,
        /// What the file holds.
        found: Kind,
    },
    /// The file's keys or values are not as long as the array type that was to open it.
    #[error("the file's byte strings are {found} bytes long, not {expected}")]
    #[non_exhaustive]
    WrongLength {
        /// The length of the array type.
        expected: usize,
        /// The length in the file.
        found: usize,
    },
    /// The structure contradicts itself.
    #[error("the file is damaged: {0}")]
    Damaged(FormatError),
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Written out, since `#[from]` would make reports show the cause twice.
impl From<FormatError> for FileError {
    fn from(cause: FormatError) -> Self {
        Self::Damaged(cause)
    }
}
