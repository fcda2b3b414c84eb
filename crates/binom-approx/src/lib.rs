//! Logarithms of binomial coefficients, with the same bits on every platform.

#![no_std]
#![forbid(unsafe_code)]

mod binomial;
mod elementary;

pub use binomial::{lg_binomial, lg_multinomial};
pub use elementary::{exp2, lg};
