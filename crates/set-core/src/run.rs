//! Consecutive keys, taken as one.

use alloc::vec::Vec;

/// The keys `first..=last`. There is at least one, so `first` is at most `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Run {
    /// The smallest key.
    pub first: u64,
    /// The largest key.
    pub last: u64,
}

impl Run {
    /// The `keys` keys from `first`, but at least that one, and none beyond the largest number.
    #[inline(always)]
    pub const fn new(first: u64, keys: u64) -> Self {
        Self { first, last: first.saturating_add(keys.saturating_sub(1)) }
    }

    /// The number of keys. All 2^64 numbers, which no set holds, count as one fewer.
    #[inline(always)]
    pub const fn keys(self) -> u64 {
        self.last.wrapping_sub(self.first).saturating_add(1)
    }

    /// Takes in `next` if that begins directly after this run, and says whether it did.
    #[inline(always)]
    pub fn absorb(&mut self, next: Self) -> bool {
        let touches = self.last.checked_add(1) == Some(next.first);
        self.last = if touches { next.last } else { self.last };
        touches
    }

    /// Appends the maximal runs of ascending `keys`.
    pub fn group(keys: &[u64], out: &mut Vec<Self>) {
        let groups = keys.chunk_by(|key, next| key.checked_add(1) == Some(*next));
        out.extend(groups.map(|group| Self { first: group[0], last: group[group.len() - 1] }));
    }
}
