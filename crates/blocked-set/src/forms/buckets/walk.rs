//! From one bucket to the next.

use super::codebook::Codebook;
use super::header::{Buckets, Mark};
use super::locate::Bucket;
use spillover::{Bits, cpu::accelerated};

/// Room for the keys of any bucket.
pub(super) type Decoded = [u64; u8::MAX as usize];
pub(super) const NO_KEYS: Decoded = [0; _];

/// A bucket, from which the next is usually found by one head.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub index: u64,
    pub bucket: Bucket,
    codebook: Codebook,
    /// The first bucket that is not: the codebook changes there, or escapes may come.
    end: u64,
}

impl Walk {
    /// Goes on to the next bucket, if one head finds it.
    #[inline(always)]
    pub fn try_step(&mut self, buckets: &Buckets, bits: Bits<'_>) -> Option<()> {
        let index = Some(self.index + 1).filter(|&index| index < self.end)?;
        let Bucket { keys_before, start, head } = self.bucket;
        let next = buckets.head(bits, index);
        self.bucket = Bucket {
            keys_before: keys_before.wrapping_add(head.keys.into()),
            start: start + self.codebook.bits(buckets.node(&self.bucket)),
            head: self.codebook.head(next),
        };
        self.index = index;
        Some(())
    }
}

impl Buckets {
    /// The walk that starts at bucket `index` of `mark`, by the usual way.
    #[inline(always)]
    pub(super) fn try_walk(&self, bits: Bits<'_>, mark: &Mark, index: u64) -> Option<Walk> {
        let (bucket, codebook) = (self.try_bucket(bits, mark, index)?, self.usual_codebook(mark)?);
        Some(Walk { index, bucket, codebook, end: self.cut.end_of_side(index) })
    }

    /// The walk that starts at bucket `index`. It is out of line, for the places that need it seldom.
    #[inline(never)]
    pub(super) fn walk_from(&self, bits: Bits<'_>, index: u64) -> Walk {
        accelerated(
            #[inline(always)]
            || {
                let mark = self.mark(bits, self.cut.mark_of(index));
                self.try_walk(bits, &mark, index).unwrap_or_else(|| Walk {
                    index,
                    bucket: self.bucket(bits, index),
                    codebook: self.codebook(&mark),
                    end: 0,
                })
            },
        )
    }

    /// Goes on to the next bucket, unless `walk` is at the last.
    #[inline(always)]
    pub(super) fn step_on(&self, bits: Bits<'_>, walk: &mut Walk) -> bool {
        if walk.try_step(self, bits).is_none() {
            if walk.index + 1 >= self.cut.buckets {
                return false;
            }
            *walk = self.walk_from(bits, walk.index + 1);
        }
        true
    }

    /// The keys of the bucket of `walk`, counted from the region's start.
    pub(super) fn keys_of<'a>(
        &self,
        bits: Bits<'_>,
        walk: &Walk,
        room: &'a mut Decoded,
    ) -> &'a [u64] {
        let node = self.node(&walk.bucket);
        node.decode(bits, walk.bucket.view(bits), self.cut.first_of(walk.index), room);
        &room[..node.keys().into()]
    }
}
