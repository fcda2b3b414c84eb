#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod canonical;
mod computed;
mod descent;
mod leaf;
mod node;
mod probes;
mod shape;
mod table;
mod tree;

pub use computed::ComputedNode;
pub use descent::Descent;
pub use node::{Case, EncodeError, Node, Probe, Side};
pub use probes::{Probes, Query, in_sorted_batches};
pub use shape::{Density, ShapeBatch, ShapeDecoder, ShapeNode};
pub use table::{Batch, TableNode};
pub use tree::{Tree, is_strictly_ascending};
