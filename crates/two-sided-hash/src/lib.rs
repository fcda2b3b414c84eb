#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod blocked;
mod body;
mod builder;
mod embedded;
mod error;
mod exact;
mod hashed;
mod header;
mod iter;
mod keys;
mod las_vegas;
mod layout;
mod numbering;
mod parallel;
mod records;
mod set;
mod span;
mod stats;
mod stream;

#[doc(hidden)]
pub use blocked::Plain;
pub use builder::SetBuilder;
#[doc(hidden)]
pub use embedded::EmbeddedSet;
#[doc(hidden)]
pub use error::require;
pub use error::{BuildError, FormatError};
pub use hashed::Hashed;
pub use iter::SetIter;
pub use las_vegas::{LasVegasStats, Route};
pub use layout::Layout;
#[doc(hidden)]
pub use numbering::HashIntervals;
pub use numbering::HashedKeys;
#[doc(hidden)]
pub use parallel::sort;
#[doc(hidden)]
pub use records::Records;
pub use set::Set;
#[doc(hidden)]
pub use set::{hash, probe};
pub use stats::SetStats;
pub use stream::SetStream;
#[doc(hidden)]
pub use trie_rank::Side;
