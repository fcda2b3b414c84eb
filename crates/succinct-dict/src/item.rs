//! A key or a value, whatever its type.

use std::fmt;

/// The most bytes in a byte-string key or value.
pub const MAX_ITEM_LEN: usize = u16::MAX as usize;

/// A key or a value of any type, as an error reports it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Item {
    /// An integer, displayed in decimal.
    Number(u128),
    /// A byte string, displayed as `0x` and hexadecimal digits.
    Bytes(Vec<u8>),
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Bytes(bytes) => {
                f.write_str("0x")?;
                bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
            }
        }
    }
}
