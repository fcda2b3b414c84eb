//! What a file holds, and the byte that says so.

use std::fmt;

/// The structure in a file, and so the type that opens it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A [`WideSet`](crate::WideSet). With `u64` keys it is also a [`Set`](crate::Set).
    Set(KeyType),
    /// A [`WideMap`](crate::WideMap). With `u64` keys and values that is a [`Map`](crate::Map).
    Map(KeyType, ValueType),
    /// A [`Sequence`](crate::Sequence).
    Sequence,
}

/// The type of a file's keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KeyType {
    /// `u64`.
    U64,
    /// `u128`.
    U128,
    /// Byte strings of one length: `[u8; N]` or `Vec<u8>`.
    Bytes,
}

/// The type of a map's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueType {
    /// `u64`, with or without labels.
    U64,
    /// Byte strings of one length: `[u8; N]` or `Vec<u8>`.
    Bytes,
}

impl Kind {
    /// Each kind with its byte in a file. The high digit is the structure and the low one the key.
    const CODES: [(u8, Self); 10] = [
        (0x10, Self::Set(KeyType::U64)),
        (0x11, Self::Set(KeyType::U128)),
        (0x12, Self::Set(KeyType::Bytes)),
        (0x20, Self::Map(KeyType::U64, ValueType::U64)),
        (0x21, Self::Map(KeyType::U128, ValueType::U64)),
        (0x22, Self::Map(KeyType::Bytes, ValueType::U64)),
        (0x30, Self::Map(KeyType::U64, ValueType::Bytes)),
        (0x31, Self::Map(KeyType::U128, ValueType::Bytes)),
        (0x32, Self::Map(KeyType::Bytes, ValueType::Bytes)),
        (0x40, Self::Sequence),
    ];

    pub(super) fn code(self) -> u8 {
        Self::CODES.iter().find(|(_, kind)| *kind == self).expect("every kind has a code").0
    }

    pub(super) fn from_code(code: u8) -> Option<Self> {
        Self::CODES.iter().find(|entry| entry.0 == code).map(|entry| entry.1)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set(key) => write!(f, "set of {key} keys"),
            Self::Map(key, value) => write!(f, "map from {key} keys to {value} values"),
            Self::Sequence => f.write_str("sequence"),
        }
    }
}

impl fmt::Display for KeyType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::U64 => "u64",
            Self::U128 => "u128",
            Self::Bytes => "byte-string",
        })
    }
}

impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::U64 => "u64",
            Self::Bytes => "byte-string",
        })
    }
}
