//! Table nodes: a power-of-two interval, and cases that are looked up.

mod rows;
mod search;

use crate::leaf::{self, Leaf};
use crate::{Case, EncodeError, Node, Probe};
use core::hint::select_unpredictable;
use rows::{LANES, Row};
use spillover::{BitPos, BitVec, Bits, Join, Length, NarrowRadix, Radix, Spill, View};

/// What a leaf answers when it is asked for a case.
const NO_JOIN: Join<NarrowRadix> =
    Join { first_spill: Spill(0), gap: 0, left_bits: 0, right_range: NarrowRadix::new(1) };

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
    /// At most `MAX_KEYS` and at most the size.
    keys: u64,
    /// `keys · log_size` less the whole bits. It stops depending on the size once that is large.
    deficit: u64,
}

impl TableNode {
    /// The most keys of a node. Cells that hold up to 400 on average all but never pass it.
    pub const MAX_KEYS: u64 = 511;
    /// The smallest interval has 2^4 numbers: all its subsets fit one table.
    pub const MIN_LOG_SIZE: u32 = leaf::BITMAP_LOG_SIZE as u32;
    /// The smallest node, with no keys.
    pub const EMPTY: Self = Self { log_size: Self::MIN_LOG_SIZE as u64, keys: 0, deficit: 0 };
    /// The bytes of the tables, which all table nodes of a process share.
    pub const TABLE_BYTES: usize = rows::BYTES + leaf::TABLE_BYTES;

    /// The node of `keys` keys among 2^`log_size` numbers, if the tables have it.
    #[inline(always)]
    pub fn new(log_size: u32, keys: u64) -> Option<Self> {
        let sized = (Self::MIN_LOG_SIZE..=u64::BITS).contains(&log_size);
        (sized && keys <= rows::max_keys(log_size.into())).then(|| Self::at(log_size.into(), keys))
    }

    /// The total keys and the total [`Length::whole_bits`] of `count` nodes of one size, with one
    /// lookup each and no branch. This is how a directory of counts finds a tree.
    ///
    /// Node i has `base + extra[i]` keys. `extra` holds at most 16 numbers below 128, and zeros after
    /// the first `count`. For nodes that do not exist the sums are meaningless.
    #[inline(always)]
    pub fn sum_lengths<const N: usize>(
        log_size: u32,
        base: u64,
        count: u32,
        extra: [u8; N],
    ) -> (u64, u64) {
        let summands = Row::of(log_size.into(), base % (Self::MAX_KEYS + 1)).summands();
        let mut sum = summands[0].wrapping_mul(count.wrapping_sub(N as u32));
        for extra in extra {
            sum = sum.wrapping_add(summands[usize::from(extra % 128)]);
        }
        let keys = u64::from(sum >> rows::SUMMAND_KEYS_SHIFT);
        let deficit = u64::from(sum) & spillover::low_mask(rows::SUMMAND_KEYS_SHIFT);
        (keys, (keys * u64::from(log_size)).wrapping_sub(deficit))
    }

    #[inline(always)]
    fn at(log_size: u64, keys: u64) -> Self {
        Self { log_size, keys, deficit: Row::of(log_size, keys).deficit() }
    }

    #[inline(always)]
    fn row(self) -> Row {
        Row::of(self.log_size, self.keys)
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self.keys * self.log_size - self.deficit
    }

    #[inline(always)]
    fn leaf(self) -> Leaf {
        Leaf { log_size: self.log_size, keys: self.keys, bits: self.bits() }
    }

    /// The case in the first lane of the node's window.
    #[inline(always)]
    fn first_in_window(self) -> u64 {
        (self.keys / 2).saturating_sub(LANES as u64 / 2 - 1)
    }

    /// The fewest and the most keys that can go left.
    #[inline(always)]
    fn possible_cases(self) -> (u64, u64) {
        let most = self.keys.min(rows::max_keys(self.log_size - 1));
        (self.keys - most, most)
    }

