//! How an interval is cut into buckets, and which mark each belongs to.

use core::ops::Range;
use set_core::KeySpan;
use trie_rank::ShapeNode;

/// The heads that are summed at once, in four vectors of AVX2.
pub(super) const WINDOW: usize = 128;

/// How many buckets lie on each side of a mark. A longer reach is slower, and takes fewer samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Half,
    Window,
    Double,
}

impl Reach {
    pub const ALL: [Self; 3] = [Self::Half, Self::Window, Self::Double];
    pub const MAX_BUCKETS: usize = 2 * WINDOW;
}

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
    #[inline(always)]
    pub(super) fn new(span: KeySpan, empty: ShapeNode, reach: Reach) -> Self {
        Self { empty, reach: 0, log_spacing: 0, buckets: (span.last >> empty.log_size()) + 1 }
            .with_reach(reach)
    }

    #[inline(always)]
    pub(super) fn with_reach(self, reach: Reach) -> Self {
        let log_spacing = WINDOW.ilog2() + reach as u32;
        Self { reach: 1 << (log_spacing - 1), log_spacing, ..self }
    }

    /// The reach, as its place in [`Reach::ALL`].
    #[inline(always)]
    pub fn reach_code(&self) -> u32 {
        self.log_spacing - WINDOW.ilog2()
    }

    /// The buckets on each side of a mark.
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

    /// The end of the side of a mark on which `bucket` lies.
    #[inline(always)]
    pub fn end_of_side(&self, bucket: u64) -> u64 {
        self.buckets.min((bucket | (self.reach - 1)).wrapping_add(1))
    }

    /// The buckets of `mark`, on both its sides.
    pub fn buckets_of(&self, mark: u64) -> Range<u64> {
        let middle = 2 * mark * self.reach();
        middle.saturating_sub(self.reach())..self.buckets.min(middle + self.reach())
    }
}
