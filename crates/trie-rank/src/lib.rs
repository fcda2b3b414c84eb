#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod computed;
mod descent;
mod leaf;
mod node;
mod table;
mod tree;

pub use computed::ComputedNode;
pub use node::{Case, EncodeError, Node, Probe, Side};
pub use table::TableNode;
pub use tree::Tree;

// These serve the other crates of this workspace, and may change in any release.
#[doc(hidden)]
pub use {descent::Descent, table::Batch, tree::is_strictly_ascending};
