//! Looking at a part of many items.

use core::ops::Range;

/// `count` windows of `size` indices below `len`, spread evenly, or one of all if they are no more.
pub(crate) fn windows(len: u64, count: u64, size: u64) -> impl Iterator<Item = Range<u64>> + Clone {
    let (count, size) = if len <= count * size { (1, len) } else { (count, size) };
    let share = len / count;
    (0..count).map(move |index| index * share + (share - size) / 2).map(move |at| at..at + size)
}
