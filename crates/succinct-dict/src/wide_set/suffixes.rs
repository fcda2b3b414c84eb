//! The keys' bits after their prefixes, in the order of the keys' numbers.

use crate::field::{ItemRef, Key};
use spillover::{BitPos, Bits, low_mask};
use std::cmp::Ordering;
use std::ops::Range;

/// An array of little-endian numbers of one width. Those of one block ascend.
#[derive(Clone, Copy, Debug)]
pub(super) struct Suffixes {
    pub at: BitPos,
    pub width: u32,
}

impl Suffixes {
    /// The bits of a suffix that are in limb `index`.
    #[inline(always)]
    fn limb_width(self, index: u32) -> u32 {
        self.width.saturating_sub(64 * index).min(64)
    }

    #[inline(always)]
    fn position(self, number: u64) -> BitPos {
        self.at + number.wrapping_mul(self.width.into())
    }

    /// Limb `index` of the suffix of key `number`.
    #[inline(always)]
    pub fn limb(self, bits: Bits<'_>, number: u64, index: u32) -> u64 {
        bits.read(self.position(number) + u64::from(64 * index), self.limb_width(index))
    }

    #[inline(always)]
    pub fn prefetch(self, bits: Bits<'_>, number: u64) {
        bits.prefetch(self.position(number));
    }

    /// How the suffix of key `number` compares with the number that has these limbs.
    #[inline(always)]
    pub fn compare(self, bits: Bits<'_>, number: u64, limb: impl Fn(u32) -> u64) -> Ordering {
        for index in (0..self.width.div_ceil(64)).rev() {
            let other = limb(index) & low_mask(self.limb_width(index));
            match self.limb(bits, number, index).cmp(&other) {
                Ordering::Equal => {}
                unequal => return unequal,
            }
        }
        Ordering::Equal
    }

    /// The number of `key` among the `keys` of its block, or else the number it would have.
    #[inline(always)]
    pub fn search(self, bits: Bits<'_>, keys: Range<u64>, key: ItemRef<'_>) -> Result<u64, u64> {
        binary_search(keys, |number| self.compare(bits, number, |index| key.limb(index)))
    }

    /// The whole key of `key_bits` that has this `prefix` and this `number`.
    #[inline(always)]
    pub fn key<K: Key>(self, bits: Bits<'_>, key_bits: u32, prefix: u64, number: u64) -> K {
        let (first, shifted) =
            (self.width / 64, ItemRef::Number(u128::from(prefix) << (self.width % 64)));
        let of_prefix =
            |index: u32| index.checked_sub(first).map_or(0, |index| shifted.limb(index));
        K::from_limbs(key_bits, |index| of_prefix(index) | self.limb(bits, number, index))
    }
}

/// As `slice::binary_search_by`, over a range of numbers.
#[inline(always)]
pub(super) fn binary_search(
    mut range: Range<u64>,
    compare: impl Fn(u64) -> Ordering,
) -> Result<u64, u64> {
    while !range.is_empty() {
        let middle = range.start + (range.end - range.start) / 2;
        match compare(middle) {
            Ordering::Equal => return Ok(middle),
            Ordering::Less => range.start = middle + 1,
            Ordering::Greater => range.end = middle,
        }
    }
    Err(range.start)
}
