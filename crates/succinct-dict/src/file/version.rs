//! The version of the file format.

/// The version of the file format that this crate writes, and the newest that it reads.
pub const FORMAT_VERSION: u8 = 2;
