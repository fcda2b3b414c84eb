//! Decoding many shape nodes.
//!
//! A loop over one shape's leaves ends unpredictably, and each such end would expose the whole wait
//! for the next shape. So the shapes of many nodes are found first, and one loop reads their leaves.

use super::descend::Part;
use super::leaf::Leaf;
use super::node::{Density, ShapeNode};
use super::queries::Place;
use super::tables::{self, END_LOG_SIZE, Shape, Splits, WORD_LOG_SIZE};
use alloc::vec::Vec;
use spillover::{BitPos, Bits, View, cpu::accelerated_with};

/// The shapes that wait at a time, and the keys.
const SHAPES: usize = 64;
const KEYS: usize = 512;

/// A shape whose leaves are still to be read.
#[derive(Clone, Copy, Debug)]
struct Waiting {
    leaves: &'static [[u8; 2]; 16],
    start: BitPos,
    first: u64,
    log_size: u32,
    /// Of its first key.
    slot: u32,
}

/// Lists the keys of many [`ShapeNode`]s, about twice as fast as each would.
///
/// ```
/// # use {spillover::{BitVec, View}, trie_rank::{Density, ShapeDecoder, ShapeNode}};
/// let (node, mut out) = (ShapeNode::new(Density::Dense, 6, 2).unwrap(), BitVec::new());
/// let start = out.push_zeros(node.length().bits);
/// let view = View { start, spill: node.encode(&[3, 41], 0, &mut out, start)? };
///
/// let (mut decoder, mut keys) = (ShapeDecoder::default(), Vec::new());
/// for first in [0, 100] {
///     decoder.push(node, out.as_bits(), view, first, &mut keys);
/// }
/// decoder.finish(out.as_bits(), &mut keys);
/// assert_eq!(keys, [3, 41, 103, 141]);
/// # Ok::<(), trie_rank::EncodeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ShapeDecoder {
    waiting: [Waiting; SHAPES],
    /// For each, the cells at which a leaf with keys begins.
    starts: [[u8; 2]; SHAPES],
    shapes: usize,
    keys: [u64; KEYS],
    len: usize,
}

impl Default for ShapeDecoder {
    fn default() -> Self {
        let none =
            Waiting { leaves: &[[0; 2]; 16], start: BitPos(0), first: 0, log_size: 0, slot: 0 };
        Self {
            waiting: [none; SHAPES],
            starts: [[0; 2]; SHAPES],
            shapes: 0,
            keys: [0; KEYS],
            len: 0,
        }
    }
}

impl ShapeDecoder {
    /// Appends the keys of `node` to `out`, ascending and with `first` added, now or at the latest
    /// in [`finish`](Self::finish). Until then, each call must get the same `bits` and `out`.
    #[inline(always)]
    pub fn push(
        &mut self,
        node: ShapeNode,
        bits: Bits<'_>,
        view: View,
        first: u64,
        out: &mut Vec<u64>,
    ) {
        if self.shapes > SHAPES - 4 || self.len > KEYS / 2 {
            self.finish(bits, out);
        }
        let whole = Part::whole(node, view, bits.window(view.start));
        let done = match node.density {
            Density::Sparse => self.push_halves(whole, bits, first),
            Density::Dense => decode_dense(whole, bits, first, &mut self.keys[self.len..]),
        };
        if done.is_none() {
            node.decode(bits, view, first, &mut self.keys[self.len..]);
        }
        self.len += usize::from(node.keys);
    }

    #[inline(always)]
    fn push_halves(&mut self, whole: Part, bits: Bits<'_>, first: u64) -> Option<()> {
        self.push_half(whole.split::<true>(Splits::SPARSE, bits, &false)?, bits, first)?;
        self.push_half(whole.split::<true>(Splits::SPARSE, bits, &true)?, bits, first)
    }

    #[inline(always)]
    fn push_half(&mut self, half: Part, bits: Bits<'_>, first: u64) -> Option<()> {
        if !half.is_large() {
            return self.push_shape(half, first);
        }
        for right in [false, true] {
            let quarter = half.split::<true>(Splits::SPARSE, bits, &right)?;
            self.push_shape(Some(quarter).filter(|quarter| !quarter.is_large())?, first)?;
        }
        Some(())
    }

