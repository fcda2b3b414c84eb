#![doc = include_str!("../README.md")]
#![no_std]
#![deny(unsafe_code)]

#[cfg(all(target_arch = "x86", not(target_feature = "sse2")))]
compile_error!(
    "binom-approx needs SSE2 on x86: the x87 unit does not round as IEEE 754 doubles do"
);

mod bell;
mod binomial;
pub mod coarse;
mod elementary;
mod even;
mod hypergeometric;
mod margins;
mod normal;
mod search;
mod slots;
mod terms;
mod two;

pub use binomial::{lg_binomial, lg_multinomial};
pub use elementary::{exp2, lg};
pub use even::EvenSplit;
pub use hypergeometric::Hypergeometric;
pub use search::partition_point;
pub use slots::Slots;

/// The bytes of the constant tables, which a process holds once.
pub const TABLE_BYTES: usize = coarse::TABLE_BYTES + normal::TABLE_BYTES;
