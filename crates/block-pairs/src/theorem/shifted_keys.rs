//! The encoder's view of its input: shifted, and complemented if it is over half full.

use crate::random::Rotation;
use alloc::vec::Vec;
use set_core::{Keys, LOAD_KEYS};
use trie_rank::Side;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ShiftedKeys<'a> {
    pub input: Keys<'a>,
    pub shift: Rotation,
    /// The side of the input that is stored.
    pub side: Side,
}

impl<'a> ShiftedKeys<'a> {
    /// The intervals of the input that `size` shifted numbers from `start` come from: the first
    /// number, the size and the input's keys of each.
    fn sources(self, start: u64, size: u64) -> impl Iterator<Item = (u64, u64, Keys<'a>)> {
        self.shift.inverse().image(start, size).map(move |(first, size)| {
            let from =
                first.checked_sub(1).map_or(self.input, |before| self.input.split_after(before).1);
            (first, size, from.split_after(first + (size - 1)).0)
        })
    }

    /// The stored keys among `size` shifted numbers from `start`.
    pub fn count(self, start: u64, size: u64) -> u64 {
        self.sources(start, size).map(|(_, size, keys)| self.side.count(size, keys.len())).sum()
    }

    /// Those keys, counted from `start`.
    pub fn load(self, start: u64, size: u64) -> Vec<u64> {
        let (mut stored, mut offset) = (Vec::new(), 0);
        for (first, size, mut rest) in self.sources(start, size) {
            let mut next = offset;
            while !rest.is_empty() {
                let batch;
                (batch, rest) = rest.split_at(rest.len().min(LOAD_KEYS));
                let batch = batch.load();
                let keys = batch.iter().map(|key| key - first + offset);
                match self.side {
                    Side::Keys => stored.extend(keys),
                    Side::NonKeys => stored
                        .extend(keys.flat_map(|key| core::mem::replace(&mut next, key + 1)..key)),
                }
            }
            offset += size;
            if self.side == Side::NonKeys {
                stored.extend(next..offset);
            }
        }
        stored
    }
}
