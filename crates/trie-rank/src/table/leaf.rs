//! The two kinds of leaf below table nodes: a subset of 16 numbers, and up to two keys.

use super::TableNode;
use crate::{Node, Probe};
use spillover::{BitPos, BitVec, Bits, Join, NarrowRadix, Spill, View, low_mask};

/// So many keys are stored without a tree: one of them, and the shorter way round to the other.
pub(super) const FEW_KEYS: u64 = 2;

/// What a leaf answers when it is asked for a case.
pub(super) const NO_JOIN: Join<NarrowRadix> =
    Join { first_spill: Spill(0), gap: 0, left_bits: 0, right_range: NarrowRadix::new(1) };

/// All 16-bit bitmaps, by their number of ones and then by value.
static BITMAPS: [u8; 2 << 16] = *include_bytes!("../../tables/bitmaps.bin");

/// C(n, k) for n below 17 and k below 18.
static BINOMIALS: [[u16; 18]; 17] = {
    let mut table = [[0; 18]; 17];
    let mut cell = 0;
    while cell < 17 * 18 {
        let (n, k) = (cell / 18, cell % 18);
        table[n][k] = if k == 0 {
            1
        } else if n == 0 {
            0
        } else {
            table[n - 1][k - 1] + table[n - 1][k]
        };
        cell += 1;
    }
    table
};

/// Where the bitmaps with each number of ones begin.
static FIRST_BITMAP: [u16; 32] = {
    let mut first = [0; 32];
    let mut ones = 0;
    while ones < 16 {
        first[ones + 1] = first[ones] + BINOMIALS[16][ones];
        ones += 1;
    }
    first
};

pub(super) const TABLE_BYTES: usize =
    size_of_val(&BITMAPS) + size_of_val(&BINOMIALS) + size_of_val(&FIRST_BITMAP);

#[inline(always)]
fn is_bitmap(node: TableNode) -> bool {
    node.log_size == TableNode::MIN_LOG_SIZE.into()
}

/// A bitmap leaf has no whole bits. Its spill is its place among those with as many ones.
#[inline(always)]
fn bitmap(node: TableNode, spill: Spill) -> u32 {
    let index = FIRST_BITMAP[node.keys as usize % 32].wrapping_add(spill.0 as u16);
    u16::from_le_bytes(BITMAPS.as_chunks().0[usize::from(index)]).into()
}

/// The keys of a leaf with few, in either order. Those that it does not have are arbitrary.
///
/// The string is the number `(distance − 1) · size + anchor`, where the other key lies `distance`
/// after the anchor, round the end of the interval, and `distance` is at most half the size.
#[inline(always)]
fn few_keys(node: TableNode, bits: Bits<'_>, view: View) -> (u64, u64) {
    let width = node.bits() as u32;
    let (anchor, distance) = if node.log_size <= 32 {
        let width = width % 64;
        let number = view.spill.0 << width | bits.window(view.start) & low_mask(width);
        (number, number >> node.log_size)
    } else {
        let number = u128::from(view.spill.0) << (width % 128) | bits.read_wide(view.start, width);
        (number as u64, (number >> node.log_size) as u64)
    };
    (anchor & node.last(), anchor.wrapping_add(distance).wrapping_add(1) & node.last())
}

#[inline(always)]
pub(super) fn encode(
    node: TableNode,
    keys: &[u64],
    first: u64,
    out: &mut BitVec,
    start: BitPos,
) -> Spill {
    if is_bitmap(node) {
        let place =
            |(key, ones): (&u64, usize)| BINOMIALS[key.wrapping_sub(first) as usize % 16][ones];
        return Spill(keys.iter().zip(1..=16).map(place).map(u64::from).sum());
    }
    let (Some(low), Some(high)) = (keys.first(), keys.last()) else { return Spill(0) };
    let forward = high.wrapping_sub(*low);
    let wraps = forward > node.left_size();
    let anchor = core::hint::select_unpredictable(wraps, *high, *low).wrapping_sub(first);
    let distance =
        core::hint::select_unpredictable(wraps, forward.wrapping_neg() & node.last(), forward);
    let number = u128::from(distance.saturating_sub(1)) << node.log_size | u128::from(anchor);
    let width = node.bits() as u32 % 128;
    out.fill_wide(start, number, width);
    Spill((number >> width) as u64)
}

#[inline(always)]
pub(super) fn probe(node: TableNode, bits: Bits<'_>, view: View, x: u64) -> Probe {
    if is_bitmap(node) {
        let (bitmap, bit) = (bitmap(node, view.spill), 1 << (x % 16));
        return Probe { rank: (bitmap & (bit - 1)).count_ones().into(), found: bitmap & bit != 0 };
    }
    let (anchor, other) = few_keys(node, bits, view);
    let (has_anchor, has_other) = (node.keys > 0, node.keys > 1);
    Probe {
        rank: u64::from(has_anchor & (anchor < x)) + u64::from(has_other & (other < x)),
        found: has_anchor & (anchor == x) | has_other & (other == x),
    }
}

#[inline(always)]
pub(super) fn visit(node: TableNode, bits: Bits<'_>, view: View, mut visit: impl FnMut(u64)) {
    if is_bitmap(node) {
        let mut bitmap = bitmap(node, view.spill);
        for _ in 0..node.keys {
            visit(bitmap.trailing_zeros().into());
            bitmap &= bitmap.wrapping_sub(1);
        }
        return;
    }
    let (anchor, other) = few_keys(node, bits, view);
    match node.keys {
        0 => {}
        1 => visit(anchor),
        _ => [anchor.min(other), anchor.max(other)].into_iter().for_each(visit),
    }
}
