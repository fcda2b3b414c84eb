//! A place among the keys of a wide set, for merging it with another.

use super::view::View;
use crate::field::{Key, view};
use crate::{WideSet, WideSetIter};
use sorted_merge::{Cursor, Searchable};
use std::fmt;
use std::ops::Bound;

/// A seek steps over this many keys before it searches, which costs a batch of about as many.
const STEPPED_KEYS: usize = 64;

/// Its keys ascend strictly and lie in the universe: damaged bits that give others end it.
#[derive(Clone)]
pub(super) struct KeyCursor<'a, K> {
    set: View<'a>,
    head: Option<K>,
    rest: WideSetIter<'a, K>,
}

impl<'a, K: Key> KeyCursor<'a, K> {
    pub fn new(set: &'a WideSet<K, impl AsRef<[u8]>>) -> Self {
        let mut cursor = Self { set: set.view(), head: None, rest: set.iter() };
        cursor.advance(|_| true);
        cursor
    }

    #[inline]
    fn advance(&mut self, ascends: impl Fn(&K) -> bool) {
        self.head = self
            .rest
            .next()
            .filter(|key| ascends(key) && self.set.universe.check(0, view(key)).is_ok());
    }
}

impl<K: Key> Cursor for KeyCursor<'_, K> {
    type Key = K;
    type Taken = K;

    #[inline]
    fn head(&mut self) -> Option<(&K, u64)> {
        self.head.as_ref().map(|key| (key, 1))
    }

    #[inline]
    fn take(&mut self, _: u64) -> Option<K> {
        let taken = self.head.take()?;
        self.advance(|next| taken < *next);
        Some(taken)
    }
}

impl<K: Key> Searchable for KeyCursor<'_, K> {
    fn total(&self) -> u64 {
        self.set.len
    }

    fn contains_many(&self, keys: &[K], found: &mut [bool]) {
        keys.iter().zip(found).for_each(|(key, found)| *found = self.set.contains(key));
    }

    fn seek(&mut self, key: &K) {
        for _ in 0..STEPPED_KEYS {
            if self.head.as_ref().is_none_or(|head| key <= head) {
                return;
            }
            self.take(1);
        }
        self.rest = WideSetIter::new(self.set, (Bound::Included(key), Bound::Unbounded));
        self.advance(|next| key <= next);
    }
}

impl<K: fmt::Debug> fmt::Debug for KeyCursor<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyCursor").field("head", &self.head).finish_non_exhaustive()
    }
}
