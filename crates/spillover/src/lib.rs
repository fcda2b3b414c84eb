//! Bit strings of fractional length, and the operations that build succinct structures from them.
//!
//! A string is m whole bits and one number below R, its *spill*. Its length is m + lg R. Keeping R
//! near 2^κ, for a [fineness](Kappa) κ of your choice, lets strings be combined at a loss of about
//! 2^−κ bits each, where rounding to whole bits would lose up to one. Only the outermost string is
//! ever rounded. Decoding returns a [`View`]: a spill and a position in the same bits.
//!
//! The statements are from Huacheng Yu, "Nearly Optimal Static Las Vegas Succinct Dictionary".
//!
//! | type | what it does | bits | statement |
//! |---|---|---|---|
//! | [`FracString`] | owns a string | m + lg R | `def_frac_space` |
//! | [`Pair`] | concatenates two | s₁ + s₂ + 2^(2−κ) | `prop_concat_two` |
//! | [`ConcatTable`] | concatenates B, from a table | Σ sᵢ + (B − 1) 2^(4−κ) | `prop_concat` |
//! | [`Concat`] | the same, from approximate sums | Σ sᵢ + (B − 1) 2^(4−κ) | `prop_concat_approx` |
//! | [`FusionTable`] | stores which of C lengths a string has | lg Σ 2^sᵢ + C 2^(2−κ) | `prop_fuse` |
//! | [`Fusion`] | the same, from approximate sums | lg Σ 2^sᵢ + C 2^(4−κ) | `prop_fuse_approx` |
//! | [`Division`] | cuts a [double-ended](DoubleEnded) string in two | s + 2^(2−κ) | `prop_divide` |
//! | [`ExtractionTable`] | takes one of C cases out of one | s + C 2^(2−κ) | `prop_sep` |
//! | [`BaseArray`] | stores n values below σ | n lg σ + 3 | `lem_change_base` |
//!
//! [`Join`] is the step under concatenation and fusion. Use it directly to encode a tree in place,
//! with no copies. [`BitVec`] writes bits and [`Bits`] reads them. No read panics on damaged bits.
//! [`cpu`] lets the queries of such a structure use the processor's newer instructions.
//!
//! # Example
//!
//! Three numbers below 5 fit in 7 bits, not 9, and each is read without the others:
//!
//! ```
//! use spillover::{BitVec, ConcatTable, FracString, Kappa, View};
//!
//! let kappa = Kappa::new(16).unwrap();
//! let digit = kappa.length_for(5);
//! let table = ConcatTable::new([digit; 3], kappa)?;
//! let strings = [4, 0, 3].map(|value| FracString::from_number(value, 5, kappa).unwrap());
//!
//! let mut out = BitVec::new();
//! let at = table.encode(&strings)?.write(&mut out);
//! assert_eq!(out.len(), 7);
//!
//! let bits = out.as_bits();
//! let whole = View::open(bits, at, table.length());
//! assert_eq!(table.decode(bits, whole, 2).unwrap().number(bits, digit), 3);
//! # Ok::<(), spillover::StringError>(())
//! ```

#![no_std]
#![warn(clippy::missing_errors_doc)]

extern crate alloc;

mod array;
mod bit_vec;
mod bits;
mod concat;
pub mod cpu;
mod double;
mod fuse;
mod inverse;
mod join;
mod kappa;
mod length;
mod link;
mod real_bits;
mod string;

pub use array::{ArrayError, ArrayIter, BaseArray, Precision};
pub use bit_vec::BitVec;
pub use bits::{BitPos, BitReader, Bits, bit_width, low_mask};
pub use concat::{Concat, ConcatTable, Pair, PrefixSums, Repeated};
pub use double::{Division, DoubleEnded, DoubleLength, DoubleView, PackedString};
pub use double::{Extraction, ExtractionTable, Rejoined, Restored};
pub use fuse::{CaseSums, Fusion, FusionTable};
pub use inverse::wrapping_inverse;
pub use join::{Join, NarrowRadix, Radix, WideRadix};
pub use kappa::Kappa;
pub use length::{Length, Spill, View};
pub use real_bits::RealBits;
pub use string::{FracString, StringError};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
