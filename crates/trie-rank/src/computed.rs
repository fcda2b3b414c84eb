//! Computed nodes: any interval and any number of keys, with cases that are worked out.
//!
//! The left child is always a power of two, so only the nodes along the right edge split unevenly.

pub(crate) mod even;
mod length;
mod nearly_full;
mod small;
mod uneven;

use crate::leaf::{self, BITMAP_LOG_SIZE, FEW_KEYS, Leaf};
use crate::node::{Reached, select_by_visit};
use crate::{Case, EncodeError, Node, Probe, Side};
use binom_approx::{EvenSplit, Hypergeometric, Slots};
use core::hint::select_unpredictable;
use even::EvenDescent;
use length::is_power;
use nearly_full::Holes;
use small::Row;
use spillover::{BitPos, BitVec, Bits, Join, Length, Spill, View, WideRadix, bit_width};

/// Any number of keys in any interval up to 2^64, with spills of up to 48 bits.
///
/// With V numbers, and f the lesser of the keys and the non-keys, the length is below
/// lg C(V, f) + f·(⌈lg V⌉ + 33)·2^-31 + 0.008 bits. A leaf of more than 16 numbers has
/// at most two keys, or else at most two non-keys and the string that they would have as keys.
///
/// ```
/// use spillover::{BitPos, BitVec};
/// use trie_rank::{ComputedNode, Node, Tree};
/// let squares: Vec<u64> = (0..1000).map(|n| n * n).collect();
/// let root = ComputedNode::new(999_999, 1000).unwrap();
/// assert_eq!(root.length().whole_bits(), 11_402); // lg C(10^6, 1000) = 11,401.4
///
/// let mut out = BitVec::new();
/// Tree::write(root, &squares, 0, &mut out)?;
/// assert_eq!(Tree::open(root, out.as_bits(), BitPos(0)).probe(500_000).rank, 708);
/// # Ok::<(), trie_rank::EncodeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ComputedNode {
    last: u64,
    /// At most `last + 1`.
    keys: u64,
    /// A function of the other two, carried so that each level computes it once.
    length: Length,
}

/// The lesser of the keys and the non-keys of `0..=last`.
#[inline(always)]
fn few(last: u64, keys: u64) -> u64 {
    keys.min(last.wrapping_sub(keys).wrapping_add(1))
}

impl ComputedNode {
    /// The bytes of the tables, which all computed nodes of a process share.
    pub const TABLE_BYTES: usize =
        small::TABLE_BYTES + leaf::TABLE_BYTES + binom_approx::TABLE_BYTES;

    /// The node of `keys` keys in `0..=last`. It is `None` if they do not fit, or if keys and
    /// non-keys both exceed 2^44, which would take terabytes.
    pub fn new(last: u64, keys: u64) -> Option<Self> {
        let possible = keys.saturating_sub(1) <= last && few(last, keys) <= Hypergeometric::MAX_FEW;
        possible.then(|| Self::at(last, keys))
    }

    /// The length of `bits` bits, with a spill of the size that computed nodes have, for a string
    /// that is to be joined with theirs. From 28 bits on it is within 2^-26 bits of the truth.
    ///
    /// ```
    /// let length = trie_rank::ComputedNode::length_for(100.5);
    /// assert_eq!((length.bits, length.spill_range >> 40), (53, 181)); // 2^7.5 = 181.02
    /// ```
    #[inline(always)]
    pub fn length_for(bits: f64) -> Length {
        length::from_bits(bits)
    }

    fn at(last: u64, keys: u64) -> Self {
        Self { last, keys, length: length::of_any(last, few(last, keys)) }
    }

    #[inline(always)]
    fn few(self) -> u64 {
        few(self.last, self.keys)
    }

    /// Whether the node is a power of two, and not so vast that only the general arithmetic holds.
    #[inline(always)]
    pub(crate) fn is_even(self) -> bool {
        is_power(self.last) && self.few() <= length::MOST_QUICK_FEW
    }

