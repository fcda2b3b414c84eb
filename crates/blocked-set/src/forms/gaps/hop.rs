//! A decoded hop, and the queries that end in it.

use core::ops::Range;
use set_core::{Probe, Side};

/// A key, and the number of keys up to it and with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mark {
    pub key: u64,
    pub keys: u64,
}

impl Mark {
    /// The number −1.
    pub const BEFORE_ALL: Self = Self { key: u64::MAX, keys: 0 };

    /// How many numbers on `side` are at most the key.
    #[inline(always)]
    pub fn count(self, side: Side) -> u64 {
        side.count(self.key.wrapping_add(1), self.keys)
    }
}

/// The numbers after one mark and up to another. Their keys have equal gaps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub from: Mark,
    pub to: Mark,
}

impl Hop {
    #[inline(always)]
    fn length(self) -> u64 {
        self.to.key.wrapping_sub(self.from.key)
    }

    #[inline(always)]
    fn keys(self) -> u64 {
        self.to.keys.wrapping_sub(self.from.keys)
    }

    /// At least 1. Most hops are one key or neighbours, and need no division.
    #[inline(always)]
    pub fn gap(self) -> u64 {
        let (length, keys) = (self.length(), self.keys());
        if (keys > 1) & (keys < length) {
            return length / keys;
        }
        core::hint::select_unpredictable(keys == 1, length.max(1), 1)
    }

    pub fn is_sound(self) -> bool {
        self.from.key < self.to.key
            && self.from.keys < self.to.keys
            && self.length().is_multiple_of(self.keys())
    }

    /// Places `x`, which is in the hop, or after it and all keys.
    #[inline(always)]
    pub fn probe(self, x: u64) -> Probe {
        let Some(back) = self.to.key.checked_sub(x) else {
            return Probe { rank: self.to.keys, found: false };
        };
        let (length, keys) = (self.length(), self.keys());
        let (later, found) = if (keys > 1) & (keys < length) {
            (back / self.gap(), back.is_multiple_of(self.gap()))
        } else {
            (back.min(keys.wrapping_sub(1)), back < keys)
        };
        Probe { rank: self.to.keys.wrapping_sub(later).wrapping_sub(1), found }
    }

    /// Key or non-key number `index`, which is in the hop, or a non-key after all keys.
    #[inline(always)]
    pub fn select(self, side: Side, index: u64) -> u64 {
        if index >= self.to.count(side) {
            return index.wrapping_add(self.to.keys);
        }
        self.select_inside(side, self.gap(), index)
    }

    #[inline(always)]
    fn select_inside(self, side: Side, gap: u64, index: u64) -> u64 {
        let within = index.wrapping_sub(self.from.count(side));
        match side {
            Side::Keys => self.from.key.wrapping_add(within.wrapping_add(1).wrapping_mul(gap)),
            Side::NonKeys => {
                let passed = if self.keys() == 1 { 0 } else { within / (gap - 1).max(1) };
                index.wrapping_add(self.from.keys).wrapping_add(passed)
            }
        }
    }

    /// Calls `visit` with the keys or non-keys of these `indices`, which are in the hop.
    #[inline(always)]
    pub fn list(self, side: Side, indices: Range<u64>, visit: impl FnMut(u64)) {
        let gap = self.gap();
        indices.map(|index| self.select_inside(side, gap, index)).for_each(visit);
    }
}
