//! A dictionary by quotiented hashing, which is a minimal perfect hash of its keys and of its
//! non-keys, with worst-case constant queries.
//!
//! For m keys below V ≤ 2^64, at any density, it takes at most
//!
//! > lg C(V, m) + 4m + 128 bits.
//!
//! This is `lem_large_bad_block` of Huacheng Yu's "Nearly Optimal Static Las Vegas Succinct
//! Dictionary", which builds on a dictionary by Rasmus Pagh.
//!
//! ```
//! use pagh_dict::{PaghDict, Hashed};
//! use spillover::{BitPos, BitVec};
//!
//! let squares: Vec<u64> = (1..1000).map(|root| root * root).collect();
//! let mut out = BitVec::new();
//! PaghDict::encode(&squares, u64::MAX, &mut out)?;
//!
//! let bits = out.as_bits();
//! let dict = PaghDict::open(bits, BitPos(0), u64::MAX, 999);
//! let Some(Hashed::Key(number)) = dict.hash(bits, 144) else { panic!("144 is a square") };
//! assert_eq!(dict.key(bits, number), Some(144));
//! assert!(matches!(dict.hash(bits, 145), Some(Hashed::NonKey(_))));
//! assert_eq!(dict.rank(bits, 144), 11);
//! # Ok::<(), pagh_dict::EncodeError>(())
//! ```
//!
//! # How it works
//!
//! *Quotienting* splits a key, by a bijection, into a hash value and a quotient. The hash value says
//! where the key is stored, so only the quotient is. That happens at two levels.
//!
//! 1. A key's top bits pick a *cell*. The average cell has 64 to 128 keys, but any cell may have all.
//! 2. A seeded permutation of the cell scatters its keys. The top bits of the result pick a *bucket*,
//!    of which there are one or two for each key, and the other bits are the quotient.
//!
//! A cell stores its quotients in bucket order, and the buckets' sizes in unary, with a count of keys
//! before each *group* of 64 buckets. The seed is chosen so that no group has over 256 keys. A query
//! thus reads two directory entries, one count, at most seven words of unary and ten quotients.
//!
//! The search tells how many keys precede the query in the permuted order. For a key that is its
//! number. For a non-key, the permuted query minus that count is its number. The paper's proof has
//! three levels of hashing and a separate map for the non-keys; bounded groups replace both.
//!
//! **Order.** Cells are in order, so `rank` and `select` decode one cell. A cell of c > 256 keys has
//! quotients that are lg(c / 128) bits shorter than average, and spends that on an index of which
//! slots hold each *band* of 256 consecutive keys. Ordered queries then decode a band or two.
//!
//! **The seed search ends.** It tries at most 32 seeds, derived from the keys. If the permutations act
//! as random ones, a seed overloads a given group with probability below 10^-20. Should every seed
//! fail, encoding is an error.
//!
//! Damaged bits give wrong answers, but never a panic, a long scan or a key number of m or more.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod cell;
mod dict;
mod error;
mod ordered;
mod permutation;
mod search;
mod seed;
mod table;

pub use dict::{Hashed, PaghDict};
pub use error::EncodeError;
pub use fusion_rank::KeyError;
pub use ordered::Iter;
