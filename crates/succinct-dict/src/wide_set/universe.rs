//! A universe of any width, cut into at most 2^64 blocks.

use crate::field::{ItemRef, Key};
use crate::item_len::{read_item_len, write_item_len};
use crate::{FileError, FormatError, InputError, KeyType};
use set_core::require;
use spillover::{BitReader, BitVec, low_mask};

/// The width of the field that holds a `u128`'s suffix width, 0 to 64.
const SUFFIX_WIDTH_BITS: u32 = 7;

/// The numbers that may be keys. A key's leading 64 bits are its *prefix*, which names its block,
/// and the others are its *suffix*.
///
/// A prefix is as wide as it can be. Then a collision saves the most, and there are over 2^63
/// blocks, so treating a partial last one as whole wastes under 2^-62 bits a key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Universe {
    /// The number of blocks, at most 2^64.
    pub blocks: u128,
    pub suffix_bits: u32,
    /// How many numbers the last block lacks.
    pub shortfall: u64,
}

impl Universe {
    /// The numbers below `size`.
    pub fn of_size(size: u128) -> Self {
        size.checked_sub(1).map_or(Self::default(), Self::up_to)
    }

    /// The numbers that are at most `last`.
    pub fn up_to(last: u128) -> Self {
        let suffix_bits = 64u32.saturating_sub(last.leading_zeros());
        let shortfall = !last as u64 & low_mask(suffix_bits);
        Self { blocks: (last >> suffix_bits) + 1, suffix_bits, shortfall }
    }

    /// The numbers below 2^`bits`.
    pub fn of_bits(bits: u32) -> Self {
        Self { blocks: 1 << bits.min(64), suffix_bits: bits.saturating_sub(64), shortfall: 0 }
    }

    /// How many numbers there are, unless that is 2^128 or more.
    #[inline]
    pub fn size(self) -> Option<u128> {
        let Some(whole_blocks) = self.blocks.checked_sub(1) else { return Some(0) };
        let block_size = 1u128.checked_shl(self.suffix_bits)?;
        whole_blocks.checked_mul(block_size)?.checked_add(block_size - u128::from(self.shortfall))
    }

    /// The bits of the largest number.
    #[inline]
    pub fn key_bits(self) -> u32 {
        u128::BITS - self.blocks.saturating_sub(1).leading_zeros() + self.suffix_bits
    }

    /// The larger of two universes.
    pub fn max(self, other: Self) -> Self {
        let order = |all: &Self| (all.suffix_bits, all.blocks, u64::MAX - all.shortfall);
        std::cmp::max_by_key(self, other, order)
    }

    /// The prefix of `key`, unless it is too large or of the wrong length to have one.
    #[inline(always)]
    pub fn prefix<K: Key>(self, key: ItemRef<'_>) -> Option<u64> {
        match key {
            ItemRef::Number(number) if K::TYPE == KeyType::U64 => Some(number as u64),
            ItemRef::Number(number) => (number >> self.suffix_bits).try_into().ok(),
            ItemRef::Bytes(bytes) if bytes.len() != self.key_bits() as usize / 8 => None,
            ItemRef::Bytes(bytes) => Some(ItemRef::Bytes(&bytes[..bytes.len().min(8)]).limb(0)),
        }
    }

    /// A prefix that no smaller key exceeds and no larger key is below, for the `bound` of a
    /// range, which need not be in the universe.
    pub fn nearest_prefix(self, bound: ItemRef<'_>) -> u64 {
        match bound {
            ItemRef::Number(number) => (number >> self.suffix_bits).try_into().unwrap_or(u64::MAX),
            ItemRef::Bytes(bytes) => {
                let padded = bytes.iter().copied().chain([0; 8]);
                let prefix_len = self.key_bits().min(64) as usize / 8;
                padded.take(prefix_len).fold(0, |prefix, byte| prefix << 8 | u64::from(byte))
            }
        }
    }

    /// Refuses a key that is not in the universe.
    #[inline]
    pub fn check(self, position: u64, key: ItemRef<'_>) -> Result<(), InputError> {
        match (key, self.size(), self.key_bits() as usize / 8) {
            (ItemRef::Number(number), Some(universe), _) if number >= universe => {
                Err(InputError::KeyOutsideUniverse { position, key: key.to_item(), universe })
            }
            (ItemRef::Bytes(bytes), _, expected) if bytes.len() != expected => {
                Err(InputError::WrongLength { position, item: key.to_item(), expected })
            }
            _ => Ok(()),
        }
    }

    /// Writes what the set of prefixes does not say: all but the number of blocks.
    pub fn write<K: Key>(self, out: &mut BitVec) {
        match K::TYPE {
            KeyType::U64 => {}
            KeyType::Bytes => write_item_len(self.key_bits() as usize / 8, out),
            KeyType::U128 => {
                out.push(self.suffix_bits.into(), SUFFIX_WIDTH_BITS);
                out.push((self.shortfall > 0).into(), 1);
                out.push(self.shortfall, if self.shortfall > 0 { self.suffix_bits } else { 0 });
            }
        }
    }

    /// The inverse of [`write`](Self::write), to be completed by [`with_blocks`](Self::with_blocks).
    pub fn read<K: Key>(reader: &mut BitReader<'_>) -> Result<Self, FileError> {
        Ok(match K::TYPE {
            KeyType::U64 => Self::default(),
            KeyType::Bytes => Self::of_bits(8 * read_item_len::<K>(reader)? as u32),
            KeyType::U128 => {
                let suffix_bits = reader.read(SUFFIX_WIDTH_BITS) as u32;
                require(suffix_bits <= 64, "the keys are wider than 128 bits")?;
                let shortfall = if reader.read(1) == 1 { reader.read(suffix_bits) } else { 0 };
                Self { blocks: 0, suffix_bits, shortfall }
            }
        })
    }

    /// Adds the number of blocks, which is the universe of the prefixes.
    pub fn with_blocks<K: Key>(self, blocks: u128) -> Result<Self, FormatError> {
        let possible = match K::TYPE {
            KeyType::Bytes => blocks == self.blocks,
            KeyType::U64 | KeyType::U128 => self.suffix_bits == 0 || blocks > 1 << 63,
        };
        require(possible, "the prefixes do not have the width of the keys")?;
        Ok(Self { blocks, ..self })
    }
}
