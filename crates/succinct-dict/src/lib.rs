#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[cfg(feature = "serde")]
pub mod as_file;
mod column;
mod dynamic;
mod error;
mod field;
mod file;
mod item;
mod item_len;
mod map;
mod raw;
mod wide_set;

pub use dynamic::{Dynamic, DynamicStats, Frozen};
pub use entropy_seq::{RankIndex, Sequence, SequenceBuilder, SequenceIter, SequenceStats};
pub use error::{FileError, InputError, UpdateError};
pub use field::{Field, Key, Value};
pub use file::{
    FORMAT_VERSION, Header, KeyType, Kind, Stored, ValueType, update_checksum, write_atomically,
};
pub use item::{Item, MAX_ITEM_LEN};
pub use key_forms::{fingerprint, fingerprint_of_width};
pub use map::{
    LabelIter, Labels, Map, MapBuilder, MapIter, MapStats, MapStream, MapValues, ValueCoding,
    WideMap,
};
pub use two_sided_hash::{
    BuildError, Combined, FormatError, Hashed, HashedKeys, LasVegasStats, Layout, Route, Set,
    SetBuilder, SetIter, SetRuns, SetStats, SetStream,
};
pub use wide_set::{
    WideCombined, WideHashed, WideSet, WideSetBuilder, WideSetIter, WideSetStats, WideSetStream,
};

// The examples of the repository's pages run as tests. These paths are symbolic links, which
// `cargo package` replaces by the pages themselves.
#[cfg(doctest)]
#[doc = include_str!("../tests/docs/README.md")]
#[doc = include_str!("../tests/docs/library.md")]
#[doc = include_str!("../tests/docs/spillover.md")]
struct RepositoryPages;
