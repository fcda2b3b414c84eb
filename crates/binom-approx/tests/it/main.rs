//! The stated errors, checked against big integers, and the bits that must never change.

mod binomial;
mod golden;
mod hypergeometric;
mod truth;
