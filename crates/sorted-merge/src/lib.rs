#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod combination;
mod cursor;
mod pairs;
mod step;

pub use combination::{Combination, Operation};
pub use cursor::{Cursor, Searchable};
pub use pairs::Pairs;
pub use step::{Met, step};
