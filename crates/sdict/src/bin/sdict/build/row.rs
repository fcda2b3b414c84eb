//! A row on its way from the input to the dictionary.

use key_forms::Key;

/// A value before all are known. Two are equal exactly when their texts are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Draft {
    /// A number that prints exactly as it was written.
    Number(u64),
    /// Any other text, numbered in order of appearance.
    Label(u32),
}

/// A map's value, and the line that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub line: u64,
    pub value: Draft,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub key: Key,
    /// In a set, the keys that follow it without a gap.
    pub more: u128,
    /// In a map, its value.
    pub entry: Option<Entry>,
}

/// What a row has beside its key, in the least memory while it is sorted.
pub trait Payload: Copy + Ord + Send + 'static {
    fn of(row: &Row) -> Self;
    fn with_key(self, key: Key) -> Row;
}

impl Payload for () {
    fn of(_: &Row) {}

    fn with_key(self, key: Key) -> Row {
        Row { key, more: 0, entry: None }
    }
}

/// [`Row::more`].
impl Payload for u128 {
    fn of(row: &Row) -> Self {
        row.more
    }

    fn with_key(self, key: Key) -> Row {
        Row { key, more: self, entry: None }
    }
}

impl Payload for Entry {
    fn of(row: &Row) -> Self {
        row.entry.expect("every row of a map has an entry")
    }

    fn with_key(self, key: Key) -> Row {
        Row { key, more: 0, entry: Some(self) }
    }
}
