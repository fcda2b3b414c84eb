//! What can go wrong in making or changing an array.

/// Why a [`BaseArray`](crate::BaseArray) could not be made or changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ArrayError {
    /// The base, which is 0 or above 2^64.
    #[error("base {0} is not between 1 and 2^64")]
    Base(u128),
    /// The length, at which the array would pass 2^56 bits.
    #[error("an array of {0} values is too long")]
    TooLong(u64),
    /// A value is not a digit of the base.
    #[error("value {value} at index {index} is not below the base, {base}")]
    Value {
        /// Where the value was to go.
        index: u64,
        /// The value.
        value: u64,
        /// The array's base.
        base: u128,
    },
    /// There are fewer or more values than the array's length, which is given.
    #[error("the number of values is not the array's length, {0}")]
    Count(u64),
    /// An index is past the end.
    #[error("index {index} is not below the length, {len}")]
    Index {
        /// The index.
        index: u64,
        /// The array's length.
        len: u64,
    },
    /// The bytes end before the array does.
    #[error("the bytes end before the array does")]
    Truncated,
}
