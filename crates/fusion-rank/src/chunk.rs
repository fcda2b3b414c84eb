//! The keys between two samples, as offsets from the lower one.
//!
//! An offset is a *bucket* (its top bits) and a *remainder*. The buckets come first, in unary: key
//! i sets bit i + bucket. The remainders follow.

use crate::fields::Fields;
use core::hint::select_unpredictable;
use spillover::cpu::select_one;
use spillover::{BitPos, BitVec, Bits, bit_width};
use static_assertions::const_assert;

/// The most keys whose unary part, with up to 32 buckets, still fits in one load.
pub(crate) const CHUNK_KEYS: u64 = 25;
const_assert!(CHUNK_KEYS + (CHUNK_KEYS + 1).next_power_of_two() <= Bits::WINDOW as u64);

/// A bucket of up to this many keys, as nearly all are, is scanned from its end. That takes half the
/// instructions of a binary search.
const SCANNED_KEYS: u32 = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Chunk {
    at: BitPos,
    /// At most `CHUNK_KEYS`.
    len: u32,
    /// No key is below `base` or more than `span` above it.
    base: u64,
    span: u64,
    /// Below 64.
    remainder_width: u32,
}

impl Chunk {
    /// The chunk at `at` of `len` keys in `base..=top`.
    #[inline(always)]
    pub(crate) fn new(at: BitPos, len: u64, base: u64, top: u64) -> Self {
        let span = top.saturating_sub(base);
        let remainder_width = bit_width(span | 1).saturating_sub(bit_width(len | 1));
        Self { at, len: len as u32, base, span, remainder_width }
    }

    #[inline(always)]
    fn unary_len(self) -> u32 {
        self.len + (self.span >> self.remainder_width) as u32
    }

    #[inline(always)]
    fn unary<const NARROW: bool>(self, bits: Fields<'_, NARROW>) -> u64 {
        bits.read_narrow(self.at, self.unary_len())
    }

    #[inline(always)]
    fn remainder_at(self, index: u32) -> BitPos {
        self.at + u64::from(self.unary_len() + index * self.remainder_width)
    }

    #[inline(always)]
    fn remainder<const NARROW: bool>(self, bits: Fields<'_, NARROW>, index: u32) -> u64 {
        bits.read(self.remainder_at(index), self.remainder_width)
    }

    #[inline(always)]
    pub(crate) fn end(self) -> BitPos {
        if self.len == 0 { self.at } else { self.remainder_at(self.len) }
    }

    /// Appends `keys`, which lie in `base..=top`.
    pub(crate) fn encode(keys: &[u64], base: u64, top: u64, out: &mut BitVec) {
        let chunk = Self::new(out.end(), keys.len() as u64, base, top);
        out.push_zeros(chunk.end().0 - chunk.at.0);
        for (index, key) in (0..).zip(keys) {
            let offset = key - base;
            out.fill(chunk.at + u64::from(index) + (offset >> chunk.remainder_width), 1, 1);
            out.fill(chunk.remainder_at(index), offset, chunk.remainder_width);
        }
    }

    /// How many keys are at most `x`, which is at least the base, and the last of them or the base.
    #[inline(always)]
    pub(crate) fn search<const NARROW: bool>(self, bits: Fields<'_, NARROW>, x: u64) -> (u32, u64) {
        let offset = x.wrapping_sub(self.base).min(self.span);
        let bucket = (offset >> self.remainder_width) as u32;

        // A zero closes each bucket. The ones before it are the keys up to the end of that bucket.
        let unary = self.unary(bits);
        let close = select_one(!unary, bucket) % u64::BITS;
        let mut count = close.wrapping_sub(bucket).min(self.len);
        let mut ones = unary & ((1 << close) - 1);

        let in_bucket = (ones << 1 << (u64::BITS - 1 - close)).leading_ones();
        if in_bucket > SCANNED_KEYS {
            let remainder = offset & ((1 << self.remainder_width) - 1);
            let mut passed = count - in_bucket.min(count);
            for step in [16, 8, 4, 2, 1] {
                let next = passed + step;
                let passes = (next <= count) & (self.remainder(bits, next - 1) <= remainder);
                passed = select_unpredictable(passes, next, passed);
            }
            ones &= (1 << (passed + bucket)) - 1;
            count = passed;
        }

        while let Some(index) = count.checked_sub(1) {
            let one = (ones | 1).ilog2();
            let found = self.offset(bits, index, one);
            if found <= offset {
                return (count, self.base.wrapping_add(found));
            }
            ones ^= 1 << one;
            count = index;
        }
        (0, self.base)
    }

    /// The offset of key `index`, whose one is bit `one` of the unary part.
    #[inline(always)]
    fn offset<const NARROW: bool>(self, bits: Fields<'_, NARROW>, index: u32, one: u32) -> u64 {
        u64::from(one.wrapping_sub(index)) << self.remainder_width | self.remainder(bits, index)
    }

    /// The key with `index` keys of the chunk below it.
    #[inline(always)]
    pub(crate) fn key<const NARROW: bool>(self, bits: Fields<'_, NARROW>, index: u32) -> u64 {
        self.base.wrapping_add(self.offset(bits, index, select_one(self.unary(bits), index)))
    }
}
