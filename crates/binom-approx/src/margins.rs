//! The three numbers that fix a hypergeometric distribution, up to its symmetries.

/// A distribution in the one form that the arithmetic handles. Its *count* is how many of the `few`,
/// which are the keys or the non-keys, lie in the smaller half. Every count from 0 is possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Margins {
    pub few: u64,
    pub small: u64,
    pub large: u64,
}

impl Margins {
    #[inline(always)]
    pub fn last_count(self) -> u64 {
        self.few.min(self.small)
    }

    /// The few, the smaller half, and both halves together or else 1.
    #[inline(always)]
    pub fn as_floats(self) -> (f64, f64, f64) {
        let small = self.small as f64;
        (self.few as i64 as f64, small, small + self.large.max(1) as f64)
    }
}
