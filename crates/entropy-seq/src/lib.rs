#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod branching;
mod builder;
mod classes;
mod column;
mod decode;
mod embedded;
mod flat;
mod form;
mod get;
mod iter;
mod node;
mod path;
pub mod raw;
mod sequence;
mod stats;
mod symbols;
mod tree;

pub use builder::{RankIndex, SequenceBuilder};
pub use iter::SequenceIter;
pub use sequence::Sequence;
pub use stats::SequenceStats;
pub use two_sided_hash::{BuildError, FormatError, Layout};
