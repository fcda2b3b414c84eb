//! How an interval is cut into buckets, and which mark each belongs to.

use core::ops::Range;
use set_core::KeySpan;
use trie_rank::ShapeNode;

/// The most buckets on one side of a mark. A query sums their heads in four vectors of AVX2.
pub(super) const WIDE_REACH: usize = 128;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    /// A bucket without keys.
    pub empty: ShapeNode,
    /// The buckets on each side of a mark, and the exponent of those on both.
    reach: u64,
    log_spacing: u32,
    pub buckets: u64,
}

impl Cut {
    /// Marks reach [`WIDE_REACH`] buckets to each side if `wide`, and else half as far, which is
    /// faster and takes twice the samples.
    #[inline(always)]
    pub fn new(span: KeySpan, empty: ShapeNode, wide: bool) -> Self {
        let log_spacing = WIDE_REACH.ilog2() + u32::from(wide);
        Self {
            empty,
            reach: 1 << (log_spacing - 1),
            log_spacing,
            buckets: (span.last >> empty.log_size()) + 1,
        }
    }

    #[inline(always)]
    pub fn is_wide(&self) -> bool {
        self.reach == WIDE_REACH as u64
    }

    #[inline(always)]
    pub fn reach(&self) -> u64 {
        self.reach
    }

    /// The bucket of `x`.
    #[inline(always)]
    pub fn bucket_of(&self, x: u64) -> u64 {
        x >> (self.empty.log_size() % 64)
    }

    /// The first number of `bucket`.
    #[inline(always)]
    pub fn first_of(&self, bucket: u64) -> u64 {
        bucket << (self.empty.log_size() % 64)
    }

    /// The nearest mark to `bucket`.
    #[inline(always)]
    pub fn mark_of(&self, bucket: u64) -> u64 {
        self.marks_in(bucket.wrapping_add(self.reach))
    }

    /// How many marks come with so many `buckets`, rounded down.
    #[inline(always)]
    pub fn marks_in(&self, buckets: u64) -> u64 {
        buckets >> (self.log_spacing % 64)
    }

    #[inline(always)]
    pub fn marks(&self) -> u64 {
        self.mark_of(self.buckets - 1) + 1
    }

    /// The bucket that `mark` stands in front of. The last mark may stand at the end.
    #[inline(always)]
    pub fn place_of(&self, mark: u64) -> u64 {
        self.buckets.min(mark << (self.log_spacing % 64))
    }

    /// The buckets of `mark`, on both its sides.
    pub fn buckets_of(&self, mark: u64) -> Range<u64> {
        let middle = 2 * mark * self.reach();
        middle.saturating_sub(self.reach())..self.buckets.min(middle + self.reach())
    }
}
