//! Keys in hexadecimal digits: numbers, digests and UUIDs.

use core::fmt;

use crate::error::KeyError;
use crate::key::Key;
use crate::spelling::{hex_value, is_hex, strip_hex_prefix};

/// The most hexadecimal digits that make a [`Key::Number`].
pub const NUMBER_HEX_DIGITS: usize = 32;

/// The details of hexadecimal keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct HexForm {
    /// Keys are padded with zeros to this many digits.
    pub digits: u8,
    /// Whether every key has exactly that many.
    pub fixed: bool,
    /// Whether letters are printed as capitals.
    pub upper_case: bool,
    /// Whether keys are printed after `0x`.
    pub prefixed: bool,
}

impl HexForm {
    /// The most digits in a key: those of SHA-512.
    pub const MAX_DIGITS: usize = 128;

    /// The form of digests of `bytes` bytes, in lower case. Longer ones than
    /// [`MAX_DIGITS`](Self::MAX_DIGITS) allows can be printed, but not read.
    pub fn of_digest(bytes: usize) -> Self {
        let digits = u8::try_from(bytes.saturating_mul(2)).unwrap_or(u8::MAX);
        Self { digits, fixed: true, upper_case: false, prefixed: false }
    }

    pub(crate) fn parse(self, text: &str) -> Result<Key, KeyError> {
        let digits = strip_hex_prefix(text).unwrap_or(text);
        let (len, expected) = (digits.len(), usize::from(self.digits));
        if !is_hex(digits) {
            return Err(KeyError::NotOfForm("hexadecimal"));
        }
        if len > Self::MAX_DIGITS {
            return Err(KeyError::TooManyDigits { len, limit: Self::MAX_DIGITS });
        }
        if len != expected && (self.fixed || len.max(expected) > NUMBER_HEX_DIGITS) {
            return Err(KeyError::OtherLength { len, expected });
        }
        if len <= NUMBER_HEX_DIGITS {
            return Ok(Key::Number(hex_value(digits.as_bytes())));
        }
        // An odd digit goes first, so that it is padded with zeros like any number.
        let pairs = digits.as_bytes().rchunks(2).rev();
        Ok(Key::Digest(pairs.map(|pair| hex_value(pair) as u8).collect()))
    }
}

pub fn write_hex(
    number: u128,
    digits: usize,
    upper: bool,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    if upper { write!(f, "{number:0digits$X}") } else { write!(f, "{number:0digits$x}") }
}

/// Reads a UUID with or without its hyphens, braces or `urn:uuid:`.
pub fn parse_uuid(text: &str) -> Option<u128> {
    let text = text.strip_prefix("urn:uuid:").unwrap_or(text);
    let text = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    let lengths = || text.split('-').map(str::len);
    let regular = lengths().eq([8, 4, 4, 4, 12]) || lengths().eq([32]);
    (regular && text.split('-').all(is_hex)).then(|| hex_value(text.as_bytes()))
}
