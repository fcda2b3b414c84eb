//! What the iterators share: items that are decoded in batches, from either end.

use alloc::vec::Vec;
use core::ops::Range;

/// Batches grow from few keys, for a caller who stops early, to enough that finding them is cheap.
pub(crate) const BATCH_KEYS: Range<u64> = 64..4096;

/// Numbered items that are cheaper to decode many at a time.
pub(crate) trait Source {
    type Item: Copy;

    /// Appends the items whose numbers are in `indices`, or at least the first of them. Only
    /// damaged bits give none.
    fn read(&self, indices: Range<u64>, out: &mut Vec<Self::Item>);
}

/// Decoded items, in ascending order.
#[derive(Clone)]
struct Batch<T> {
    items: Vec<T>,
    /// How many are taken from the front. Those from the back are removed.
    taken: usize,
    /// How many the next batch at this end will have.
    next_len: u64,
}

impl<T: Copy> Batch<T> {
    fn new() -> Self {
        Self { items: Vec::new(), taken: 0, next_len: BATCH_KEYS.start }
    }

    fn rest(&self) -> &[T] {
        &self.items[self.taken..]
    }

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let item = *self.items.get(self.taken)?;
        self.taken += 1;
        Some(item)
    }

    #[inline(always)]
    fn next_back(&mut self) -> Option<T> {
        if self.taken < self.items.len() { self.items.pop() } else { None }
    }

    /// Empties the batch, and returns how many of `available` items to decode into it.
    fn restart(&mut self, available: u64) -> u64 {
        let len = self.next_len.min(available);
        self.items.clear();
        (self.taken, self.next_len) = (0, BATCH_KEYS.end.min(self.next_len * 2));
        len
    }

    /// Drops up to `count` items, from the back if `BACK`, and returns how many more are to go.
    fn skip<const BACK: bool>(&mut self, count: u64) -> u64 {
        let dropped = count.min(self.rest().len() as u64);
        match BACK {
            true => self.items.truncate(self.items.len() - dropped as usize),
            false => self.taken += dropped as usize,
        }
        count - dropped
    }
}

/// The items of a source, as an iterator.
#[derive(Clone)]
pub(crate) struct Batches<S: Source> {
    source: S,
    /// The numbers of the items between the two batches.
    undecoded: Range<u64>,
    front: Batch<S::Item>,
    back: Batch<S::Item>,
}

impl<S: Source> Batches<S> {
    /// A range that runs backward holds no items.
    pub fn new(source: S, indices: Range<u64>) -> Self {
        let undecoded = indices.start.min(indices.end)..indices.end;
        Self { source, undecoded, front: Batch::new(), back: Batch::new() }
    }

    fn undecoded_len(&self) -> u64 {
        self.undecoded.end - self.undecoded.start
    }

    fn decoded_len(&self) -> usize {
        self.front.rest().len() + self.back.rest().len()
    }

    pub fn remaining(&self) -> u64 {
        self.undecoded_len() + self.decoded_len() as u64
    }

    #[cold]
    fn refill_front(&mut self) -> Option<S::Item> {
        if self.undecoded.is_empty() {
            return self.back.next();
        }
        let (start, len) = (self.undecoded.start, self.front.restart(self.undecoded_len()));
        self.source.read(start..start + len, &mut self.front.items);
        self.undecoded.start = match self.front.items.len() as u64 {
            0 => self.undecoded.end,
            decoded => start + decoded.min(len),
        };
        self.front.next().or_else(|| self.back.next())
    }

    /// A source reads only forwards, so this decodes all of a range that ends at the back.
    #[cold]
    fn refill_back(&mut self) -> Option<S::Item> {
        if self.undecoded.is_empty() {
            return self.front.next_back();
        }
        let (end, len) = (self.undecoded.end, self.back.restart(self.undecoded_len()));
        self.undecoded.end -= len;
        while let decoded = self.back.items.len() as u64
            && decoded < len
        {
            self.source.read(end - len + decoded..end, &mut self.back.items);
            if self.back.items.len() as u64 == decoded {
                self.undecoded.end = self.undecoded.start;
                break;
            }
        }
        self.back.next_back().or_else(|| self.front.next_back())
    }
}

impl<S: Source> Iterator for Batches<S> {
    type Item = S::Item;

    #[inline(always)]
    fn next(&mut self) -> Option<S::Item> {
        self.front.next().or_else(|| self.refill_front())
    }

    fn nth(&mut self, skipped: usize) -> Option<S::Item> {
        let rest = self.front.skip::<false>(skipped as u64);
        let jumped = rest.min(self.undecoded_len());
        self.undecoded.start += jumped;
        self.back.skip::<false>(rest - jumped);
        self.front.next_len = if jumped > 0 { BATCH_KEYS.start } else { self.front.next_len };
        self.next()
    }

    #[inline]
    fn fold<T, F: FnMut(T, S::Item) -> T>(mut self, mut state: T, mut step: F) -> T {
        while let Some(first) = self.next() {
            state = self.front.rest().iter().copied().fold(step(state, first), &mut step);
            self.front.restart(0);
        }
        state
    }

    /// The lower bound counts only decoded items: a damaged length must not size an allocation.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.decoded_len(), usize::try_from(self.remaining()).ok())
    }
}

impl<S: Source> DoubleEndedIterator for Batches<S> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<S::Item> {
        self.back.next_back().or_else(|| self.refill_back())
    }

    fn nth_back(&mut self, skipped: usize) -> Option<S::Item> {
        let rest = self.back.skip::<true>(skipped as u64);
        let jumped = rest.min(self.undecoded_len());
        self.undecoded.end -= jumped;
        self.front.skip::<true>(rest - jumped);
        self.back.next_len = if jumped > 0 { BATCH_KEYS.start } else { self.back.next_len };
        self.next_back()
    }

    #[inline]
    fn rfold<T, F: FnMut(T, S::Item) -> T>(mut self, mut state: T, mut step: F) -> T {
        while let Some(last) = self.next_back() {
            state = self.back.rest().iter().copied().rfold(step(state, last), &mut step);
            self.back.restart(0);
        }
        state
    }
}

/// Makes a public iterator of a tuple struct around [`Batches`].
macro_rules! iterate_batches {
    ($name:ident, $item:ty) => {
        impl Iterator for $name<'_> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next()
            }

            fn nth(&mut self, skipped: usize) -> Option<$item> {
                self.0.nth(skipped)
            }

            #[inline]
            fn fold<T, F: FnMut(T, $item) -> T>(self, state: T, step: F) -> T {
                self.0.fold(state, step)
            }

            fn last(mut self) -> Option<$item> {
                self.0.next_back()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl DoubleEndedIterator for $name<'_> {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back()
            }

            fn nth_back(&mut self, skipped: usize) -> Option<$item> {
                self.0.nth_back(skipped)
            }

            #[inline]
            fn rfold<T, F: FnMut(T, $item) -> T>(self, state: T, step: F) -> T {
                self.0.rfold(state, step)
            }
        }

        impl core::iter::FusedIterator for $name<'_> {}

        impl core::fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).field("remaining", &self.0.remaining()).finish()
            }
        }
    };
}
pub(crate) use iterate_batches;
