//! Why a dictionary was not encoded.

use fusion_rank::KeyError;

/// Why [`PaghDict::encode`](crate::PaghDict::encode) appended nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The keys do not ascend strictly within the universe.
    #[error(transparent)]
    Keys(#[from] KeyError),
    /// Every seed that was tried overloads a group. No such keys are known.
    #[error("no seed spreads the keys evenly")]
    NoSeed,
}
