//! The errors of bad input, for builders in other crates. [`BuildError`]'s cases may gain fields,
//! so only this crate can write them out.

use crate::BuildError;

/// The error of a universe above 2^64.
pub const fn universe_too_large(universe: u128) -> BuildError {
    BuildError::UniverseTooLarge { universe }
}

/// The error of a key that is not below the universe.
pub const fn key_outside_universe(position: u64, key: u64, universe: u128) -> BuildError {
    BuildError::KeyOutsideUniverse { position, key, universe }
}

/// The error of a key that follows a larger one.
pub const fn unsorted(position: u64, key: u64, previous: u64) -> BuildError {
    BuildError::Unsorted { position, key, previous }
}

/// The error of an impossible size of cells.
pub const fn cell_keys_out_of_range(cell_keys: u32) -> BuildError {
    BuildError::CellKeysOutOfRange { cell_keys }
}

/// The error of runs that are too long to be stored key by key.
pub const fn runs_too_long(keys: u64) -> BuildError {
    BuildError::RunsTooLong { keys }
}
