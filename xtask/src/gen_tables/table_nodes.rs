//! The lengths and case boundaries of table nodes. docs/format/table-nodes.md gives the rules.

use super::Table;
use spillover::{Join, Length, NarrowRadix, Spill};

const MAX_KEYS: u64 = 511;
const BITMAP_LOG_SIZE: u64 = 4;
/// The class whose children are exact but whose own lengths are the sparse ones.
const BRIDGE_LOG_SIZE: u64 = 15;
const LANES: u64 = 32;
/// Fills the lanes after the last case. Every spill is below it.
const NO_CASE: u16 = i16::MAX as u16;
const MAX_RANGE: u64 = NO_CASE as u64 - 1;

/// The lengths of all nodes of one size, by their number of keys.
type Class = Vec<Length>;

pub fn tables() -> Vec<Table> {
    let mut classes: Vec<Class> = vec![(0..=16).map(bitmap_length).collect()];
    for log_size in BITMAP_LOG_SIZE + 1..BRIDGE_LOG_SIZE {
        let children = classes.last().expect("starts with the bitmaps");
        let length = |keys| match keys {
            0 => Length::EMPTY,
            1 => shortest(1 << log_size),
            2 => shortest(((1 << log_size) - 1) << (log_size - 1)),
            _ => fused(children, keys),
        };
        classes.push((0..=MAX_KEYS.min(1 << log_size)).map(length).collect());
    }
    let bridge = sparse_lengths(classes.last().expect("starts with the bitmaps"));
    let sparse = (0..).zip(&bridge).map(|(keys, length)| doubled(*length, keys)).collect();
    classes.extend([bridge, sparse]);

    let (mut windows, mut radices, mut deficits) = (Vec::new(), Vec::new(), Vec::new());
    for (index, class) in classes.iter().enumerate() {
        for (keys, length) in (0..).zip(class) {
            let lanes = match index.checked_sub(1) {
                Some(below) if keys > 2 => window(&classes[below], keys, length.bits),
                _ => vec![NO_CASE; LANES as usize],
            };
            windows.extend(lanes.into_iter().flat_map(u16::to_le_bytes));
            radices.extend(NarrowRadix::new(length.spill_range as u16).to_bits().to_le_bytes());
            let deficit = keys * (BITMAP_LOG_SIZE + index as u64) - length.bits;
            deficits.extend(u16::try_from(deficit).expect("below 511 · 16").to_le_bytes());
        }
    }
    let mut bitmaps: Vec<u16> = (0..=u16::MAX).collect();
    bitmaps.sort_by_key(|bitmap| bitmap.count_ones());
    vec![
        Table { name: "windows.bin", bytes: windows },
        Table { name: "radices.bin", bytes: radices },
        Table { name: "deficits.bin", bytes: deficits },
        Table {
            name: "bitmaps.bin",
            bytes: bitmaps.into_iter().flat_map(u16::to_le_bytes).collect(),
        },
    ]
}

fn bitmap_length(keys: u64) -> Length {
    shortest((0..keys).fold(1, |binomial, taken| binomial * (16 - taken) / (taken + 1)))
}

/// The length with the fewest whole bits that holds `values` different strings.
fn shortest(values: u64) -> Length {
    let with = |bits: u64| Length { bits, spill_range: values.div_ceil(1 << bits) };
    (0..64).map(with).find(|length| length.spill_range <= MAX_RANGE).expect("63 bits are enough")
}

/// A sparse node's length in an interval twice the size: one more bit for each key.
fn doubled(length: Length, keys: u64) -> Length {
    Length { bits: length.bits + keys, ..length }
}

/// The spill values that each case of a node with `bits` whole bits needs, by the keys on the left.
/// A case that cannot occur needs none, and one that does not fit needs too many.
fn case_sizes(children: &[Length], keys: u64, bits: u64) -> impl Iterator<Item = u64> {
    (0..=keys as usize).map(move |left| {
        match (children.get(left), children.get(keys as usize - left)) {
            (Some(&left), Some(&right)) => Join::new(bits, left, right, Spill(0))
                .map_or(u64::MAX, |join| join.spill_values(left.spill_range)),
            _ => 0,
        }
    })
}

fn range_needed(children: &[Length], keys: u64, bits: u64) -> u64 {
    case_sizes(children, keys, bits).fold(0, u64::saturating_add)
}

/// The length with the fewest whole bits that holds all cases.
fn fused(children: &[Length], keys: u64) -> Length {
    let with = |bits| Length { bits, spill_range: range_needed(children, keys, bits) };
    (0..=keys * 64).map(with).find(|length| length.spill_range <= MAX_RANGE).expect("raw keys fit")
}

/// The lengths, at the bridge's size, that serve there and at every larger size.
///
/// A sparse node whose keys all go one way has a child of its own kind, so its range is a fixed
/// point. Raising the range until it holds its own cases finds the least one.
fn sparse_lengths(exact_children: &[Length]) -> Class {
    let raw = |bits: u64| Length { bits: bits - 14, spill_range: 1 << 14 };
    let mut class = vec![Length::EMPTY, raw(BRIDGE_LOG_SIZE), raw(2 * BRIDGE_LOG_SIZE - 1)];
    for keys in 3..=MAX_KEYS {
        let mut length = fused(exact_children, keys);
        loop {
            class.push(length);
            let needed = range_needed(&class, keys, doubled(length, keys).bits);
            if needed <= length.spill_range {
                break;
            }
            class.pop();
            length.spill_range = needed;
            if needed > MAX_RANGE {
                length.bits += 1;
                length.spill_range = range_needed(exact_children, keys, length.bits);
            }
        }
    }
    class
}

/// The first spill values of the 32 cases around the middle one.
fn window(children: &[Length], keys: u64, bits: u64) -> Vec<u16> {
    let last_case = keys.min(children.len() as u64 - 1) as usize;
    let starts = case_sizes(children, keys, bits).take(last_case + 1).scan(0, |next, size| {
        let start = *next;
        *next += size;
        Some(u16::try_from(start).expect("below the range"))
    });
    let first = (keys / 2).saturating_sub(LANES / 2 - 1) as usize;
    starts.chain(std::iter::repeat(NO_CASE)).skip(first).take(LANES as usize).collect()
}
