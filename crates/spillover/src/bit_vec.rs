//! Writing bits.

use crate::{BitPos, Bits, bit_width, low_mask};
use alloc::vec::Vec;

/// A growing bit string. Fields are appended, or written into zeros that were appended before.
///
/// ```
/// use spillover::{BitPos, BitVec};
/// let mut out = BitVec::new();
/// let hole = out.push_zeros(10);
/// out.push(5, 3);
/// out.fill(hole, 1000, 10);
/// assert_eq!(out.as_bits().read(BitPos(0), 13), 5 << 10 | 1000);
/// ```
#[derive(Clone, Debug, Default)]
pub struct BitVec {
    /// Little-endian words, zero from bit `len` on. Unless empty, there are at least `len / 64 + 2`.
    words: Vec<[u8; 8]>,
    len: u64,
}

impl BitVec {
    /// An empty string.
    pub const fn new() -> Self {
        Self { words: Vec::new(), len: 0 }
    }

    /// The number of bits.
    #[inline]
    pub const fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no bits.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The position of the next bit to be appended.
    #[inline]
    pub const fn end(&self) -> BitPos {
        BitPos(self.len)
    }

    /// The bits so far, followed by zeros.
    #[inline]
    pub fn as_bits(&self) -> Bits<'_> {
        Bits::new(self.words.as_flattened())
    }

    /// The string, padded with zeros to whole bytes, with no spare capacity.
    pub fn into_bytes(self) -> Vec<u8> {
        let mut bytes = self.words.into_flattened();
        bytes.truncate(self.len.div_ceil(8) as usize);
        bytes.shrink_to_fit();
        bytes
    }

    /// Appends `count` zeros and returns where they start.
    #[inline]
    pub fn push_zeros(&mut self, count: u64) -> BitPos {
        let start = self.end();
        self.len += count;
        let needed = (self.len / 64) as usize + 2;
        if needed > self.words.len() {
            self.grow(needed);
        }
        start
    }

    /// Grows by a sixteenth, not by doubling, so that a large build needs little more than its output.
    #[cold]
    fn grow(&mut self, needed: usize) {
        let len = needed + 32;
        if len > self.words.capacity() {
            self.words.reserve_exact(len + (len / 16).max(len.min(1 << 14)) - self.words.len());
        }
        self.words.resize(len, [0; 8]);
    }

    /// Appends the low `width` bits of `value`. Bits beyond the 64th are zeros.
    #[inline]
    pub fn push(&mut self, value: u64, width: u32) {
        let at = self.push_zeros(width.into());
        self.fill(at, value, width);
    }

    /// Appends a number that carries its own width, in 6 bits and then as many as it needs.
    pub fn push_number(&mut self, value: u64) {
        let width = bit_width(value | 1);
        self.push(u64::from(width - 1), 6);
        self.push(value, width);
    }

    /// Writes the low `width` bits of `value` over zeros at `at`. Bits past the end are dropped.
    #[inline(always)]
    pub fn fill(&mut self, at: BitPos, value: u64, width: u32) {
        let inside =
            width <= Bits::WINDOW && at.0 <= self.len && u64::from(width) <= self.len - at.0;
        let bytes = self.words.as_flattened_mut().get_mut((at.0 / 8) as usize..);
        match bytes.and_then(<[u8]>::first_chunk_mut).filter(|_| inside) {
            Some(word) => {
                *word = (u64::from_le_bytes(*word) | (value & ((1 << width) - 1)) << (at.0 % 8))
                    .to_le_bytes()
            }
            None => self.fill_two_words(at, value, width),
        }
    }

    /// [`fill`](Self::fill) by whole words, which is faster for many short fields close together: a
    /// processor stalls on a load that overlaps a recent store only in part.
    #[inline(always)]
    pub fn fill_close(&mut self, at: BitPos, value: u64, width: u32) {
        let inside = width < u64::BITS && at.0 <= self.len && u64::from(width) <= self.len - at.0;
        match self.words.get_mut((at.0 / 64) as usize..).filter(|_| inside) {
            Some([low, high, ..]) => {
                let value = value & ((1 << width) - 1);
                *low = (u64::from_le_bytes(*low) | value << (at.0 % 64)).to_le_bytes();
                *high = (u64::from_le_bytes(*high) | value >> 1 >> (!at.0 % 64)).to_le_bytes();
            }
            _ => self.fill_two_words(at, value, width),
        }
    }

    #[inline(never)]
    fn fill_two_words(&mut self, at: BitPos, value: u64, width: u32) {
        let room = self.len.saturating_sub(at.0).min(width.into());
        let shifted = u128::from(value & low_mask(room as u32)) << (at.0 % 64);
        if let Some([low, high, ..]) = self.words.get_mut((at.0 / 64) as usize..) {
            *low = (u64::from_le_bytes(*low) | shifted as u64).to_le_bytes();
            *high = (u64::from_le_bytes(*high) | (shifted >> 64) as u64).to_le_bytes();
        }
    }

    /// As [`fill`](Self::fill), for up to 128 bits.
    #[inline(always)]
    pub fn fill_wide(&mut self, at: BitPos, value: u128, width: u32) {
        self.fill(at, value as u64, width);
        if width > 64 {
            self.fill(at + 64, (value >> 64) as u64, width - 64);
        }
    }

    /// Copies `count` bits of `source`, from `from`, over zeros at `at`.
    pub fn fill_from(&mut self, at: BitPos, source: Bits<'_>, from: BitPos, count: u64) {
        // Up to a word boundary, then whole words, then the rest.
        let count = count.min(self.len.saturating_sub(at.0));
        let head = count.min(at.0.wrapping_neg() % 64);
        self.fill(at, source.read(from, 64), head as u32);
        let words = self
            .words
            .iter_mut()
            .skip(((at.0 + head) / 64) as usize)
            .take(((count - head) / 64) as usize);
        let mut done = head;
        for word in words {
            *word = (u64::from_le_bytes(*word) | source.read(from + done, 64)).to_le_bytes();
            done += 64;
        }
        self.fill(at + done, source.read(from + done, 64), (count - done) as u32);
    }

    /// Whether `bits` hold this string at `at`.
    pub fn occurs_at(&self, bits: Bits<'_>, at: BitPos) -> bool {
        (0..self.len).step_by(56).all(|done| {
            let width = (self.len - done).min(56) as u32;
            self.as_bits().read(BitPos(done), width) == bits.read(at + done, width)
        })
    }

    /// Appends `other`.
    pub fn append(&mut self, other: &Self) {
        let at = self.push_zeros(other.len);
        self.fill_from(at, other.as_bits(), BitPos(0), other.len);
    }

    /// Inserts `other` at `at`, moving the later bits up in place. An index that is known only
    /// after its data gets in front of it this way, without a second copy of the data.
    pub fn insert(&mut self, at: BitPos, other: &Self) {
        let at = at.min(self.end());
        let Some(old_len) = (!other.is_empty()).then(|| self.push_zeros(other.len).0) else {
            return;
        };
        let (first, kept) = ((at.0 / 64) as usize, (at.0 % 64) as u32);
        let prefix = u64::from_le_bytes(self.words[first]) & low_mask(kept);
        self.words[first] = (u64::from_le_bytes(self.words[first]) ^ prefix).to_le_bytes();
        let (word_shift, bit_shift) = ((other.len / 64) as usize, other.len % 64);
        let mut upper = 0;
        for index in (first..=(old_len / 64) as usize).rev() {
            let word = u64::from_le_bytes(core::mem::take(&mut self.words[index]));
            let moved = u128::from(word) << bit_shift;
            self.words[index + word_shift + 1] = (upper | (moved >> 64) as u64).to_le_bytes();
            upper = moved as u64;
        }
        self.words[first + word_shift] = upper.to_le_bytes();
        self.fill(BitPos(first as u64 * 64), prefix, kept);
        self.fill_from(at, other.as_bits(), BitPos(0), other.len);
    }
}

impl PartialEq for BitVec {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.words.iter().zip(&other.words).all(|(a, b)| a == b)
    }
}

impl Eq for BitVec {}
