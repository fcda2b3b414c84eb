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
pub use combine::{Operation, common_form};
pub use encode::{EXPANDED_KEYS, Encoded, Encoder, Options};
pub use error::Error;
pub use facts::{Facts, Field, Kind, array_bytes};
pub use file::{Checksum, DictionaryFile};
pub use interface::{Dictionary, Hash, KeySet, Runs, Value};
pub use interrupt::Interrupt;
pub use labels::{label_table, numbers_of_labels};
pub use stored_key::StoredKey;
pub use universe::Universe;
