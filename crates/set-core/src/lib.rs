#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod body;
mod error;
mod hashed;
mod job;
mod keys;
pub mod parallel;
pub mod refuse;
mod run;
mod span;
mod store;
mod tables;

pub use body::{Encodings, SetBody, neighbour_by_rank};
pub use error::{BuildError, FormatError, require};
pub use hashed::{Hashed, hash_by_rank};
pub use job::Job;
pub use keys::{Keys, LOAD_KEYS, SpooledKeys};
pub use run::Run;
pub use span::KeySpan;
pub use store::KeyStore;
pub use tables::SharedTables;
pub use trie_rank::{Probe, Side};
