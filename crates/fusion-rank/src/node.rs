//! A fusion node: rank among a few keys, by comparing their sketches all at once.

use crate::fields::Fields;
use core::hint::select_unpredictable;
use spillover::cpu::gather_bits;
use spillover::{BitPos, BitVec, Bits};
use static_assertions::const_assert;

/// Keys in a node. Seven sketches fit in one load, and eight children make the tree's sums shifts.
pub(crate) const NODE_KEYS: u64 = 7;

/// Bits for each sketch, with the guard bit on top that catches the borrow of a comparison.
const LANE_BITS: u64 = 8;
const LANE_ONES: u64 = u64::MAX / 0xFF;
const LANE_GUARDS: u64 = LANE_ONES << (LANE_BITS - 1);

const_assert!(NODE_KEYS * LANE_BITS <= Bits::WINDOW as u64);
// A sketch has fewer bits than the node has keys, and a sketch plus one must not reach the guard.
const_assert!(NODE_KEYS < LANE_BITS);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// Ones where two neighbouring keys first differ: the levels at which their trie branches.
    branching_bits: u64,
    /// Each key's branching bits, a lane each, ascending. Lanes from `len` on hold anything.
    sketches: u64,
    /// At most `NODE_KEYS`.
    len: u64,
}

impl Node {
    #[inline(always)]
    pub(crate) fn bit_len(len: u64, key_width: u32) -> u64 {
        u64::from(key_width) + len * LANE_BITS
    }

    /// Appends the node of `key(0) < .. < key(len - 1)`. The keys themselves are stored elsewhere.
    pub(crate) fn encode(len: u64, key: impl Fn(u64) -> u64, key_width: u32, out: &mut BitVec) {
        let branching_bits = (1..len).fold(0, |bits, i| bits | 1 << (key(i - 1) ^ key(i)).ilog2());
        out.push(branching_bits, key_width);
        for index in 0..len {
            out.push(gather_bits(key(index), branching_bits), LANE_BITS as u32);
        }
    }

    #[inline(always)]
    pub(crate) fn read<const NARROW: bool>(
        bits: Fields<'_, NARROW>,
        at: BitPos,
        len: u64,
        key_width: u32,
    ) -> Self {
        let sketches = bits.0.window(at + u64::from(key_width));
        Self { branching_bits: bits.read(at, key_width), sketches, len }
    }

    /// How many keys are at most `x`. Reads two of them through `key`.
    #[inline(always)]
    pub(crate) fn count_up_to(self, x: u64, key: impl Fn(u64) -> u64) -> u64 {
        // The sketch of x may fall in the wrong place, since x may leave the trie at a level that
        // sketches skip. But it falls next to a key that shares the longest prefix with x.
        let place = self.sketches_below(self.sketch(x));
        let left = key(place.saturating_sub(1));
        let right = key(place.min(self.len.saturating_sub(1)));
        let nearest = select_unpredictable(x ^ left < x ^ right, left, right);

        // All keys with that prefix lie on one side of x, so x ranks as that end of the prefix's
        // range does. Sketches do order such an end correctly.
        let suffix = u64::MAX >> 1 >> (x ^ nearest | 1).leading_zeros();
        let is_above = x >= nearest;
        let range_end = select_unpredictable(is_above, x | suffix, x & !suffix);
        self.sketches_below(self.sketch(range_end).wrapping_add(is_above.into()))
    }

    #[inline(always)]
    fn sketch(self, x: u64) -> u64 {
        gather_bits(x, self.branching_bits)
    }

    /// Subtracts `limit` in every lane. The lanes that are below it lose their guard bit.
    #[inline(always)]
    fn sketches_below(self, limit: u64) -> u64 {
        let differences = (self.sketches | LANE_GUARDS).wrapping_sub(limit.wrapping_mul(LANE_ONES));
        let guards = LANE_GUARDS & ((1 << (self.len * LANE_BITS)) - 1);
        (guards & !differences).count_ones().into()
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use super::*;
    use std::vec::Vec;

    #[test]
    fn every_node_of_four_bit_keys_ranks_every_query() {
        for members in (0..=u16::MAX).filter(|set| u64::from(set.count_ones()) <= NODE_KEYS) {
            let keys: Vec<u64> = (0..16).filter(|key| members >> key & 1 == 1).collect();
            let key = |index: u64| keys.get(index as usize).copied().unwrap_or(0);
            let (len, mut out) = (keys.len() as u64, BitVec::new());
            Node::encode(len, key, 4, &mut out);
            assert_eq!(out.len(), Node::bit_len(len, 4));
            out.push(u64::MAX, 64);
            let node = Node::read(Fields::<true>(out.as_bits()), BitPos(0), len, 4);
            for x in 0..16 {
                assert_eq!(node.count_up_to(x, key), keys.partition_point(|&key| key <= x) as u64);
            }
        }
    }
}
