//! The account of what reading skipped or assumed.

use key_forms::{Key, Thousands};

use super::record::{Kind, Record};
use crate::escape::excerpt;

/// A reason to skip any number of lines.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    Blank,
    Comment,
    Rule,
    RowCount,
    RepeatedHeader,
    NoValue,
}

/// What a line is called, for each [`Reason`].
const NAMES: [&str; 6] =
    ["blank line", "comment line", "ruled line", "row count", "repeated header", "valueless row"];

#[derive(Debug, Default)]
pub(super) struct Skipped {
    notes: Vec<String>,
    /// For each [`Reason`], the number of lines and the first of them.
    counts: [(u64, u64); NAMES.len()],
    grouped_key: Option<String>,
    round_key: Option<String>,
    spanning_row: Option<String>,
}

impl Skipped {
    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// Records that `row` was skipped as `what`.
    pub fn row(&mut self, what: &str, row: &Record) {
        self.note(format!("skipped {what} on {}", row.located()));
    }

    pub fn count(&mut self, reason: Reason, line: u64) {
        let (count, first) = &mut self.counts[reason as usize];
        *count += 1;
        if *count == 1 {
            *first = line;
        }
    }

    /// Counts `row` if it has no cells, and returns whether it did.
    pub fn count_cell_less(&mut self, row: &Record) -> bool {
        let reason = match row.kind {
            Kind::Cells => return false,
            Kind::Blank => Reason::Blank,
            Kind::Comment => Reason::Comment,
            Kind::Rule => Reason::Rule,
            Kind::RowCount => Reason::RowCount,
        };
        self.count(reason, row.line);
        true
    }

    /// Remembers the first key whose comma or space was taken to group its digits, and the first
    /// like `1e+15`, which R writes for an exact number and awk for a rounded one.
    pub fn see_key(&mut self, line: u64, text: &str, key: &Key, thousands: Thousands) {
        if let (Key::Number(number), Thousands::Detect, None) = (key, thousands, &self.grouped_key)
            && text.trim().bytes().any(|byte| byte == b',' || byte == b' ')
        {
            let note = format!("read {} on line {line} as the key {number}", excerpt(text));
            self.grouped_key = Some(note);
        }
        if let (Key::Number(number), None) = (key, &self.round_key)
            && text.trim().get(1..3) == Some("e+")
        {
            self.round_key = Some(format!(
                "read {} on line {line} as exactly {number}; if it was rounded, export all digits",
                excerpt(text)
            ));
        }
    }

    /// Remembers the first row of several lines, which a stray pair of quotes would make too.
    pub fn see_row(&mut self, row: &Record) {
        if row.last_line > row.line && self.spanning_row.is_none() {
            let (first, last) = (row.line, row.last_line);
            let note = format!("read lines {first} to {last} as one row: a quoted cell spans them");
            self.spanning_row = Some(note);
        }
    }

    pub fn into_notes(self) -> Vec<String> {
        let counted =
            NAMES.iter().zip(self.counts).filter_map(|(name, (count, first))| match count {
                0 => None,
                1 => Some(format!("skipped 1 {name} (line {first})")),
                _ => Some(format!("skipped {count} {name}s (the first is line {first})")),
            });
        self.notes
            .into_iter()
            .chain(counted)
            .chain(self.grouped_key)
            .chain(self.round_key)
            .chain(self.spanning_row)
            .collect()
    }
}
