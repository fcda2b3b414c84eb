//! What can go wrong in building and in opening.

/// Why a set could not be built. Positions count the input from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The universe is larger than 2^64.
    #[error("the universe {universe} is larger than 2^64")]
    #[non_exhaustive]
    UniverseTooLarge {
        /// The universe that was asked for.
        universe: u128,
    },
    /// A key is not below the universe.
    #[error("key {key} at position {position} is not below the universe {universe}")]
    #[non_exhaustive]
    KeyOutsideUniverse {
        /// Where the key stands in the input.
        position: u64,
        /// The key.
        key: u64,
        /// The universe.
        universe: u128,
    },
    /// Keys that must be sorted are not.
    #[error("key {key} at position {position} follows the larger key {previous}")]
    #[non_exhaustive]
    Unsorted {
        /// Where the key stands in the input.
        position: u64,
        /// The key.
        key: u64,
        /// The key before it.
        previous: u64,
    },
    /// The cell size is not one that the blocked layout allows.
    #[error("cells of {cell_keys} keys are not possible: choose from 8 to 200")]
    #[non_exhaustive]
    CellKeysOutOfRange {
        /// The size that was asked for.
        cell_keys: u32,
    },
    /// The keys are all 2^64 numbers, which is one more than a length can count.
    #[error("a set cannot hold all 2^64 numbers: leave at least one out")]
    EveryNumber,
    /// Long runs hold too many keys for a layout that takes time and space for each of them.
    #[error(
        "{keys} keys in long runs are too many for this layout: only the blocked layout stores runs whole"
    )]
    #[non_exhaustive]
    RunsTooLong {
        /// The number of keys.
        keys: u64,
    },
    /// A check inside the encoder failed, where going on could have given wrong answers.
    /// This is a fault of the library, not of the input.
    #[error("internal fault of the encoder: {0}")]
    #[non_exhaustive]
    Internal(alloc::string::String),
}

impl BuildError {
    /// The error of an encoder whose own check has failed.
    pub fn internal(cause: impl core::fmt::Display) -> Self {
        Self::Internal(alloc::string::ToString::to_string(&cause))
    }
}

/// Why bytes are not a valid structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct FormatError {
    cause: &'static str,
}

impl FormatError {
    /// The error that displays as `cause`.
    pub const fn new(cause: &'static str) -> Self {
        Self { cause }
    }
}

/// A check in a reader of bits.
///
/// # Errors
/// With `cause`, unless `holds`.
#[inline(always)]
pub fn require(holds: bool, cause: &'static str) -> Result<(), FormatError> {
    if holds { Ok(()) } else { Err(FormatError::new(cause)) }
}
