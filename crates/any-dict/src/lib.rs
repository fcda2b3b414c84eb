#![doc = include_str!("../README.md")]

mod bytes;
mod collect;
mod column;
mod combine;
mod encode;
mod error;
mod facts;
mod file;
mod interface;
mod interrupt;
mod key_set;
mod keyed;
mod labels;
mod sequence;
mod stored_key;
mod universe;

pub use bytes::FileBytes;
pub use column::{Column, Item, Items};
pub use combine::Operation;
pub use encode::{Encoded, Encoder, MAX_EXPANDED_KEYS, Options};
pub use error::Error;
pub use facts::{Facts, Field, Kind};
pub use file::{Checksum, DictionaryFile};
pub use interface::{AnyHashed, Dictionary, KeySet, Runs, Value};
pub use interrupt::Interrupt;
pub use labels::{label_table, numbers_of_labels};
pub use stored_key::StoredKey;
pub use universe::{ParseUniverseError, Universe};
