//! The symbols in order.

use crate::embedded::{EmbeddedSequence, Scratch};
use alloc::vec::Vec;
use core::ops::{Bound, Range, RangeBounds};
use core::{fmt, iter::FusedIterator};

/// The first batch is small, for a caller who stops early. Each is four times the one before.
const FIRST_BATCH: u64 = 64;
/// A full batch has this many positions for each distinct symbol, so that visiting a node is cheap
/// beside the work done there,
const BATCH_PER_SYMBOL: u64 = 64;
/// but at least enough for that in a small tree, and at most 4 MiB of them.
const FULL_BATCH: Range<u64> = 1 << 13..1 << 20;

/// The symbols of a [`Sequence`](crate::Sequence) in order, from [`iter`](crate::Sequence::iter) or
/// [`range`](crate::Sequence::range). From either end, it decodes many at a time.
#[derive(Clone)]
#[must_use]
pub struct SequenceIter<'a> {
    sequence: EmbeddedSequence,
    raw: &'a [u8],
    /// The positions between the two batches.
    undecoded: Range<u64>,
    front: Batch,
    back: Batch,
    batch_len: u64,
    scratch: Scratch,
}

#[derive(Clone, Default)]
struct Batch {
    symbols: Vec<u32>,
    unread: Range<usize>,
}

impl Batch {
    /// Makes room for `len` unread symbols.
    fn reset(&mut self, len: u64) -> &mut [u32] {
        self.symbols.resize(len as usize, 0);
        self.unread = 0..len as usize;
        &mut self.symbols
    }

    #[inline]
    fn next(&mut self) -> Option<u32> {
        self.unread.next().map(|index| self.symbols[index])
    }

    #[inline]
    fn next_back(&mut self) -> Option<u32> {
        self.unread.next_back().map(|index| self.symbols[index])
    }

    /// Drops up to `count` symbols, and returns how many more are to be dropped.
    fn skip(&mut self, count: u64) -> u64 {
        let dropped = count.min(self.unread.len() as u64);
        self.unread.start += dropped as usize;
        count - dropped
    }
}

impl EmbeddedSequence {
    /// The symbols at those indices of `range` that exist. A range that runs backward holds none.
    pub fn range<'a>(&self, raw: &'a [u8], range: impl RangeBounds<u64>) -> SequenceIter<'a> {
        let end = match range.end_bound() {
            Bound::Included(last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => u64::MAX,
        };
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = end.min(self.len());
        SequenceIter::new(*self, raw, start.min(end)..end)
    }
}

impl<'a> SequenceIter<'a> {
    fn new(sequence: EmbeddedSequence, raw: &'a [u8], undecoded: Range<u64>) -> Self {
        let (front, back, scratch) = Default::default();
        Self { sequence, raw, undecoded, front, back, batch_len: FIRST_BATCH, scratch }
    }

    fn undecoded_len(&self) -> u64 {
        self.undecoded.end - self.undecoded.start
    }

    fn next_batch_len(&mut self) -> u64 {
        let full = self.sequence.distinct() * BATCH_PER_SYMBOL;
        let len = self.batch_len.min(self.undecoded_len());
        self.batch_len = full.clamp(FULL_BATCH.start, FULL_BATCH.end).min(self.batch_len * 4);
        len
    }

    #[cold]
    fn refill_front(&mut self) -> Option<u32> {
        let (start, len) = (self.undecoded.start, self.next_batch_len());
        self.sequence.decode(self.raw, &mut self.scratch, start, self.front.reset(len));
        self.undecoded.start += len;
        self.front.next().or_else(|| self.back.next())
    }

    #[cold]
    fn refill_back(&mut self) -> Option<u32> {
        let len = self.next_batch_len();
        self.undecoded.end -= len;
        self.sequence.decode(self.raw, &mut self.scratch, self.undecoded.end, self.back.reset(len));
        self.back.next_back().or_else(|| self.front.next_back())
    }

    fn decoded_len(&self) -> usize {
        self.front.unread.len() + self.back.unread.len()
    }
}

impl Iterator for SequenceIter<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        self.front.next().or_else(|| self.refill_front())
    }

    fn nth(&mut self, skipped: usize) -> Option<u32> {
        let rest = self.front.skip(skipped as u64);
        let jumped = rest.min(self.undecoded_len());
        self.undecoded.start += jumped;
        self.back.skip(rest - jumped);
        if jumped >= FIRST_BATCH {
            self.batch_len = 1;
        }
        self.next()
    }

    fn fold<T, F: FnMut(T, u32) -> T>(mut self, mut state: T, mut step: F) -> T {
        while let Some(first) = self.next() {
            let rest = &self.front.symbols[core::mem::take(&mut self.front.unread)];
            state = rest.iter().copied().fold(step(state, first), &mut step);
        }
        state
    }

    fn last(mut self) -> Option<u32> {
        self.next_back()
    }

    /// The lower bound counts only decoded symbols: a damaged length must not size an allocation.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let remaining = self.undecoded_len() + self.decoded_len() as u64;
        (self.decoded_len(), usize::try_from(remaining).ok())
    }
}

impl DoubleEndedIterator for SequenceIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<u32> {
        self.back.next_back().or_else(|| self.refill_back())
    }
}

impl FusedIterator for SequenceIter<'_> {}

impl fmt::Debug for SequenceIter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remaining = self.undecoded_len() + self.decoded_len() as u64;
        f.debug_struct("SequenceIter").field("remaining", &remaining).finish()
    }
}
