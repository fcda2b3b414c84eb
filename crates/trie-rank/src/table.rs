//! Table nodes: a power-of-two interval, and cases that are looked up.

mod batch;
mod far;
mod rows;
mod search;

pub use batch::Batch;

use crate::leaf::{self, Leaf};
use crate::{Case, EncodeError, Node, Probe};
use core::hint::select_unpredictable;
use rows::{LANES, Row};
use spillover::{BitPos, BitVec, Bits, Join, Length, NarrowRadix, Spill, View};
use static_assertions::const_assert;

/// Up to 511 keys in an interval of 2^4 to 2^64 numbers, with spills below 2^15.
///
/// ```
/// use trie_rank::{Node, TableNode};
/// let node = TableNode::new(20, 100).unwrap();
/// assert_eq!(node.length().whole_bits(), 1476); // lg C(2^20, 100) = 1475.2
/// assert!(TableNode::new(20, 512).is_none());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TableNode {
    /// From `MIN_LOG_SIZE` to 64.
    log_size: u64,
    row: Row,
}

/// What the tables say of one case.
#[derive(Clone, Copy)]
struct Split {
    left_keys: u64,
    left: Row,
    right: Row,
    first_spill: Spill,
}

impl TableNode {
    /// The most keys of a node: 511. Cells that hold up to 400 on average all but never pass it.
    pub const MAX_KEYS: u64 = rows::MAX_KEYS;
    /// The smallest interval has 2^4 numbers: all its subsets fit one table.
    pub const MIN_LOG_SIZE: u32 = leaf::BITMAP_LOG_SIZE as u32;
    /// The bytes of the tables, which all table nodes of a process share.
    pub const TABLE_BYTES: usize = rows::BYTES + leaf::TABLE_BYTES;

    /// The node of `keys` keys among 2^`log_size` numbers, if the tables have it.
    #[inline(always)]
    pub fn new(log_size: u32, keys: u64) -> Option<Self> {
        let sized = (Self::MIN_LOG_SIZE..=u64::BITS).contains(&log_size);
        // Beyond the rows of one size lie those of the next, which start again from no keys.
        Some(Self::at(log_size.into(), keys)).filter(|node| sized && node.keys() == keys)
    }

    /// The total keys and the total [`Length::whole_bits`] of `count` nodes of one size, with one
    /// lookup each and no branch. This is how a directory of counts finds a tree.
    ///
    /// Node i has `base + extra[i]` keys. `extra` gives at most 16 numbers, and only zeros after
    /// the first `count`. For nodes that do not exist the sums are meaningless.
    ///
    /// ```
    /// use trie_rank::{Node, TableNode};
    ///
    /// let bits = |keys| TableNode::new(20, keys).unwrap().length().whole_bits();
    /// assert_eq!(TableNode::sum_lengths(20, 60, 2, [3, 9]), (132, bits(63) + bits(69)));
    /// ```
    #[inline(always)]
    pub fn sum_lengths(
        log_size: u32,
        base: u64,
        count: u32,
        extra: impl IntoIterator<Item = u64>,
    ) -> (u64, u64) {
        let summands = rows::summands(log_size.into(), base);
        let (mut sum, mut given) = (0u32, 0);
        for extra in extra {
            (sum, given) = (sum.wrapping_add(summands[extra as usize % summands.len()]), given + 1);
        }
        let sum = sum.wrapping_add(summands[0].wrapping_mul(count.wrapping_sub(given)));
        let keys = u64::from(sum >> rows::SUMMAND_KEYS_SHIFT);
        let deficit = u64::from(sum) & spillover::low_mask(rows::SUMMAND_KEYS_SHIFT);
        (keys, (keys * u64::from(log_size)).wrapping_sub(deficit))
    }

    #[inline(always)]
    fn at(log_size: u64, keys: u64) -> Self {
        Self { log_size, row: Row::of(log_size, keys) }
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self.keys().wrapping_mul(self.log_size).wrapping_sub(self.row.deficit())
    }

    #[inline(always)]
    fn leaf(self) -> Leaf {
        Leaf { log_size: self.log_size, keys: self.keys(), bits: self.bits() }
    }

