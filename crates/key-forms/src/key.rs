//! A key without its form.

use alloc::vec::Vec;

/// A key, whatever form it was written in.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// A key of at most 128 bits.
    Number(u128),
    /// A wider key, most significant byte first.
    Digest(Vec<u8>),
}
