//! Shape nodes: a few keys that are read by the shape of their trie (`lem_small_set`).
//!
//! The *shape* of up to seven keys says how many of them share each prefix. Given the shape, each
//! key's other bits lie at a known place, and every shape saves a whole number of bits. So the
//! shapes form a prefix code, and one table lookup fuses the whole trie into the string, where a
//! [`Tree`](crate::Tree) would take a step for each level. A node with more keys first splits in
//! two, by another lookup.

mod batch;
mod decoder;
mod descend;
mod encode;
mod encode_dense;
mod leaf;
mod node;
mod queries;
mod tables;

pub use batch::ShapeBatch;
pub use decoder::ShapeDecoder;
pub use node::{Density, ShapeNode};
