//! A succinct fusion tree: a sorted list of keys with `predecessor`, `rank` and `select`.
//!
//! For m keys below V ≤ 2^64 it takes at most
//!
//! > lg C(V, m) + m·(3 + lg m / 13) + 128 bits.
//!
//! This is `lem_large_redundancy` of Huacheng Yu's "Nearly Optimal Static Las Vegas Succinct
//! Dictionary". There m is at most κ^c, so that the second term is O(m lg κ) and the tree has
//! constant height.
//!
//! ```
//! use fusion_rank::FusionRank;
//! use spillover::{BitPos, BitVec};
//!
//! let squares: Vec<u64> = (1..1000).map(|root| root * root).collect();
//! let mut out = BitVec::new();
//! FusionRank::encode(&squares, 999_999, &mut out)?;
//!
//! let bits = out.as_bits();
//! let list = FusionRank::open(BitPos(0), 999_999, 999);
//! assert_eq!(list.predecessor(bits, 150), Some((11, 144)));
//! assert_eq!(list.rank(bits, 144), 11);
//! assert_eq!(list.select(bits, 11), Some(144));
//! # Ok::<(), fusion_rank::KeyError>(())
//! ```
//!
//! # How it works
//!
//! Every 26th key is a *sample*, stored in full. A tree of fusion nodes (Fredman and Willard) finds
//! the two samples around a query. A node has seven samples. At most six bit positions tell them
//! apart, and a key cut down to those positions is its *sketch*. All seven sketches fit in a word,
//! where one subtraction compares them with the sketch of the query.
//!
//! The keys between two samples form a *chunk*, stored relative to the lower sample in a width that
//! follows from the gap. A list of up to 25 keys is one chunk and nothing else. Up to 207 keys, a
//! query visits one node, and each further node multiplies that by eight.
//!
//! Two things differ from the paper's proof. A chunk keeps the top bits of its keys in unary, in
//! one word, which saves about three bits a key and the scan. Word instructions replace the tables.
//!
//! Damaged bits give wrong answers, but never a panic or an index beyond the list.

#![no_std]
#![forbid(unsafe_code)]

mod chunk;
mod error;
mod fields;
mod list;
mod node;
mod tree;

pub use error::KeyError;
pub use list::FusionRank;
