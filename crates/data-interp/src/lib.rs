#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod interpretation;
mod leaf;
mod oracle;
mod reader;
mod split;
mod subsets;

pub use interpretation::{InterpretError, Interpretation};
pub use oracle::{Rank, RankOracle, Span};
pub use reader::InterpretedString;
