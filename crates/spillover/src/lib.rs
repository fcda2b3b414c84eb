//! Bit strings of fractional length.

#![no_std]

extern crate alloc;

mod array;
mod bit_vec;
mod bits;
pub mod cpu;
mod join;
mod kappa;
mod length;
mod link;
mod real_bits;

pub use array::{ArrayError, ArrayIter, BaseArray, Precision};
pub use bit_vec::BitVec;
pub use bits::{BitPos, BitReader, Bits, bit_width, low_mask};
pub use join::{Join, NarrowRadix, Radix, WideRadix};
pub use kappa::Kappa;
pub use length::{Length, Spill, View};
pub use real_bits::RealBits;
