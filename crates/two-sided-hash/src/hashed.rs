//! The answer of the two-sided hash.

/// What [`Set::hash`](crate::Set::hash) says of a number.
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

    /// The hash that numbers both sides in ascending order.
    #[inline(always)]
    pub(crate) fn by_rank(x: u64, probe: trie_rank::Probe) -> Self {
        let non_key = Self::NonKey(x.wrapping_sub(probe.rank));
        core::hint::select_unpredictable(probe.found, Self::Key(probe.rank), non_key)
    }
}
