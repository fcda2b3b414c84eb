//! Concatenation: of two strings, and of many with constant-time decoding.

mod chain;
mod pair;
mod table;

use crate::{FracString, StringError};
pub use chain::{Concat, PrefixSums, Repeated};
pub use pair::Pair;
pub use table::ConcatTable;

fn check_count(strings: &[FracString], expected: u64) -> Result<(), StringError> {
    let found = strings.len() as u64;
    (found == expected).then_some(()).ok_or(StringError::WrongCount { expected, found })
}
