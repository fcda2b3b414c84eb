//! Reading bits in place.

use core::ops::{Add, AddAssign};

/// The number of bits that hold `value`: 0 for 0, 3 for 4 to 7.
#[inline]
pub const fn bit_width(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// A word whose low `width` bits are ones. Widths above 64 count as 64.
#[inline(always)]
pub const fn low_mask(width: u32) -> u64 {
    if width >= u64::BITS { u64::MAX } else { (1 << width) - 1 }
}

/// A position in a bit string. Bit `i` is bit `i % 8` of byte `i / 8`.
///
/// Addition wraps, so a damaged length leads to a harmless read, never to a panic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitPos(pub u64);

impl Add<u64> for BitPos {
    type Output = Self;

    #[inline(always)]
    fn add(self, bits: u64) -> Self {
        Self(self.0.wrapping_add(bits))
    }
}

impl AddAssign<u64> for BitPos {
    #[inline(always)]
    fn add_assign(&mut self, bits: u64) {
        *self = *self + bits;
    }
}

/// Borrowed bytes, at any alignment, read as a bit string. Everything past the end reads as zeros.
///
/// ```
/// use spillover::{BitPos, Bits};
/// let bits = Bits::new(&[0b1010_0000, 0b1]);
/// assert_eq!(bits.read(BitPos(5), 4), 0b1101);
/// assert_eq!(bits.read(BitPos(1000), 64), 0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits<'a> {
    bytes: &'a [u8],
}

impl<'a> Bits<'a> {
    /// How many bits of a [`window`](Self::window) are sure to come from the string.
    pub const WINDOW: u32 = 57;

    /// Reads `bytes` as bits.
    #[inline(always)]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self { bytes }
    }

    /// The underlying bytes.
    #[inline(always)]
    pub const fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The position after the last bit.
    #[inline(always)]
    pub const fn end(self) -> BitPos {
        BitPos(self.bytes.len() as u64 * 8)
    }

    /// Whether `count` bits from `start` lie within the string.
    #[inline]
    pub fn holds(self, start: BitPos, count: u64) -> bool {
        start.0.checked_add(count).is_some_and(|end| end <= self.end().0)
    }

    /// The eight bytes from byte `index`, as a little-endian word.
    #[inline(always)]
    pub fn word_at_byte(self, index: u64) -> u64 {
        let index = usize::try_from(index).unwrap_or(usize::MAX);
        match self.bytes.get(index..index.wrapping_add(8)).and_then(<[u8]>::first_chunk) {
            Some(chunk) => u64::from_le_bytes(*chunk),
            None => self.word_near_end(index),
        }
    }

    #[cold]
    #[inline(never)]
    fn word_near_end(self, index: usize) -> u64 {
        let tail = self.bytes.get(index..).unwrap_or_default();
        match self.bytes.last_chunk() {
            Some(last) if !tail.is_empty() => u64::from_le_bytes(*last) >> (64 - 8 * tail.len()),
            _ => tail.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        }
    }

    /// At least [`WINDOW`](Self::WINDOW) bits from `at`, in one load. The caller masks them.
    #[inline(always)]
    pub fn window(self, at: BitPos) -> u64 {
        self.word_at_byte(at.0 / 8) >> (at.0 % 8)
    }

    /// The [`window`](Self::window), unless it would reach past the end. A hot path that gives up
    /// then has no call in it, which frees its registers.
    #[inline(always)]
    pub fn try_window(self, at: BitPos) -> Option<u64> {
        let index = usize::try_from(at.0 / 8).ok()?;
        let bytes = self.bytes.get(index..index.wrapping_add(8))?.first_chunk()?;
        Some(u64::from_le_bytes(*bytes) >> (at.0 % 8))
    }

    /// The `width` bits from `at`, lowest first. Widths above 64 count as 64.
    #[inline(always)]
    pub fn read(self, at: BitPos, width: u32) -> u64 {
        if width <= Self::WINDOW {
            self.window(at) & ((1 << width) - 1)
        } else {
            (self.window(at) & low_mask(32) | self.window(at + 32) << 32) & low_mask(width)
        }
    }

    /// As [`read`](Self::read), for up to 128 bits.
    #[inline(always)]
    pub fn read_wide(self, at: BitPos, width: u32) -> u128 {
        let low = u128::from(self.read(at, width));
        if width <= 64 { low } else { low | u128::from(self.read(at + 64, width - 64)) << 64 }
    }

    /// The bit at `at`.
    #[inline(always)]
    pub fn bit(self, at: BitPos) -> bool {
        let byte = usize::try_from(at.0 / 8).ok().and_then(|index| self.bytes.get(index));
        byte.is_some_and(|byte| byte >> (at.0 % 8) & 1 == 1)
    }

    /// Asks the processor to fetch the cache line of `at`, which may be anywhere.
    #[inline(always)]
    pub fn prefetch(self, at: BitPos) {
        self.prefetch_lines(at, 1);
    }

    /// As [`prefetch`](Self::prefetch), for `count` lines of 64 bytes from that of `at` on.
    #[inline(always)]
    pub fn prefetch_lines(self, at: BitPos, count: u8) {
        let first = self.bytes.as_ptr().wrapping_add((at.0 / 8) as usize);
        (0..count)
            .for_each(|line| crate::cpu::prefetch(first.wrapping_add(64 * usize::from(line))));
    }

    /// A reader of consecutive fields from `at`.
    #[inline(always)]
    pub const fn reader(self, at: BitPos) -> BitReader<'a> {
        BitReader { bits: self, at }
    }
}

/// Reads consecutive fields, as [`BitVec`](crate::BitVec) pushed them.
#[derive(Clone, Debug)]
pub struct BitReader<'a> {
    bits: Bits<'a>,
    at: BitPos,
}

impl BitReader<'_> {
    /// Where the next field starts.
    #[inline(always)]
    pub const fn position(&self) -> BitPos {
        self.at
    }

    /// The next `width` bits, at most 64.
    #[inline(always)]
    pub fn read(&mut self, width: u32) -> u64 {
        let value = self.bits.read(self.at, width);
        self.at += u64::from(width);
        value
    }

    /// A number written by [`BitVec::push_number`](crate::BitVec::push_number).
    #[inline(always)]
    pub fn read_number(&mut self) -> u64 {
        let width = self.read(6) as u32;
        self.read(width + 1)
    }
}
