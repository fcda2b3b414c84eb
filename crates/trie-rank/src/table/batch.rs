//! Many descents through table nodes, a level at a time and in vectors.
//!
//! One descent is a chain of dependent instructions that ends in a mispredicted branch. Here each
//! level is two passes. The first does the lookups of each query that is still on its way. The second
//! is the arithmetic of [`Descent::step`] for all queries, with no branch and no lookup, so that the
//! compiler turns it into vector code. `Descent::step` is its scalar twin.

use super::{TableNode, rows, search};
use crate::leaf::{BITMAP_LOG_SIZE, FEW_KEYS};
use crate::{Descent, Node};
use core::hint::select_unpredictable;
use spillover::{BitPos, Bits, NarrowRadix, Radix, Spill, View, bit_width, cpu::accelerated};

/// A bit of a word each.
const LANES: usize = u64::BITS as usize;
/// So few descents are finished faster one by one.
const STRAGGLERS: u32 = 4;

type Column<T = u32> = [T; LANES];

/// Up to [`LANES`](Self::LANES) descents of table nodes, which are faster together than one by one.
///
/// A *lane* is the place of one descent, and is counted modulo their number. [`set`](Self::set) some
/// lanes, [`advance`](Self::advance) once, and finish what [`get`](Self::get) gives for them. The
/// other lanes give meaningless answers. The batch can then be used again. `RANKED` is as in
/// [`Descent`].
///
/// ```
/// # use trie_rank::{Batch, TableNode, Tree};
/// let (root, mut out) = (TableNode::new(14, 4).unwrap(), spillover::BitVec::new());
/// let start = out.end();
/// Tree::write(root, &[3, 141, 592, 653], 0, &mut out)?;
/// let bits = out.as_bits();
///
/// let mut batch = Batch::<true>::default();
/// for (lane, x) in [141, 600].into_iter().enumerate() {
///     batch.set(lane, root, bits, start, x, 0);
/// }
/// batch.advance(bits);
/// assert!(batch.get(0).finish(bits).found);
/// assert_eq!(batch.get(1).finish(bits).rank, 3);
/// # Ok::<(), trie_rank::EncodeError>(())
/// ```
#[derive(Clone, Debug)]
#[repr(align(32))]
pub struct Batch<const RANKED: bool> {
    root_start: Column<BitPos>,
    x: Column<u64>,
    keys_before: Column<u64>,
    /// From the root's start to the node's.
    offset: Column,
    spill: Column,
    log_size: Column,
    keys: Column,
    /// A [`Row::summary`](rows::Row::summary).
    summary: Column,
    /// The bits of `x` that choose the way, from the highest bit down.
    turns: Column,
    /// The keys that were passed since the root.
    passed: Column,
}

/// What each descent's next step needs from the tables and from the tree's bits.
#[repr(align(32))]
struct Cases {
    left_keys: Column,
    first_spill: Column,
    /// A [`Row::summary`](rows::Row::summary).
    left: Column,
    right: Column,
    gap_bits: Column,
}

impl<const RANKED: bool> Default for Batch<RANKED> {
    fn default() -> Self {
        let zeros = [0; LANES];
        Self {
            root_start: [BitPos(0); LANES],
            x: [0; LANES],
            keys_before: [0; LANES],
            offset: zeros,
            spill: zeros,
            log_size: [TableNode::MIN_LOG_SIZE; LANES],
            keys: zeros,
            summary: zeros,
            turns: zeros,
            passed: zeros,
        }
    }
}

impl<const RANKED: bool> Batch<RANKED> {
    /// The most descents of a batch.
    pub const LANES: usize = LANES;

    /// Starts to look for `x` in the tree of `root` that [`Tree::write`](crate::Tree::write) put at
    /// `at`, after `keys_before` other keys. Its memory is only asked for.
    #[inline(always)]
    pub fn set(
        &mut self,
        lane: usize,
        root: TableNode,
        bits: Bits<'_>,
        at: BitPos,
        x: u64,
        keys_before: u64,
    ) {
        let lane = lane % LANES;
        (self.root_start[lane], self.x[lane]) = (at, x);
        (self.log_size[lane], self.keys[lane]) = (root.log_size as u32, root.keys() as u32);
        self.summary[lane] = root.row.summary();
        self.turns[lane] = (x.wrapping_shl(u64::BITS - root.log_size as u32) >> 32) as u32;
        if RANKED {
            self.keys_before[lane] = keys_before;
        }
        // The way down runs from the root to about the query's share of the tree, or an eighth more.
        let reach = root.bits().wrapping_mul((self.turns[lane] >> 16).into()) >> 16;
        (0..4).for_each(|stop| bits.prefetch(at + stop * (reach * 3 / 8)));
    }

    /// Reads the roots' spills.
    #[inline(always)]
    fn open(&mut self, bits: Bits<'_>) {
        for lane in 0..LANES {
            let (_, range) = rows::split_summary(self.summary[lane]);
            let width = bit_width(u64::from(range.wrapping_sub(1) as u16));
            self.spill[lane] = bits.read(self.root_start[lane], width) as u32;
            self.offset[lane] = width;
        }
        self.passed = [0; LANES];
    }

    /// The descent in `lane`, as far as it has come.
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Descent<TableNode, RANKED> {
        let lane = lane % LANES;
        let view = View { start: self.start(lane), spill: Spill(self.spill[lane].into()) };
        let rank = self.keys_before[lane].wrapping_add(self.passed[lane].into());
        Descent::new(self.node(lane), view, self.x[lane], rank).ranked()
    }