    #[inline(always)]
    fn split(self, left_keys: u64, first_spill: u64) -> Split {
        let child = |keys| Row::of(self.log_size.wrapping_sub(1), keys);
        let (left, right) = (child(left_keys), child(self.keys().wrapping_sub(left_keys)));
        Split { left_keys, left, right, first_spill: Spill(first_spill) }
    }

    #[inline(always)]
    fn case(self, Split { left_keys, left, right, first_spill }: Split) -> Case<Self> {
        let log_size = self.log_size.wrapping_sub(1);
        // The sizes cancel, so the gap waits for no multiplication.
        let gap = self
            .keys()
            .wrapping_sub(self.row.deficit())
            .wrapping_add(left.deficit() + right.deficit());
        let left_bits = left_keys.wrapping_mul(log_size).wrapping_sub(left.deficit());
        let join = Join { first_spill, gap, left_bits, right_range: right.radix() };
        Case { left: Self { log_size, row: left }, right: Self { log_size, row: right }, join }
    }

    /// The case that owns `spill`, which `count` lanes of the window are at most, if that is known.
    #[inline(always)]
    fn split_of_spill(self, spill: Spill, count: Option<usize>) -> Split {
        if let Some(count @ 1..LANES) = count {
            let lane = count - 1;
            self.split(self.row.first_in_window() + lane as u64, self.row.lane(lane))
        } else {
            let (left_keys, first_spill) = self.far_case_of_spill(spill);
            self.split(left_keys, first_spill)
        }
    }
}

const_assert!(TableNode::TABLE_BYTES <= 512 << 10);

impl Node for TableNode {
    type Radix = NarrowRadix;

    #[inline(always)]
    fn keys(self) -> u64 {
        self.row.keys()
    }

    #[inline(always)]
    fn last(self) -> u64 {
        u64::MAX >> (64 - self.log_size)
    }

    #[inline(always)]
    fn length(self) -> Length {
        Length { bits: self.bits(), spill_range: self.row.spill_range() }
    }

    #[inline(always)]
    fn is_leaf(self) -> bool {
        self.row.cases_end() == 0
    }

    #[inline(always)]
    fn left_size(self) -> u64 {
        1 << (self.log_size.wrapping_sub(1) % 64)
    }

    #[inline(always)]
    fn case_of_spill(self, spill: Spill) -> Case<Self> {
        let count = search::in_words(self.row.window(), spill.0);
        self.case(self.split_of_spill(spill, (spill.0 < self.row.cases_end()).then_some(count)))
    }

    #[inline(always)]
    fn case_of_count(self, left_keys: u64) -> Option<Case<Self>> {
        let smaller_half = left_keys.min(self.keys().checked_sub(left_keys)?);
        if self.is_leaf() || self.keys() - smaller_half > self.left_size() {
            return None;
        }
        let first_spill = match left_keys.wrapping_sub(self.row.first_in_window()) {
            lane if lane < LANES as u64 => self.row.lane(lane as usize),
            _ => self.far_case_of_count(left_keys)?,
        };
        Some(self.case(self.split(left_keys, first_spill)))
    }

    /// A bit of `x` decides, and the higher ones are left for the leaf to drop.
    #[inline(always)]
    fn turn(self, x: u64) -> (bool, u64) {
        (x & self.left_size() != 0, x)
    }

    #[inline(always)]
    fn choose(go_right: bool, left: Self, right: Self) -> Self {
        Self { log_size: left.log_size, row: select_unpredictable(go_right, right.row, left.row) }
    }

    #[inline(always)]
    fn encode_leaf(
        self,
        keys: &[u64],
        first: u64,
        out: &mut BitVec,
        start: BitPos,
    ) -> Result<Spill, EncodeError> {
        Ok(leaf::encode(self.leaf(), keys, first, out, start))
    }

    #[inline(always)]
    fn probe_leaf(self, bits: Bits<'_>, view: View, x: u64) -> Probe {
        leaf::probe(self.leaf(), bits, view, x & self.last())
    }

    #[inline(always)]
    fn visit_leaf(self, bits: Bits<'_>, view: View, first: u64, visit: &mut impl FnMut(u64)) {
        leaf::visit(self.leaf(), bits, view, |key| visit(first.wrapping_add(key)));
    }
}
