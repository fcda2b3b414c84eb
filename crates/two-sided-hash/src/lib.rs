#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

// The choice of layout.
mod body;
mod exact;
mod header;
mod layout;
mod options;
mod stats;

// A set without bytes of its own.
mod batches;
mod embedded;
mod iter;
mod numbering;
mod run_cursor;

// A set with them.
mod builder;
mod combine;
mod many;
mod ranges;
pub mod raw;
mod records;
mod set;
mod stream;

pub use block_pairs::{LasVegasStats, Route};
pub use combine::Combined;
pub use iter::{HashedKeys, SetIter};
pub use layout::Layout;
pub use options::SetBuilder;
pub use ranges::SetRuns;
pub use set::Set;
pub use set_core::{BuildError, FormatError, Hashed};
pub use stats::SetStats;
pub use stream::SetStream;