    #[inline(always)]
    fn case(self, left: Self, right: Self, first_spill: u64) -> Case<Self> {
        let join = Join {
            first_spill: Spill(first_spill),
            gap: self.length.bits.wrapping_sub(left.length.bits).wrapping_sub(right.length.bits),
            left_bits: left.length.bits,
            right_range: WideRadix(right.length.spill_range),
        };
        Case { left, right, join }
    }

    /// The slots of an inner node whose cases are shared by probability.
    #[inline(always)]
    fn slots(self, left_size: u64, right_size: u64) -> Option<Slots> {
        Some(Hypergeometric::new(left_size, right_size, self.keys)?.slots(self.length.spill_range))
    }

    #[inline(always)]
    fn small_cases(self) -> small::Cases {
        let children = Row::of(self.last.ilog2());
        small::Cases { children, few: self.few(), bits: self.length.bits }
    }

    /// Turns the few on the left of a power of two into its keys on the left, and back.
    #[inline(always)]
    fn flip_if_dense(self, count: u64) -> u64 {
        if self.few() == self.keys { count } else { self.left_size() - count }
    }

    /// A case of a power of two, with `count` of its few on the left, and halves of these lengths.
    #[inline(always)]
    fn even_case(self, count: u64, lengths: [Length; 2], first_spill: u64) -> Case<Self> {
        let left_keys = self.flip_if_dense(count);
        let half = |keys, length| Self { last: self.last / 2, keys, length };
        let right = half(self.keys.wrapping_sub(left_keys), lengths[1]);
        self.case(half(left_keys, lengths[0]), right, first_spill)
    }

    /// A case of a small power of two. The row has every count that a child can get.
    #[inline(always)]
    fn small_case(self, count: u64, first_spill: u64) -> Case<Self> {
        let row = self.small_cases().children;
        self.even_case(count, [row.length(count), row.length(self.few() - count)], first_spill)
    }

    /// A case of a large power of two.
    #[inline(always)]
    fn large_case(self, count: u64, first_spill: u64) -> Case<Self> {
        let (last, log_size) = (self.last / 2, self.last.ilog2());
        let halves = [few(last, count), few(last, self.few() - count)];
        self.even_case(count, length::of_halves(log_size, halves), first_spill)
    }

    /// The way of `x` down from a power of two.
    #[inline(always)]
    pub(crate) fn even_descent(self, view: View, x: u64) -> EvenDescent {
        let dense = self.few() != self.keys;
        EvenDescent::new(bit_width(self.last), self.few(), dense, self.length, view, x)
    }

    #[inline(always)]
    pub(crate) fn reached(descent: EvenDescent) -> Reached<Self> {
        let EvenDescent { few, dense, length, view, rank, .. } = descent;
        let last = descent.last();
        let keys = if dense { last - few + 1 } else { few };
        Reached { node: Self { last, keys, length }, view, x: descent.x(), rank }
    }

    /// The size of an inner node's right child.
    #[inline(always)]
    fn right_size(self) -> u64 {
        self.last - self.left_size() + 1
    }

    /// The fewest and the most keys that can go left.
    #[inline(always)]
    fn possible_cases(self) -> (u64, u64) {
        (self.keys.saturating_sub(self.right_size()), self.keys.min(self.left_size()))
    }

    /// The shape that a leaf stores, and whether that is of its non-keys.
    #[inline(always)]
    fn leaf(self) -> (Leaf, Side) {
        let log_size = u64::from(bit_width(self.last)).max(BITMAP_LOG_SIZE);
        let nearly_full = log_size > BITMAP_LOG_SIZE && self.keys > FEW_KEYS;
        let (keys, side) = if nearly_full {
            (self.few().min(FEW_KEYS), Side::NonKeys)
        } else {
            (self.keys, Side::Keys)
        };
        (Leaf { log_size, keys, bits: self.length.bits }, side)
    }
}

impl Node for ComputedNode {
    type Radix = WideRadix;

    const SLOW_CASES: bool = true;

    #[inline(always)]
    fn keys(self) -> u64 {
        self.keys
    }

    #[inline(always)]
    fn last(self) -> u64 {
        self.last
    }

    #[inline(always)]
    fn length(self) -> Length {
        self.length
    }

