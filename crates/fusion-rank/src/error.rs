//! What is wrong with a list of keys.

/// The keys to encode do not ascend strictly within their universe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KeyError {
    /// A key is not above the one before it.
    #[error("key {key} at position {position} is not above the key before it, {previous}")]
    Unsorted {
        /// Its position in the input, from 0.
        position: u64,
        /// The key.
        key: u64,
        /// The key before it.
        previous: u64,
    },
    /// A key is beyond the universe.
    #[error("key {key} at position {position} is outside the universe, which ends at {last}")]
    Outside {
        /// Its position in the input, from 0.
        position: u64,
        /// The key.
        key: u64,
        /// The largest value of the universe.
        last: u64,
    },
}

impl KeyError {
    /// Checks that `keys` ascend strictly within `0..=last`.
    ///
    /// # Errors
    /// Names the first key that does not.
    pub fn check(keys: &[u64], last: u64) -> Result<(), Self> {
        let mut before = None;
        for (position, &key) in (0..).zip(keys) {
            if key > last {
                return Err(Self::Outside { position, key, last });
            }
            if let Some(previous) = before.replace(key).filter(|&previous| previous >= key) {
                return Err(Self::Unsorted { position, key, previous });
            }
        }
        Ok(())
    }
}
