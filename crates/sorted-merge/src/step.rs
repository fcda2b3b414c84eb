//! One step of a merge that visits all keys of both sides.

use crate::Cursor;
use core::cmp::Ordering;

/// The next keys of two cursors, by which of them had those, from [`step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Met<L, R> {
    /// Only the left one.
    Left(L),
    /// Only the right one.
    Right(R),
    /// Both.
    Both(L, R),
}

/// One step of a merge: takes the smallest key of two cursors, from both if both have it. With it
/// go the following keys of its run, as far as the same cursors have them. Returns `None` when both
/// cursors are at their ends.
#[inline(always)]
pub fn step<L: Cursor, R: Cursor<Key = L::Key>>(
    left: &mut L,
    right: &mut R,
) -> Option<Met<L::Taken, R::Taken>> {
    let (order, count) = match (left.head(), right.head()) {
        (None, None) => return None,
        (Some((_, keys)), None) => (Ordering::Less, keys),
        (None, Some((_, keys))) => (Ordering::Greater, keys),
        (Some((ours, our_keys)), Some((theirs, their_keys))) => match ours.cmp(theirs) {
            Ordering::Less => (Ordering::Less, our_keys.min(L::distance(ours, theirs))),
            Ordering::Equal => (Ordering::Equal, our_keys.min(their_keys)),
            Ordering::Greater => (Ordering::Greater, their_keys.min(R::distance(theirs, ours))),
        },
    };
    Some(match order {
        Ordering::Less => Met::Left(left.take(count)?),
        Ordering::Equal => Met::Both(left.take(count)?, right.take(count)?),
        Ordering::Greater => Met::Right(right.take(count)?),
    })
}
