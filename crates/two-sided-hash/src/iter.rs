//! The keys in ascending order.

use crate::embedded::EmbeddedSet;
use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator, ops::Range};
use set_core::Side;
use spillover::Bits;

/// Batches grow from few keys, for a caller who stops early, to enough that finding them is cheap.
pub(crate) const BATCH_KEYS: Range<u64> = 64..4096;

/// The keys of a [`Set`](crate::Set) in ascending order, from [`iter`](crate::Set::iter) or
/// [`range`](crate::Set::range).
///
/// Forward it decodes many keys at a time. Each step from the back costs one `select`.
#[derive(Clone)]
#[must_use]
pub struct SetIter<'a> {
    set: EmbeddedSet,
    bits: Bits<'a>,
    side: Side,
    /// The numbers of the keys that are not decoded yet.
    indices: Range<u64>,
    /// The decoded keys before those, the next one last.
    decoded: Vec<u64>,
    batch: u64,
}

impl EmbeddedSet {
    /// The keys or non-keys whose numbers in ascending order are in `indices`.
    pub fn iter<'a>(&self, bits: Bits<'a>, side: Side, indices: Range<u64>) -> SetIter<'a> {
        let end = u128::from(indices.end).min(self.count(side)) as u64;
        SetIter::new(*self, bits, side, indices.start.min(end)..end)
    }
}

impl<'a> SetIter<'a> {
    fn new(set: EmbeddedSet, bits: Bits<'a>, side: Side, indices: Range<u64>) -> Self {
        Self { set, bits, side, indices, decoded: Vec::new(), batch: BATCH_KEYS.start }
    }

    fn undecoded(&self) -> u64 {
        self.indices.end - self.indices.start
    }

    fn refill(&mut self) {
        let wanted = self.indices.start..self.indices.start + self.batch.min(self.undecoded());
        self.set.read(self.bits, self.side, wanted, &mut self.decoded);
        self.decoded.reverse();
        // Only damaged bits give nothing, and then the iteration ends.
        self.indices.start +=
            if self.decoded.is_empty() { self.undecoded() } else { self.decoded.len() as u64 };
        self.batch = BATCH_KEYS.end.min(self.batch * 2);
    }
}

impl Iterator for SetIter<'_> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        if self.decoded.is_empty() {
            self.refill();
        }
        self.decoded.pop()
    }

    fn nth(&mut self, skipped: usize) -> Option<u64> {
        let dropped = skipped.min(self.decoded.len());
        self.decoded.truncate(self.decoded.len() - dropped);
        if skipped > dropped {
            self.indices.start += self.undecoded().min((skipped - dropped) as u64);
            self.batch = BATCH_KEYS.start;
        }
        self.next()
    }

    fn last(mut self) -> Option<u64> {
        self.next_back()
    }

    /// The lower bound counts only decoded keys: a damaged length must not size an allocation.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.decoded.len(), usize::try_from(self.undecoded() + self.decoded.len() as u64).ok())
    }
}

impl DoubleEndedIterator for SetIter<'_> {
    fn next_back(&mut self) -> Option<u64> {
        match self.indices.next_back() {
            Some(index) => self.set.select(self.bits, self.side, index),
            None => (!self.decoded.is_empty()).then(|| self.decoded.remove(0)),
        }
    }
}

impl FusedIterator for SetIter<'_> {}

impl fmt::Debug for SetIter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetIter")
            .field("remaining", &(self.undecoded() + self.decoded.len() as u64))
            .finish()
    }
}
