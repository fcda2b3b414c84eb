//! The lengths and case boundaries of table nodes. docs/format/table-nodes.md gives the rules.

use super::lengths::{BITMAP_LOG_SIZE, Rules, case_sizes, doubled};
use super::table::Table;
use spillover::{Length, NarrowRadix};

const LANES: u64 = 24;
/// Fills the lanes after the last case. Every spill is below it.
const NO_CASE: u16 = i16::MAX as u16;
const RULES: Rules = Rules { max_range: NO_CASE as u64 - 1, bridge_log_size: 15 };

pub fn tables() -> Vec<Table> {
    let mut classes = RULES.classes();
    let bridge = classes.last().expect("ends with the bridge");
    let sparse = (0..).zip(bridge).map(|(keys, length)| doubled(*length, keys)).collect();
    classes.push(sparse);

    let mut rows = Vec::new();
    for (index, class) in classes.iter().enumerate() {
        for (keys, &length) in (0..).zip(class) {
            let children =
                index.checked_sub(1).filter(|_| keys > 2).map(|below| &classes[below][..]);
            rows.extend(row(BITMAP_LOG_SIZE + index as u64, keys, length, children));
        }
    }
    let mut bitmaps: Vec<u16> = (0..=u16::MAX).collect();
    bitmaps.sort_by_key(|bitmap| bitmap.count_ones());
    vec![
        Table { owner: "trie-rank", name: "rows.bin", bytes: rows },
        Table {
            owner: "trie-rank",
            name: "bitmaps.bin",
            bytes: bitmaps.into_iter().flat_map(u16::to_le_bytes).collect(),
        },
    ]
}

/// A node's 64 bytes, as trie-rank's `Row` reads them. A leaf has no `children`.
fn row(log_size: u64, keys: u64, length: Length, children: Option<&[Length]>) -> Vec<u8> {
    let sizes: Vec<u64> = children.map_or(Vec::new(), |children| {
        case_sizes(children, keys, length.bits).take(children.len()).collect()
    });
    let starts = sizes.iter().scan(0, |next, size| Some(std::mem::replace(next, *next + size)));
    let first = (keys / 2).saturating_sub(LANES / 2 - 1);
    let window =
        starts.chain(std::iter::repeat(NO_CASE.into())).skip(first as usize).take(LANES as usize);
    let possible: Vec<u64> = sizes.iter().copied().filter(|&size| size > 0).collect();
    let ones = possible.iter().take(possible.len() / 2).take_while(|&&size| size == 1).count();

    let short =
        |number: u64| u16::try_from(number).expect("fits by the limits of a node").to_le_bytes();
    let mut row: Vec<u8> = window.flat_map(short).collect();
    row.extend([keys, keys * log_size - length.bits].into_iter().flat_map(short));
    row.extend(NarrowRadix::new(length.spill_range as u16).to_bits().to_le_bytes());
    row.extend(short(sizes.iter().sum()));
    row.extend(
        [first, ones as u64].map(|number| u8::try_from(number).expect("at most half the keys")),
    );
    row
}
