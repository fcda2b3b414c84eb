//! The lengths of the small computed nodes. docs/format/exact.md gives the rules.

use super::lengths::{BITMAP_LOG_SIZE, MAX_KEYS, Rules};
use super::table::Table;

/// From 2^47 on, one key fills a spill, and sharing a row loses under 2^-38 bits a key.
const RULES: Rules = Rules { max_range: (1 << 48) - 1, bridge_log_size: 47 };

pub fn table() -> Table {
    let mut bytes = Vec::new();
    for (log_size, class) in (BITMAP_LOG_SIZE..).zip(RULES.classes()) {
        for keys in 0..=MAX_KEYS {
            let entry = class.get(keys as usize).map_or(0, |length| {
                let deficit = u16::try_from(keys * log_size - length.bits).expect("below 511 · 16");
                length.spill_range << 16 | u64::from(deficit)
            });
            bytes.extend(entry.to_le_bytes());
        }
    }
    Table { owner: "trie-rank", name: "lengths.bin", bytes }
}
