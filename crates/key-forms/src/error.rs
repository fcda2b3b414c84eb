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
    /// It is a k-mer of more than 64 bases, whose number is given.
    #[error("has {0} bases; the limit is 64")]
    TooManyBases(usize),
    /// It is a k-mer of another length than the other keys.
    #[error("has {len} bases where other keys have {expected}")]
    OtherBases {
        /// Its bases.
        len: usize,
        /// Those of the other keys.
        expected: usize,
    },
    /// It is a range that ends before it starts.
    #[error("is a range that ends before it starts")]
    Backward,
    /// It is an address with the length of a prefix, and not the first of its network.
    #[error("may be one address or its network, since it has bits set after its prefix")]
    HostBits,
    /// It is a range of keys of more than 128 bits.
    #[error("is a range of digests, which are stored one by one and are too many to list")]
    RangeOfDigests,
    /// All keys are as long as digests and have only decimal digits. This one starts with a zero.
    #[error("may be decimal numbers or hexadecimal digests")]
    DecimalOrDigests(String),
}