    #[inline(always)]
    fn case(self, left_keys: u64, first_spill: Spill) -> Case<Self> {
        let left = Self::at(self.log_size - 1, left_keys);
        let right = Self::at(self.log_size - 1, self.keys - left_keys);
        let gap = self.keys.wrapping_sub(self.deficit).wrapping_add(left.deficit + right.deficit);
        let join =
            Join { first_spill, gap, left_bits: left.bits(), right_range: right.row().radix() };
        Case { left, right, join }
    }

    fn spill_values(self, left_keys: u64) -> u64 {
        let case = self.case(left_keys, Spill(0));
        case.join.spill_values(case.left.row().radix().get())
    }

    /// Finds a case beyond the window by walking outward from its edge, and gives its keys on the
    /// left and its first spill. `lies_before` says whether it comes before the case of such a pair.
    #[cold]
    fn walk(self, lies_before: impl Fn(u64, u64) -> bool) -> (u64, Spill) {
        let (fewest, most) = self.possible_cases();
        let first = self.first_in_window();
        let edge =
            if lies_before(first, self.row().lane(0)) { first } else { first + LANES as u64 - 1 };
        let mut left_keys = edge.clamp(fewest, most);
        let mut start = self.row().lane((left_keys - first) as usize);
        while left_keys > fewest && lies_before(left_keys, start) {
            left_keys -= 1;
            start -= self.spill_values(left_keys);
        }
        while left_keys < most {
            let next = start + self.spill_values(left_keys);
            if lies_before(left_keys + 1, next) {
                break;
            }
            (left_keys, start) = (left_keys + 1, next);
        }
        (left_keys, Spill(start))
    }
}

impl Node for TableNode {
    type Radix = NarrowRadix;

    #[inline(always)]
    fn keys(self) -> u64 {
        self.keys
    }

    #[inline(always)]
    fn last(self) -> u64 {
        u64::MAX >> (64 - self.log_size)
    }

    #[inline(always)]
    fn length(self) -> Length {
        Length { bits: self.bits(), spill_range: self.row().radix().get() }
    }

    #[inline(always)]
    fn is_leaf(self) -> bool {
        self.keys <= leaf::FEW_KEYS || self.log_size == Self::MIN_LOG_SIZE.into()
    }

    #[inline(always)]
    fn left_size(self) -> u64 {
        1 << (self.log_size - 1)
    }

    #[inline(always)]
    fn case_of_spill(self, spill: Spill) -> Case<Self> {
        let row = self.row();
        let lane = search::lanes_at_most(row.window(), spill.0 as i16).wrapping_sub(1);
        let (left_keys, first_spill) = if lane < LANES - 1 {
            (self.first_in_window() + lane as u64, Spill(row.lane(lane)))
        } else if self.is_leaf() {
            return Case { left: self, right: self, join: NO_JOIN };
        } else {
            self.walk(|_, start| spill.0 < start)
        };
        self.case(left_keys, first_spill)
    }

    #[inline(always)]
    fn case_of_count(self, left_keys: u64) -> Option<Case<Self>> {
        let (fewest, most) = self.possible_cases();
        if self.is_leaf() || left_keys < fewest || left_keys > most {
            return None;
        }
        let first_spill = match left_keys.wrapping_sub(self.first_in_window()) {
            lane if lane < LANES as u64 => Spill(self.row().lane(lane as usize)),
            _ => self.walk(|case, _| left_keys < case).1,
        };
        Some(self.case(left_keys, first_spill))
    }

    #[inline(always)]
    fn choose(go_right: bool, left: Self, right: Self) -> Self {
        Self {
            log_size: left.log_size,
            keys: select_unpredictable(go_right, right.keys, left.keys),
            deficit: select_unpredictable(go_right, right.deficit, left.deficit),
        }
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
        leaf::probe(self.leaf(), bits, view, x)
    }

    #[inline(always)]
    fn visit_leaf(self, bits: Bits<'_>, view: View, first: u64, visit: &mut impl FnMut(u64)) {
        leaf::visit(self.leaf(), bits, view, |key| visit(first.wrapping_add(key)));
    }
}