    /// Two keys make a leaf only in a power of two, where going round the end is a mask.
    #[inline(always)]
    fn is_leaf(self) -> bool {
        self.last >> BITMAP_LOG_SIZE == 0 || self.few() < FEW_KEYS + u64::from(is_power(self.last))
    }

    #[inline(always)]
    fn left_size(self) -> u64 {
        1 << (self.last | 1).ilog2()
    }

    #[inline(always)]
    fn case_of_spill(self, Spill(spill): Spill) -> Case<Self> {
        if self.is_leaf() {
            self.case(self, self, 0)
        } else if !self.is_even() {
            self.uneven_case_of_spill(spill)
        } else if self.few() <= small::MAX_FEW {
            let (count, first_spill) = self.small_cases().of_spill(spill);
            self.small_case(count, first_spill)
        } else {
            let split = EvenSplit::new(bit_width(self.last), self.few());
            let (count, first_spill) = split.case_of(self.length.spill_range, spill);
            self.large_case(count, first_spill)
        }
    }

    #[inline(always)]
    fn case_of_count(self, left_keys: u64) -> Option<Case<Self>> {
        let (fewest, most) = (!self.is_leaf()).then(|| self.possible_cases())?;
        if left_keys < fewest || left_keys > most {
            return None;
        }
        let (case, values) = if is_power(self.last) && self.few() <= small::MAX_FEW {
            let count = self.flip_if_dense(left_keys);
            let values = self.small_cases().of_count(count);
            (self.small_case(count, values.start), values)
        } else {
            self.allotted_case(left_keys)?
        };
        let fits = case.join.gap <= self.length.bits
            && values.end <= self.length.spill_range
            && case.join.spill_values(case.left.length.spill_range) <= values.end - values.start;
        fits.then_some(case)
    }

    #[inline(always)]
    fn shortcut(self, bits: Bits<'_>, view: View, x: u64) -> Option<Reached<Self>> {
        self.is_even().then(
            #[inline(always)]
            || {
                let mut descent = self.even_descent(view, x);
                descent.finish(bits);
                Self::reached(descent)
            },
        )
    }

    #[inline(always)]
    fn choose(go_right: bool, left: Self, right: Self) -> Self {
        let pick = |left: u64, right: u64| select_unpredictable(go_right, right, left);
        let length = Length {
            bits: pick(left.length.bits, right.length.bits),
            spill_range: pick(left.length.spill_range, right.length.spill_range),
        };
        // Four like choices would be packed into a vector through memory, which stalls each level.
        let last = if left.last == right.last { left.last } else { pick(left.last, right.last) };
        let keys = left.keys ^ pick(0, left.keys ^ right.keys);
        Self { last, keys, length }
    }

    #[inline(always)]
    fn encode_leaf(
        self,
        keys: &[u64],
        first: u64,
        out: &mut BitVec,
        start: BitPos,
    ) -> Result<Spill, EncodeError> {
        Ok(match self.leaf() {
            (shape, Side::Keys) => leaf::encode(shape, keys, first, out, start),
            (shape, Side::NonKeys) => nearly_full::encode(shape, keys, first, out, start),
        })
    }

    #[inline(always)]
    fn probe_leaf(self, bits: Bits<'_>, view: View, x: u64) -> Probe {
        let (shape, side) = self.leaf();
        let probe = leaf::probe(shape, bits, view, x);
        if side == Side::Keys { probe } else { probe.complement(x) }
    }

    #[inline(always)]
    fn visit_leaf(self, bits: Bits<'_>, view: View, first: u64, visit: &mut impl FnMut(u64)) {
        let mut visit = |key| visit(first.wrapping_add(key));
        match self.leaf() {
            (shape, Side::Keys) => leaf::visit(shape, bits, view, visit),
            (shape, Side::NonKeys) => {
                let holes = Holes::decode(shape, bits, view);
                (0..self.keys).for_each(|index| visit(holes.select(Side::Keys, index)));
            }
        }
    }

    fn select_leaf(self, bits: Bits<'_>, view: View, side: Side, index: u64) -> u64 {
        match self.leaf() {
            (_, Side::Keys) => select_by_visit(self, bits, view, side, index),
            (shape, Side::NonKeys) => Holes::decode(shape, bits, view).select(side, index),
        }
    }
}
