#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod batch;
mod builder;
mod decode;
mod embedded;
mod get;
mod iter;
mod node;
mod rank;
pub mod raw;
mod sequence;
mod stats;
mod table;
mod verify;

pub use builder::SequenceBuilder;
pub use iter::SequenceIter;
pub use sequence::Sequence;
pub use stats::SequenceStats;
pub use two_sided_hash::{BuildError, FormatError, Layout};
