//! A region before it is written.

use crate::region::Nesting;
use crate::tuning::Tuning;
use set_core::{KeySpan, Keys};

/// A region to be written.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub tuning: Tuning,
    pub keys: Keys<'a>,
    /// The number that is 0 in the region's interval.
    pub first: u64,
    pub span: KeySpan,
    pub nesting: Nesting,
}

impl Task<'_> {
    /// The task of the numbers from `first`, up to `last` counted from there.
    pub fn part(self, first: u64, last: u64) -> Self {
        let first = self.first + first;
        let from_first = first.checked_sub(1).map_or(self.keys, |x| self.keys.split_after(x).1);
        let keys = from_first.split_after(first + last).0;
        let span = KeySpan { last, keys: keys.len() };
        Self { keys, first, span, nesting: self.nesting.deeper(), ..self }
    }
}
