//! The lengths and case boundaries of table nodes. docs/format/table-nodes.md gives the rules.

use super::Table;
use super::lengths::{BITMAP_LOG_SIZE, Rules, case_sizes, doubled};
use spillover::{Length, NarrowRadix};

const LANES: u64 = 32;
/// Fills the lanes after the last case. Every spill is below it.
const NO_CASE: u16 = i16::MAX as u16;
const RULES: Rules = Rules { max_range: NO_CASE as u64 - 1, bridge_log_size: 15 };

pub fn tables() -> Vec<Table> {
    let mut classes = RULES.classes();
    let bridge = classes.last().expect("ends with the bridge");
    let sparse = (0..).zip(bridge).map(|(keys, length)| doubled(*length, keys)).collect();
    classes.push(sparse);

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
