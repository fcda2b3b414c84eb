//! Double-ended strings, and the two operations that take a string apart.

mod divide;
mod extract;
mod string;

pub use divide::{Division, Rejoined};
pub use extract::{Extraction, ExtractionTable, Restored};
pub use string::{DoubleEnded, DoubleLength, DoubleView, PackedString};
