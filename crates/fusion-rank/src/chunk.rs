//! The keys between two samples, as offsets from the lower one.
//!
//! An offset is a *bucket* (its top bits) and a *remainder*. The buckets come first, in unary: key
//! i sets bit i + bucket. The remainders follow.

use core::hint::select_unpredictable;
use spillover::cpu::select_one;
use spillover::{BitPos, BitVec, Bits, bit_width, low_mask};
use static_assertions::const_assert;

/// The most keys whose unary part, with up to 32 buckets, still fits in one load.
pub(crate) const CHUNK_KEYS: u64 = 25;
const_assert!(CHUNK_KEYS + (CHUNK_KEYS + 1).next_power_of_two() <= Bits::WINDOW as u64);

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
        let span = top.wrapping_sub(base);
        let remainder_width = bit_width(span | 1).saturating_sub(bit_width(len | 1));
        Self { at, len: len as u32, base, span, remainder_width }
    }

    #[inline(always)]
    fn unary_len(self) -> u32 {
        self.len + (self.span >> self.remainder_width) as u32
    }

    #[inline(always)]
    fn unary(self, bits: Bits<'_>) -> u64 {
        bits.window(self.at) & ((1 << self.unary_len()) - 1)
    }

    #[inline(always)]
    fn remainder_at(self, index: u32) -> BitPos {
        self.at + u64::from(self.unary_len() + index * self.remainder_width)
    }

    #[inline(always)]
    fn remainder(self, bits: Bits<'_>, index: u32) -> u64 {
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

    /// How many keys are at most `x`, which is at least the base.
    #[inline(always)]
    pub(crate) fn count_up_to(self, bits: Bits<'_>, x: u64) -> u32 {
        let offset = x.wrapping_sub(self.base).min(self.span);
        let bucket = (offset >> self.remainder_width) as u32;
        let remainder = offset & ((1 << self.remainder_width) - 1);

        // A zero closes each bucket. The ones just before it are the bucket's keys.
        let zeros = !self.unary(bits);
        let close = select_one(zeros, bucket);
        let end = (close - bucket).min(self.len);
        let start = (bit_width(zeros & low_mask(close)) - bucket).min(end);

        let mut count = start;
        // Two steps of binary search settle nearly every bucket, with no branch to mispredict.
        if end - start > 3 {
            for step in [16, 8, 4] {
                count = self.advance(bits, count, step, end, remainder);
            }
        }
        count = self.advance(bits, count, 2, end, remainder);
        self.advance(bits, count, 1, end, remainder)
    }

    /// Passes `step` more keys, if they come before `end` and their remainders are at most `limit`.
    #[inline(always)]
    fn advance(self, bits: Bits<'_>, count: u32, step: u32, end: u32, limit: u64) -> u32 {
        let next = count + step;
        select_unpredictable((next <= end) & (self.remainder(bits, next - 1) <= limit), next, count)
    }

    /// The key with `index` keys of the chunk below it.
    #[inline(always)]
    pub(crate) fn key(self, bits: Bits<'_>, index: u32) -> u64 {
        let bucket = u64::from(select_one(self.unary(bits), index) - index);
        self.base.wrapping_add(bucket << self.remainder_width | self.remainder(bits, index))
    }

    #[inline(always)]
    pub(crate) fn base(self) -> u64 {
        self.base
    }
}