    /// Takes all but a few of the descents that were set to their leaves.
    pub fn advance(&mut self, bits: Bits<'_>) {
        accelerated(
            #[inline(always)]
            move || {
                self.open(bits);
                let zeros = [0; LANES];
                let mut cases = Cases {
                    left_keys: zeros,
                    first_spill: zeros,
                    left: zeros,
                    right: zeros,
                    gap_bits: zeros,
                };
                // The turns last for this many levels.
                for _ in 0..u32::BITS {
                    let mut inner = self.inner();
                    if inner.count_ones() <= STRAGGLERS {
                        break;
                    }
                    while inner != 0 {
                        self.look_up(inner.trailing_zeros() as usize % LANES, bits, &mut cases);
                        inner &= inner - 1;
                    }
                    self.step(&cases);
                }
            },
        );
    }

    #[inline(always)]
    fn node(&self, lane: usize) -> TableNode {
        TableNode::at(self.log_size[lane].into(), self.keys[lane].into())
    }

    #[inline(always)]
    fn start(&self, lane: usize) -> BitPos {
        self.root_start[lane] + self.offset[lane].into()
    }

    /// All ones at an inner node, and zero at a leaf.
    #[inline(always)]
    fn inner_mask(&self, lane: usize) -> u32 {
        let beyond = |limit: u64, value: u32| (limit as u32).wrapping_sub(value) as i32;
        ((beyond(FEW_KEYS, self.keys[lane]) & beyond(BITMAP_LOG_SIZE, self.log_size[lane])) >> 31)
            as u32
    }

    /// A bit for each lane that is not at a leaf.
    #[inline(always)]
    fn inner(&self) -> u64 {
        let half = |first: usize| {
            (0..32).fold(0, |mask, lane| mask | self.inner_mask(first + lane) & 1 << lane)
        };
        u64::from(half(0)) | u64::from(half(32)) << 32
    }

    #[inline(always)]
    fn look_up(&self, lane: usize, bits: Bits<'_>, cases: &mut Cases) {
        let (node, spill) = (self.node(lane), self.spill[lane].into());
        let count = search::in_vectors(node.row.window(), spill);
        let split = node.split_of_spill(Spill(spill), Some(count));
        (cases.left[lane], cases.right[lane]) = (split.left.summary(), split.right.summary());
        cases.left_keys[lane] = split.left_keys as u32;
        cases.first_spill[lane] = split.first_spill.0 as u32;
        cases.gap_bits[lane] = bits.window(self.start(lane)) as u32;
    }

    #[inline(always)]
    fn step(&mut self, cases: &Cases) {
        for lane in 0..LANES {
            let (keys, left_keys) = (self.keys[lane], cases.left_keys[lane]);
            let (deficit, _) = rows::split_summary(self.summary[lane]);
            let (left_deficit, _) = rows::split_summary(cases.left[lane]);
            let (right_deficit, right_range) = rows::split_summary(cases.right[lane]);
            let log_size = self.log_size[lane].wrapping_sub(1);
            let gap = keys.wrapping_sub(deficit).wrapping_add(left_deficit + right_deficit);
            let left_bits = left_keys.wrapping_mul(log_size).wrapping_sub(left_deficit);

            let used = gap.min(NarrowRadix::COMBINED_BITS);
            let high = self.spill[lane].wrapping_sub(cases.first_spill[lane]);
            let combined = high << used | cases.gap_bits[lane] & !(u32::MAX << used);
            let (left_spill, right_spill) = div_rem(combined, right_range);

            let (inner, go_right) = (self.inner_mask(lane), (self.turns[lane] as i32) < 0);
            let turn = |left: u32, right: u32| select_unpredictable(go_right, right, left);
            // A change by addition, since a choice would become a masked store, which is slow.
            let add = |column: &mut Column, change: u32| {
                column[lane] = column[lane].wrapping_add(change & inner)
            };
            let spill = self.spill[lane];
            add(&mut self.offset, gap.wrapping_add(turn(0, left_bits)));
            add(&mut self.spill, turn(left_spill, right_spill).wrapping_sub(spill));
            add(&mut self.log_size, u32::MAX);
            add(&mut self.keys, turn(left_keys.wrapping_sub(keys), left_keys.wrapping_neg()));
            self.summary[lane] = turn(cases.left[lane], cases.right[lane]);
            self.turns[lane] <<= 1;
            if RANKED {
                add(&mut self.passed, turn(0, left_keys));
            }
        }
    }
}

/// Divides through an `f32`, which vectors can. It is exact if the quotient and `range` are below 2^15.
#[inline(always)]
fn div_rem(combined: u32, range: u32) -> (u32, u32) {
    /// Adding this rounds to an integer, which is left in the low 23 bits.
    const ROUNDER: f32 = (1 << 23) as f32;
    // Two roundings leave the ratio within 1/256, so the nearest integer is at most one too high.
    let quotient = (combined as i32 as f32 / range as i32 as f32 + ROUNDER).to_bits() & 0xffff;
    let remainder = combined.wrapping_sub(quotient.wrapping_mul(range));
    let overshot = (remainder as i32 >> 31) as u32;
    (quotient.wrapping_add(overshot), remainder.wrapping_add(range & overshot))
}

#[cfg(test)]
mod tests {
    use super::div_rem;

    #[test]
    fn division_is_exact_on_both_sides_of_a_multiple() {
        for range in 1..1 << 15 {
            for quotient in [0, 1, range / 3, range, 32_765, 32_766] {
                for remainder in [0, range / 2, range - 1] {
                    assert_eq!(div_rem(quotient * range + remainder, range), (quotient, remainder));
                }
            }
        }
    }
}
