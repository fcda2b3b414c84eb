//! Why a text is not a key.

use alloc::string::String;

/// Why a text is not a key. Each message completes a sentence that starts with the text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KeyError {
    /// It is no number at all.
    #[error("is not a number")]
    Malformed,
    /// It has a minus sign.
    #[error("is negative")]
    Negative,
    /// It has a fraction.
    #[error("is not a whole number")]
    Fraction,
    /// It went through floating point, or its exponent stands for digits that are not written.
    #[error("may have been rounded by a spreadsheet or as a floating-point number")]
    Rounded,
    /// Its point may be a decimal point or group thousands.
    #[error("is ambiguous")]
    AmbiguousPoint,
    /// It needs more than 128 bits.
    #[error("needs more than 128 bits")]
    TooLarge,
    /// It should be decimal, and is hexadecimal digits.
    #[error("is not a decimal number")]
    LikeHex,
    /// It should be decimal, and is four numbers with points between them.
    #[error("looks like an IPv4 address, but the keys are read as numbers")]
    LikeIpv4,
    /// It has a zero byte.
    #[error("is not text")]
    NotText,
    /// It is not of the form, which is described.
    #[error("is not {0}")]
    NotOfForm(&'static str),
    /// It has more hexadecimal digits than any key may have.
    #[error("has {len} digits; the limit is {limit}")]
    TooManyDigits {
        /// Its digits.
        len: usize,
        /// The most.
        limit: usize,
    },
    /// It has another number of hexadecimal digits than the other keys.
    #[error("has {len} digits where other keys have {expected}")]
    OtherLength {
        /// Its digits.
        len: usize,
        /// Those of the other keys.
        expected: usize,
    },
    /// It is a digest with an odd number of digits, which is given.
    #[error("has {0} digits, which is not a whole number of bytes")]
    OddDigits(usize),
    /// All keys are as long as digests and have only decimal digits. This one starts with a zero.
    #[error("may be decimal numbers or hexadecimal digests")]
    DecimalOrDigests(String),
}
