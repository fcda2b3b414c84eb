#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

// A region, and what is known of one before it is written.
mod cell_plan;
mod clusters;
mod estimate;
mod gap_code;
mod interpolative;
mod region;
mod sample;
mod survey;
mod task;
mod tuning;

// What the forms of a region share, and the forms.
mod directory;
mod encode_parts;
mod form;
mod forms;
mod line;
mod partition;
mod tables;

// A whole set.
mod batch;
mod body;
mod encode;
mod locate;
mod read_runs;
mod reads;
mod top;

pub use body::BlockedSet;
pub use forms::plain::Plain;
pub use tuning::Tuning;
