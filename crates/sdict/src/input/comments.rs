//! Comments that only the whole file shows to be such.

use super::lines::Line;
use super::sample::Sample;
use super::syntax::{Delimiter, Kind, Syntax, is_marked};

/// Those of blocklists, of registries' dumps, of filter lists and of SQL.
const OTHER_MARKS: [&str; 4] = [";", "%", "!", "--"];

/// The mark with which the file opens a block of prose above its data.
pub(super) fn other_mark(lines: &[Line], syntax: Syntax) -> Option<&'static str> {
    let rows = lines.iter().map(|line| line.text.trim_start_matches('\u{feff}'));
    let rows = rows.filter(|text| Kind::of_line(text, syntax) == Kind::Cells);
    OTHER_MARKS.into_iter().find(|mark| {
        let is_prose = |text: &str| {
            let text = text.trim_start_matches(mark).trim();
            !text.contains(mark) && text.contains(char::is_alphabetic) && text.contains(' ')
        };
        rows.clone().take_while(|text| is_marked(text, mark)).any(is_prose)
    })
}

/// Whether the rows end in comments, as in Unicode's tables: `0041 ; Latin # A`.
///
/// Elsewhere `#` is part of a value, so most rows must have one, and be padded for the eye.
pub(super) fn end_the_rows(sample: &Sample) -> bool {
    let rows = &sample.rows;
    sample.syntax.delimiter == Delimiter::Char(';')
        && 2 * rows.iter().filter(|row| row.text.contains(" # ")).count() > rows.len()
        && rows.iter().any(|row| {
            let cells = row.text.split("# ").next().unwrap_or_default();
            cells.contains(" ;") || cells.contains("; ") || cells.ends_with("  ")
        })
}