    #[inline(always)]
    fn push_shape(&mut self, part: Part, first: u64) -> Option<()> {
        let (shape, Part { log_size, start, .. }) = (Shape::at(part.index)?, part);
        let (first, slot) = (first.wrapping_add(part.first), self.len as u32 + part.before);
        self.waiting[self.shapes % SHAPES] =
            Waiting { leaves: shape.leaves()?, start, first, log_size, slot };
        self.starts[self.shapes % SHAPES] = shape.starts()?.to_le_bytes();
        self.shapes += 1;
        Some(())
    }

    /// Appends the keys that are still missing.
    pub fn finish(&mut self, bits: Bits<'_>, out: &mut Vec<u64>) {
        accelerated_with(
            (&mut *self, bits, ()),
            #[inline(always)]
            |decoder, bits, ()| decoder.read_leaves(bits),
        );
        out.extend_from_slice(&self.keys[..self.len]);
        (self.starts, self.shapes, self.len) = ([[0; 2]; SHAPES], 0, 0);
    }

    /// One loop takes the leaves of four shapes.
    #[inline(always)]
    fn read_leaves(&mut self, bits: Bits<'_>) {
        let words =
            self.starts.as_flattened().as_chunks().0.iter().map(|word| u64::from_le_bytes(*word));
        for (mut starts, waiting) in
            words.zip(self.waiting.as_chunks::<4>().0).take(self.shapes.div_ceil(4))
        {
            while starts != 0 {
                let (shape, cell) =
                    (starts.trailing_zeros() as usize / 16, starts.trailing_zeros() % 16);
                let Waiting { leaves, start, first, log_size, slot } = waiting[shape % 4];
                let leaf = Leaf::new(leaves[cell as usize], log_size, start);
                let first = first
                    .wrapping_add(u64::from(cell) << (log_size.wrapping_sub(END_LOG_SIZE) % 64));
                if leaf.keys > 2
                    || leaf.decode::<true>(bits, put(&mut self.keys, slot, first)).is_none()
                {
                    read_any_leaf(&waiting[shape % 4], cell, first, bits, &mut self.keys);
                }
                starts &= starts - 1;
            }
        }
    }
}

/// What writes a shape's keys, with `first` added, from `slot` on.
#[inline(always)]
fn put(keys: &mut [u64; KEYS], slot: u32, first: u64) -> impl FnMut(u32, u64) {
    move |rank, key| keys[slot.wrapping_add(rank) as usize % KEYS] = first.wrapping_add(key)
}

#[cold]
#[inline(never)]
fn read_any_leaf(shape: &Waiting, cell: u32, first: u64, bits: Bits<'_>, keys: &mut [u64; KEYS]) {
    let leaf = Leaf::new(shape.leaves[cell as usize % 16], shape.log_size, shape.start);
    leaf.decode::<false>(bits, put(keys, shape.slot, first));
}

/// Decodes a dense node a word at a time, unless it is crowded, or too large to be one.
#[inline(always)]
fn decode_dense(whole: Part, bits: Bits<'_>, first: u64, out: &mut [u64]) -> Option<()> {
    if whole.keys > Density::Dense.max_split() || whole.log_size > *Density::Dense.log_sizes().end()
    {
        return None;
    }
    for word in 0..1u64 << whole.log_size.saturating_sub(WORD_LOG_SIZE) {
        let to_word = Place(word << WORD_LOG_SIZE);
        let part =
            whole.split_if::<8, true>(bits, &to_word)?.split_if::<7, true>(bits, &to_word)?;
        let mut bitmap = 0;
        if part.log_size == END_LOG_SIZE {
            bitmap = tables::bitmap(part.without_split()?.index, part.keys)?;
        }
        for half in 0..part.log_size.saturating_sub(END_LOG_SIZE) {
            let half = part.split_if::<6, true>(bits, &(half > 0))?;
            for right in [false, true] {
                let end = half.split_if::<5, true>(bits, &right)?;
                bitmap |= tables::bitmap(end.index, end.keys)? << (end.first % 64);
            }
        }
        part.list_bitmap(bitmap, first, out)?;
    }
    Some(())
}
