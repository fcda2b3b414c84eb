//! The whole list: samples, pointers to the chunks, the tree, and the chunks, in this order.

use crate::KeyError;
use crate::chunk::{CHUNK_KEYS, Chunk};
use crate::fields::Fields;
use crate::tree::Tree;
use core::hint::select_unpredictable;
use spillover::{BitPos, BitVec, Bits, bit_width};

/// A chunk and the sample after it.
const STRIDE: u64 = CHUNK_KEYS + 1;

/// No list is longer than its keys written in full, with this many more bits for each.
const MAX_EXTRA_BITS: u64 = 8;

/// Where an encoded list is, and its shape. Queries take the bits that hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FusionRank {
    at: BitPos,
    last: u64,
    len: u64,
}

impl FusionRank {
    /// Appends the list of `keys`, from the universe `0..=last`. Neither `last` nor the number of
    /// keys is stored: [`open`](Self::open) takes them again.
    ///
    /// # Errors
    /// If the keys do not ascend strictly within the universe. Nothing is appended then.
    pub fn encode(keys: &[u64], last: u64, out: &mut BitVec) -> Result<(), KeyError> {
        KeyError::check(keys, last)?;
        let list = Self { at: out.end(), last, len: keys.len() as u64 };
        let tree = list.tree();
        if tree.samples == 0 {
            Chunk::encode(keys, 0, last, out);
            return Ok(());
        }
        let sample = |index| keys[(index * STRIDE + CHUNK_KEYS) as usize];
        (0..tree.samples).for_each(|index| out.push(sample(index), tree.key_width));
        out.push_zeros((tree.samples + 1) * u64::from(list.pointer_width()));
        tree.encode(sample, out);
        for index in 0..=tree.samples {
            out.fill(list.pointer_at(index), out.len() - list.at.0, list.pointer_width());
            let (base, top) = list.chunk_bounds(index, sample);
            let members = &keys[(index * STRIDE) as usize..][..list.chunk_len(index) as usize];
            Chunk::encode(members, base, top, out);
        }
        Ok(())
    }

    /// The list of `len` keys in `0..=last` that was encoded at `at`. There is no header to read,
    /// so this costs nothing.
    #[inline(always)]
    pub const fn open(at: BitPos, last: u64, len: u64) -> Self {
        Self { at, last, len }
    }

    /// The number of keys.
    #[inline(always)]
    pub const fn len(self) -> u64 {
        self.len
    }

    /// Whether there are no keys.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The position after the list's last bit, in constant time.
    #[inline(always)]
    pub fn end(self, bits: Bits<'_>) -> BitPos {
        self.chunk(Fields::<false>(bits), self.tree().samples).end()
    }

    /// The index and the value of the largest key that is at most `x`.
    ///
    /// ```
    /// # use {fusion_rank::FusionRank, spillover::{BitPos, BitVec}};
    /// let mut out = BitVec::new();
    /// FusionRank::encode(&[10, 20, 30], 63, &mut out)?;
    /// let list = FusionRank::open(BitPos(0), 63, 3);
    /// assert_eq!(list.predecessor(out.as_bits(), 9), None);
    /// assert_eq!(list.predecessor(out.as_bits(), 20), Some((1, 20)));
    /// assert_eq!(list.predecessor(out.as_bits(), u64::MAX), Some((2, 30)));
    /// # Ok::<(), fusion_rank::KeyError>(())
    /// ```
    #[inline(always)]
    pub fn predecessor(self, bits: Bits<'_>, x: u64) -> Option<(u64, u64)> {
        let (count, key) = self.search(bits, x);
        Some((count.checked_sub(1)?, key))
    }

    /// The number of keys strictly below `x`.
    #[inline(always)]
    pub fn rank(self, bits: Bits<'_>, x: u64) -> u64 {
        match x.checked_sub(1) {
            Some(below) => self.search(bits, below).0,
            None => 0,
        }
    }

