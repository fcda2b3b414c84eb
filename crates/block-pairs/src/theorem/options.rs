//! What a caller may choose.

use crate::geometry::LOG_PRIMARY_KEYS_RANGE;

/// The options of [`encode`](crate::encode).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Options {
    pub(crate) seed: u64,
    pub(crate) log_primary_keys: Option<u32>,
}

impl Options {
    /// The seed of the random choices. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Makes a primary block expect 2^`log_keys` keys, from 2^10 to 2^20. With smaller blocks a
    /// smaller set fills a pair, and more queries take the slow path. The set then keeps its pairs,
    /// even if its savings would pay for one blocked region.
    pub fn log_primary_keys(self, log_keys: u32) -> Self {
        let (least, most) = LOG_PRIMARY_KEYS_RANGE.into_inner();
        Self { log_primary_keys: Some(log_keys.clamp(least, most)), ..self }
    }
}
