//! Binary search over numbers that are not in a slice.

use core::ops::Range;

/// The first number of `range` that fails `passes`, or its end. Those that pass must come first.
#[inline(always)]
pub(crate) fn first_failing(range: Range<u64>, passes: impl Fn(u64) -> bool) -> u64 {
    let Range { mut start, mut end } = range;
    while start < end {
        let middle = start.midpoint(end);
        if passes(middle) { start = middle + 1 } else { end = middle }
    }
    start
}

/// The last number of `0..count` that passes, taking for granted that 0 does.
#[inline(always)]
pub(crate) fn last_passing(count: u64, passes: impl Fn(u64) -> bool) -> u64 {
    first_failing(1..count, passes) - 1
}
