//! Strings with a spill at each end, and what it means to access one.

use crate::{BitPos, Bits, Length, bit_width, low_mask};
use core::ops::Range;

/// The length of a double-ended string: `lg head_range + bits + lg tail_range`.
///
/// The paper keeps both ranges in [2^κ, 2^(κ+1)), and so has no string shorter than 2κ. Here a
/// range may be anything from 1, and a short string is a head with no bits and a tail range of 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DoubleLength {
    /// The number of values of the head.
    pub head_range: u64,
    /// The whole bits between the head and the tail.
    pub bits: u64,
    /// The number of values of the tail.
    pub tail_range: u64,
}

impl DoubleLength {
    /// The number of strings of this length, if it is below 2^128.
    pub fn count(self) -> Option<u128> {
        let ends = u128::from(self.head_range) * u128::from(self.tail_range);
        ends.checked_mul(1u128.checked_shl(self.bits.try_into().ok()?)?)
    }
}

impl From<Length> for DoubleLength {
    /// A single-ended string, with its spill as the head.
    fn from(length: Length) -> Self {
        Self { head_range: length.spill_range, bits: length.bits, tail_range: 1 }
    }
}

/// Access to a double-ended string, which need not be stored anywhere.
///
/// If the string comes from damaged bits, the ends may be out of range, but no method panics.
pub trait DoubleEnded {
    /// The string's length.
    fn length(&self) -> DoubleLength;

    /// The number in front of the whole bits.
    fn head(&self) -> u64;

    /// The number behind the whole bits.
    fn tail(&self) -> u64;

    /// `width` of the whole bits, at most 64, from `at`. Bits past the last read as zeros.
    fn read(&self, at: u64, width: u32) -> u64;
}

/// The bits that the window of `width` bits from `at` shares with `region`, in their place in the
/// window. If there are any, `read` gets their offset in the region and their number.
#[inline]
pub(super) fn overlap(
    (at, width): (u64, u32),
    region: Range<u64>,
    read: impl FnOnce(u64, u32) -> u64,
) -> u64 {
    let start = at.max(region.start);
    let end = at.saturating_add(width.min(u64::BITS).into()).min(region.end);
    if start >= end {
        return 0;
    }
    let shared = (end - start) as u32;
    (read(start - region.start, shared) & low_mask(shared)) << (start - at)
}

/// ⌊2^`capacity` / (`range` · 2^`bits`)⌋, or `u64::MAX` if more: how many values one end of a
/// string can have beside the other end and the whole bits.
pub(super) fn room_for_end(capacity: Length, bits: u64, range: u64) -> u64 {
    let count = u128::from(capacity.spill_range);
    let scaled = match capacity.bits.checked_sub(bits) {
        Some(up) if up > u64::from(128 - bit_width(capacity.spill_range)) => return u64::MAX,
        Some(up) => count << up.min(127),
        None => count >> (bits - capacity.bits).min(127),
    };
    u64::try_from(scaled / u128::from(range.max(1))).unwrap_or(u64::MAX)
}

/// A double-ended string whose whole bits lie in memory. Nothing is copied.
///
/// ```
/// use spillover::{BitPos, Bits, DoubleEnded, DoubleLength, DoubleView};
/// let length = DoubleLength { head_range: 10, bits: 12, tail_range: 7 };
/// let string = DoubleView { length, head: 3, bits: Bits::new(b"\x21\xf3"), start: BitPos(0), tail: 6 };
/// assert_eq!(string.read(4, 64), 0x32);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DoubleView<'a> {
    /// The string's length.
    pub length: DoubleLength,
    /// The head, below `length.head_range`.
    pub head: u64,
    /// The memory that holds the whole bits.
    pub bits: Bits<'a>,
    /// The first of the whole bits.
    pub start: BitPos,
    /// The tail, below `length.tail_range`.
    pub tail: u64,
}

impl DoubleEnded for DoubleView<'_> {
    fn length(&self) -> DoubleLength {
        self.length
    }

    fn head(&self) -> u64 {
        self.head
    }

    fn tail(&self) -> u64 {
        self.tail
    }

    #[inline]
    fn read(&self, at: u64, width: u32) -> u64 {
        overlap((at, width), 0..self.length.bits, |at, width| {
            self.bits.read(self.start + at, width)
        })
    }
}

/// A short string as one number below [`DoubleLength::count`]: its digits are the head, the tail
/// and the whole bits, in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PackedString {
    /// The string's length.
    pub length: DoubleLength,
    /// Which string of that length it is.
    pub number: u128,
}

impl PackedString {
    /// Packs `string`. If it has 128 bits or more, the number is meaningless.
    pub fn new(string: &impl DoubleEnded) -> Self {
        let length = string.length();
        let ends =
            u128::from(string.head()) * u128::from(length.tail_range) + u128::from(string.tail());
        let bits = u128::from(string.read(0, 64)) | u128::from(string.read(64, 64)) << 64;
        Self { length, number: ends << length.bits.min(127) | bits }
    }

    fn ends(&self) -> u128 {
        self.number >> self.length.bits.min(127)
    }
}

impl DoubleEnded for PackedString {
    fn length(&self) -> DoubleLength {
        self.length
    }

    fn head(&self) -> u64 {
        (self.ends() / u128::from(self.length.tail_range.max(1))) as u64
    }

    fn tail(&self) -> u64 {
        (self.ends() % u128::from(self.length.tail_range.max(1))) as u64
    }

    fn read(&self, at: u64, width: u32) -> u64 {
        overlap((at, width), 0..self.length.bits.min(128), |at, _| (self.number >> at) as u64)
    }
}
