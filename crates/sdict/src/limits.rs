//! The limits on input. Each is far above real use, and stops a wrong or hostile file early.

/// Bytes in a line, or in a row whose quoted cell spans lines: a label of the greatest length fits
/// even if it is all quotes, which are written twice.
pub const LINE_BYTES: usize = 1 << 20;

/// Bytes in a label: twice what a spreadsheet's cell holds in ASCII.
pub const LABEL_BYTES: usize = 1 << 16;

/// Distinct labels in a map. With so many, the labels dwarf the dictionary.
pub const DISTINCT_LABELS: usize = 1 << 24;

/// Bytes in all distinct labels together, which are held in memory while building.
pub const LABEL_TABLE_BYTES: usize = 1 << 31;

/// Rows of title and header above the data, not counting comments and blank lines.
pub const TITLE_ROWS: usize = 64;

/// How much compressed input may expand. Consecutive decimal keys, which compress best, expand
/// about 5 times from gzip and 50 from xz.
pub const EXPANSION_RATIO: u64 = 200;

/// Bytes that compressed keys may expand to at any ratio: a second or two of reading.
pub const FREE_EXPANSION_BYTES: u64 = 32 << 20;

/// The same for a sequence, whose bytes are not parsed, and may honestly be nearly all alike.
pub const FREE_EXPANSION_SYMBOLS: u64 = 256 << 20;
