//! One interface to every kind of dictionary, so that each command is written once.

mod bytes;
mod facts;
mod file;
mod interface;
mod keyed;
mod sequence;

pub use bytes::FileBytes;
pub use facts::{Facts, Field, Kind, array_bytes, map_facts, sequence_facts, set_facts};
pub use file::{Checksum, DictionaryFile};
pub use interface::{Dictionary, Hash, Value};
pub use keyed::StoredKey;