    /// The key with `index` keys below it, in constant time.
    #[inline(always)]
    pub fn select(self, bits: Bits<'_>, index: u64) -> Option<u64> {
        if index >= self.len {
            return None;
        }
        let bits = Fields::<false>(bits);
        Some(match index % STRIDE {
            CHUNK_KEYS => self.sample(bits, index / STRIDE),
            within => self.chunk(bits, index / STRIDE).key(bits, within as u32),
        })
    }

    /// The keys, ascending.
    pub fn iter(self, bits: Bits<'_>) -> impl DoubleEndedIterator<Item = u64> + Clone {
        (0..self.len).filter_map(move |index| self.select(bits, index))
    }

    /// How many keys are at most `x`, and the last of them if there is one.
    #[inline(always)]
    fn search(self, bits: Bits<'_>, x: u64) -> (u64, u64) {
        if self.last >> Bits::WINDOW == 0 && self.len <= u32::MAX.into() {
            self.search_fields(Fields::<true>(bits), x)
        } else {
            self.search_wide(bits, x)
        }
    }

    /// Out of line, so that a caller's code holds one search and not two.
    #[inline(never)]
    fn search_wide(self, bits: Bits<'_>, x: u64) -> (u64, u64) {
        spillover::cpu::accelerated(
            #[inline(always)]
            || self.search_fields(Fields::<false>(bits), x),
        )
    }

    #[inline(always)]
    fn search_fields<const NARROW: bool>(self, bits: Fields<'_, NARROW>, x: u64) -> (u64, u64) {
        let tree = self.tree();
        let mut index = 0;
        if self.len >= STRIDE {
            index = tree.count_up_to(
                bits,
                self.pointer_at(tree.samples + 1),
                x.min(self.last),
                #[inline(always)]
                |index| self.sample(bits, index),
            );
        }
        let (within, key) = self.chunk(bits, index).search(bits, x);
        (index * STRIDE + u64::from(within), key)
    }

    #[inline(always)]
    fn tree(self) -> Tree {
        Tree { samples: self.len / STRIDE, key_width: bit_width(self.last | 1) }
    }

    #[inline(always)]
    fn sample_at(self, index: u64) -> BitPos {
        self.at + index.wrapping_mul(self.tree().key_width.into())
    }

    #[inline(always)]
    fn sample<const NARROW: bool>(self, bits: Fields<'_, NARROW>, index: u64) -> u64 {
        bits.read(self.sample_at(index), self.tree().key_width)
    }

    #[inline(always)]
    fn pointer_width(self) -> u32 {
        bit_width(self.len.wrapping_mul(u64::from(self.tree().key_width) + MAX_EXTRA_BITS) | 1)
    }

    #[inline(always)]
    fn pointer_at(self, chunk: u64) -> BitPos {
        self.sample_at(self.tree().samples) + chunk.wrapping_mul(self.pointer_width().into())
    }

    #[inline(always)]
    fn chunk_len(self, index: u64) -> u64 {
        (self.len - index * STRIDE).min(CHUNK_KEYS)
    }

    /// The samples on either side of a chunk, or the ends of the universe. There must be a sample.
    #[inline(always)]
    fn chunk_bounds(self, index: u64, sample: impl Fn(u64) -> u64) -> (u64, u64) {
        let samples = self.tree().samples;
        let (below, above) = (sample(index.saturating_sub(1)), sample(index.min(samples - 1)));
        (
            select_unpredictable(index == 0, 0, below),
            select_unpredictable(index == samples, self.last, above),
        )
    }

    #[inline(always)]
    fn chunk<const NARROW: bool>(self, bits: Fields<'_, NARROW>, index: u64) -> Chunk {
        if self.len < STRIDE {
            return Chunk::new(self.at, self.len, 0, self.last);
        }
        let (base, top) = self.chunk_bounds(
            index,
            #[inline(always)]
            |index| self.sample(bits, index),
        );
        let at = self.at + bits.read(self.pointer_at(index), self.pointer_width());
        Chunk::new(at, self.chunk_len(index), base, top)
    }
}
