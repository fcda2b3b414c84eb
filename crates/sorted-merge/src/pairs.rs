//! An iterator as a cursor.

use crate::Cursor;

/// The [`Cursor`] of an iterator whose keys ascend strictly, each with a value.
#[derive(Clone, Debug)]
pub struct Pairs<K, V, I> {
    head: Option<(K, V)>,
    rest: I,
}

impl<K, V, I: Iterator<Item = (K, V)>> Pairs<K, V, I> {
    /// The cursor at the first of `pairs`.
    pub fn new(mut pairs: I) -> Self {
        Self { head: pairs.next(), rest: pairs }
    }
}

impl<K: Ord, V, I: Iterator<Item = (K, V)>> Cursor for Pairs<K, V, I> {
    type Key = K;
    type Taken = (K, V);

    #[inline]
    fn head(&mut self) -> Option<(&K, u64)> {
        self.head.as_ref().map(|(key, _)| (key, 1))
    }

    #[inline]
    fn take(&mut self, _: u64) -> Option<(K, V)> {
        let taken = self.head.take()?;
        self.head = self.rest.next();
        Some(taken)
    }
}
