//! The two kinds of leaf: a subset of 16 numbers, and up to two keys.

use crate::Probe;
use spillover::{BitPos, BitVec, Bits, Spill, View, low_mask};

/// So many keys are stored without a tree: one of them, and the shorter way round to the other.
pub(crate) const FEW_KEYS: u64 = 2;

/// A leaf of 2^4 numbers is a bitmap.
pub(crate) const BITMAP_LOG_SIZE: u64 = 4;

/// The shape of a leaf. It is a bitmap, or else it has at most [`FEW_KEYS`] keys.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaf {
    /// From [`BITMAP_LOG_SIZE`] to 64.
    pub log_size: u64,
    pub keys: u64,
    /// The whole bits of its string.
    pub bits: u64,
}

impl Leaf {
    #[inline(always)]
    fn last(self) -> u64 {
        u64::MAX >> (64 - self.log_size)
    }
}

/// All 16-bit bitmaps, by their number of ones and then by value.
static BITMAPS: [u8; 2 << 16] = *include_bytes!("../tables/bitmaps.bin");

/// C(n, k) for n below 17 and k below 18.
pub(crate) static BINOMIALS: [[u16; 18]; 17] = {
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

pub(crate) const TABLE_BYTES: usize =
    size_of_val(&BITMAPS) + size_of_val(&BINOMIALS) + size_of_val(&FIRST_BITMAP);

#[inline(always)]
fn is_bitmap(leaf: Leaf) -> bool {
    leaf.log_size == BITMAP_LOG_SIZE
}

/// A bitmap leaf has no whole bits. Its spill is its place among those with as many ones.
#[inline(always)]
fn bitmap(leaf: Leaf, spill: Spill) -> u32 {
    let index = FIRST_BITMAP[leaf.keys as usize % 32].wrapping_add(spill.0 as u16);
    u16::from_le_bytes(BITMAPS.as_chunks().0[usize::from(index)]).into()
}

/// The keys of a leaf with few, in either order. Those that it does not have are arbitrary.
///
/// The string is the number `(distance − 1) · size + anchor`, where the other key lies `distance`
/// after the anchor, round the end of the interval, and `distance` is at most half the size.
#[inline(always)]
fn few_keys(leaf: Leaf, bits: Bits<'_>, view: View) -> (u64, u64) {
    let width = leaf.bits as u32;
    let (anchor, distance) = if leaf.log_size <= 32 {
        let width = width % 64;
        let number = view.spill.0 << width | bits.window(view.start) & low_mask(width);
        (number, number >> leaf.log_size)
    } else {
        let number = u128::from(view.spill.0) << (width % 128) | bits.read_wide(view.start, width);
        (number as u64, (number >> leaf.log_size) as u64)
    };
    (anchor & leaf.last(), anchor.wrapping_add(distance).wrapping_add(1) & leaf.last())
}

#[inline(always)]
pub(crate) fn encode(
    leaf: Leaf,
    keys: &[u64],
    first: u64,
    out: &mut BitVec,
    start: BitPos,
) -> Spill {
    if is_bitmap(leaf) {
        let place =
            |(key, ones): (&u64, usize)| BINOMIALS[key.wrapping_sub(first) as usize % 16][ones];
        return Spill(keys.iter().zip(1..=16).map(place).map(u64::from).sum());
    }
    let (Some(low), Some(high)) = (keys.first(), keys.last()) else { return Spill(0) };
    let forward = high.wrapping_sub(*low);
    let wraps = forward > 1 << (leaf.log_size - 1);
    let anchor = core::hint::select_unpredictable(wraps, *high, *low).wrapping_sub(first);
    let distance =
        core::hint::select_unpredictable(wraps, forward.wrapping_neg() & leaf.last(), forward);
    if leaf.log_size <= 32 {
        let (number, width) =
            (distance.saturating_sub(1) << leaf.log_size | anchor, leaf.bits as u32 % 64);
        out.fill(start, number, width);
        return Spill(number >> width);
    }
    let number = u128::from(distance.saturating_sub(1)) << leaf.log_size | u128::from(anchor);
    let width = leaf.bits as u32 % 128;
    out.fill_wide(start, number, width);
    Spill((number >> width) as u64)
}

#[inline(always)]
pub(crate) fn probe(leaf: Leaf, bits: Bits<'_>, view: View, x: u64) -> Probe {
    if is_bitmap(leaf) {
        let (bitmap, bit) = (bitmap(leaf, view.spill), 1 << (x % 16));
        return Probe { rank: (bitmap & (bit - 1)).count_ones().into(), found: bitmap & bit != 0 };
    }
    let (anchor, other) = few_keys(leaf, bits, view);
    let (has_anchor, has_other) = (leaf.keys > 0, leaf.keys > 1);
    Probe {
        rank: u64::from(has_anchor & (anchor < x)) + u64::from(has_other & (other < x)),
        found: has_anchor & (anchor == x) | has_other & (other == x),
    }
}

#[inline(always)]
pub(crate) fn visit(leaf: Leaf, bits: Bits<'_>, view: View, mut visit: impl FnMut(u64)) {
    if is_bitmap(leaf) {
        let mut bitmap = bitmap(leaf, view.spill);
        for _ in 0..leaf.keys {
            visit(bitmap.trailing_zeros().into());
            bitmap &= bitmap.wrapping_sub(1);
        }
        return;
    }
    let (anchor, other) = few_keys(leaf, bits, view);
    match leaf.keys {
        0 => {}
        1 => visit(anchor),
        _ => [anchor.min(other), anchor.max(other)].into_iter().for_each(visit),
    }
}
