//! Bit strings of fractional length.

#![no_std]

extern crate alloc;

mod bit_vec;
mod bits;
pub mod cpu;
mod join;
mod length;

pub use bit_vec::BitVec;
pub use bits::{BitPos, BitReader, Bits, bit_width, low_mask};
pub use join::{Join, NarrowRadix, Radix};
pub use length::{Length, Spill, View};
