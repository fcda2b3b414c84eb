//! Finding the parts of a wide set in its bytes, and checking them.

use super::collisions::{Collision, Collisions};
use super::{Suffixes, Universe};
use crate::raw::{Parts, bit_position};
use crate::{FileError, FormatError, Key, Set, WideSet};
use set_core::require;
use spillover::{BitVec, low_mask};
use std::marker::PhantomData;
use std::ops::Range;
use two_sided_hash::raw::Records;

/// What stands before the set of prefixes.
struct Head {
    /// Without its number of blocks.
    universe: Universe,
    collisions: Collisions,
    /// The number of keys.
    len: u64,
}

impl Head {
    fn take<K: Key>(parts: &mut Parts<'_>) -> Result<Self, FileError> {
        let mut reader = parts.reader();
        let universe = Universe::read::<K>(&mut reader)?;
        let (collisions, end) = match universe.suffix_bits {
            0 => (Collisions::NONE, reader.position()),
            _ => Collisions::open(parts.bits(), reader)?,
        };
        parts.take_up_to(end)?;
        let prefixes = two_sided_hash::raw::len_of(parts.rest_bytes())?;
        let len = prefixes.checked_add(collisions.extras()).filter(|&len| prefixes > 0 || len == 0);
        let len = len.ok_or(FormatError::new("the number of keys is impossible"))?;
        Ok(Self { universe, collisions, len })
    }
}

/// The head of a set with these `collisions`.
pub(super) fn encode_head<K: Key>(universe: Universe, collisions: &[Collision]) -> BitVec {
    let mut head = BitVec::new();
    universe.write::<K>(&mut head);
    if universe.suffix_bits > 0 {
        Collisions::encode(collisions, &mut head);
    }
    head
}

impl<K: Key, B: AsRef<[u8]>> WideSet<K, B> {
    /// The number of keys of the set whose bytes begin with `prefix`.
    pub(crate) fn len_in_raw(prefix: &[u8]) -> Result<u64, FileError> {
        Ok(Head::take::<K>(&mut Parts::new(prefix, 0..prefix.len())?)?.len)
    }

    /// Opens the set at `range` in `storage`, in constant time.
    pub(crate) fn from_raw(storage: B, range: Range<usize>) -> Result<Self, FileError> {
        let mut parts = Parts::new(storage.as_ref(), range.clone())?;
        let Head { universe, collisions, len } = Head::take::<K>(&mut parts)?;
        let width = universe.suffix_bits;
        let tail = parts.take_back(u128::from(len) * u128::from(width))?;
        let (suffixes, rest) = (Suffixes { at: bit_position(tail.start), width }, parts.rest());
        let prefixes = Set::from_raw(storage, rest)?;
        let universe = universe.with_blocks::<K>(prefixes.universe())?;
        let suffix_records = Records::new(suffixes.at, tail.len() as u64 * 8, prefixes.len());
        Ok(Self {
            prefixes,
            range,
            universe,
            collisions,
            suffixes,
            suffix_records,
            key: PhantomData,
        })
    }

    /// Checks the whole structure, in time linear in its bytes.
    ///
    /// # Errors
    /// If its parts contradict each other, so that queries could too.
    pub fn verify(&self) -> Result<(), FormatError> {
        self.prefixes.verify()?;
        let (bits, suffixes) = (self.bits(), self.suffixes);
        let collisions = self.collisions.verify(bits, self.prefixes.len())?;
        let head = encode_head::<K>(self.universe, &collisions).into_bytes();
        require(self.raw().starts_with(&head), "the index of colliding keys does not match them")?;
        for collision in collisions {
            let keys = self.collisions.keys_of(bits, collision.block);
            let ascends = |number| {
                suffixes.compare(bits, number - 1, |limb| suffixes.limb(bits, number, limb)).is_lt()
            };
            require((keys.start + 1..keys.end).all(ascends), "colliding keys are out of order")?;
        }
        if self.universe.shortfall > 0 {
            let last_block = self.prefixes.hash((self.universe.blocks - 1) as u64).key();
            let largest = last_block.map(|block| self.collisions.keys_of(bits, block).end - 1);
            let limit = low_mask(suffixes.width) - self.universe.shortfall;
            let inside = largest.is_none_or(|number| suffixes.limb(bits, number, 0) <= limit);
            require(inside, "a key is outside the universe")?;
        }
        Ok(())
    }
}
