//! Arrays in any base (`lem_change_base`).

mod base_array;
mod chain;
mod digits;
mod error;
mod fields;
mod iter;
mod packed;

pub use base_array::{BaseArray, Precision};
pub use error::ArrayError;
pub use iter::ArrayIter;
