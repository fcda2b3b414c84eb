//! The answer of the two-sided hash.

/// What a set's two-sided hash says of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hashed {
    /// It is the key with this number, below n.
    Key(u64),
    /// It is the non-key with this number, below U − n.
    NonKey(u64),
    /// It is not below the universe.
    Outside,
}

impl Hashed {
    /// The number of a key.
    #[inline]
    pub const fn key(self) -> Option<u64> {
        if let Self::Key(number) = self { Some(number) } else { None }
    }

    /// The number of a non-key.
    #[inline]
    pub const fn non_key(self) -> Option<u64> {
        if let Self::NonKey(number) = self { Some(number) } else { None }
    }
}

/// The hash of `x`, which `probe` has placed, if both sides are numbered in ascending order.
#[inline(always)]
pub fn hash_by_rank(x: u64, probe: trie_rank::Probe) -> Hashed {
    let non_key = Hashed::NonKey(x.wrapping_sub(probe.rank));
    core::hint::select_unpredictable(probe.found, Hashed::Key(probe.rank), non_key)
}
