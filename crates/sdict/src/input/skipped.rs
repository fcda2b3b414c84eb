//! The account of what reading skipped or assumed.

use key_forms::{FormName, Key, KeyForm, KeyRules, Thousands};

use super::record::Record;
use super::syntax::Kind;
use crate::escape::excerpt;
use crate::remark::{Remark, counted};

/// A reason to skip any number of lines.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    Blank,
    Comment,
    Rule,
    RowCount,
    RepeatedHeader,
    NoValue,
    TrailingComment,
}

/// What a line is called, for each [`Reason`].
const NAMES: [&str; 7] = [
    "blank line",
    "comment line",
    "ruled line",
    "row count",
    "repeated header",
    "valueless row",
    "trailing comment",
];

#[derive(Debug, Default)]
pub(super) struct Skipped {
    notes: Vec<String>,
    /// For each [`Reason`], the number of lines and the first of them.
    counts: [(u64, u64); NAMES.len()],
    grouped_key: Option<String>,
    round_key: Option<Remark>,
    spanning_row: Option<String>,
    /// The first doubt about quotes or comments.
    doubt: Option<String>,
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
    pub fn see_key(&mut self, line: u64, text: &str, key: &Key, form: KeyForm, rules: KeyRules) {
        if !matches!(form.name(), FormName::Decimal | FormName::Signed) {
            return;
        }
        let number = form.display(key);
        if let (Thousands::Detect, None) = (rules.style.thousands, &self.grouped_key)
            && text.trim().bytes().any(|byte| byte == b',' || byte == b' ')
        {
            let note = format!("read {} on line {line} as the key {number}", excerpt(text));
            self.grouped_key = Some(note);
        }
        if self.round_key.is_none() && text.trim().get(1..3) == Some("e+") {
            let read = format!("read {} on line {line} as exactly {number}", excerpt(text));
            let advice = "if it was rounded, export all digits";
            self.round_key = Some(match rules.form {
                Some(_) => Remark::Note(format!("{read}; {advice}")),
                None => Remark::Warning(format!(
                    "{read}; {advice}, and if not, build with --key-format {}",
                    form.name()
                )),
            });
        }
    }

    pub fn doubt(&mut self, warning: impl FnOnce() -> String) {
        self.doubt.get_or_insert_with(warning);
    }

    /// Remembers the first row of several lines, which a stray pair of quotes would make too.
    pub fn see_row(&mut self, row: &Record) {
        if row.last_line > row.line && self.spanning_row.is_none() {
            let (first, last) = (row.line, row.last_line);
            let note = format!("read lines {first} to {last} as one row: a quoted cell spans them");
            self.spanning_row = Some(note);
        }
    }

    pub fn into_remarks(self) -> Vec<Remark> {
        let counts = NAMES.iter().zip(self.counts).filter(|(_, (count, _))| *count > 0);
        let counts = counts.map(|(name, (count, first))| {
            let which = if count == 1 { "" } else { "the first is " };
            format!("skipped {} ({which}line {first})", counted(count, name))
        });
        let notes =
            self.notes.into_iter().chain(counts).chain(self.grouped_key).chain(self.spanning_row);
        notes
            .map(Remark::Note)
            .chain(self.round_key)
            .chain(self.doubt.map(Remark::Warning))
            .collect()
    }
}
