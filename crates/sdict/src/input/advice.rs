//! Other ways to read a table, for the messages that refuse or doubt one.
//!
//! A way is advised only if the sample shows that it would work.

use key_forms::{FormName, FormSurvey};

use super::list::SEPARATORS;
use super::names::{is_end_name, is_text_key_name, is_value_name};
use super::record::Record;
use super::sample::Sample;

/// Delimiters that are too rare to be tried unasked.
const RARE_DELIMITERS: [char; 5] = [':', '=', '~', '^', '@'];

/// The rows that no reading would take for a header.
fn body(sample: &Sample) -> &[Record] {
    let top = sample.known_header.map_or(usize::from(sample.rows.len() > 1), |at| at + 1);
    &sample.rows[top..]
}

/// The flag that would make a key of every row, if the keys are short k-mers or hexadecimal, or are
/// a list.
pub(super) fn other_form(sample: &Sample) -> Option<&'static str> {
    let fits = |form| {
        let rules = sample.rules.with_form(Some(form));
        let is_key = |cell: &str| rules.resembles_key(cell) || rules.resembles_range(cell);
        let has_key = |row: &Record| is_key(row.cell(sample.key_column));
        // Titles may stand above the keys, but some row must gain one.
        let rows = || sample.rows.iter().skip_while(|row| !has_key(row));
        rows().all(has_key)
            && rows().any(|row| !sample.has_key(row))
            && 2 * rows().count() >= sample.rows.len()
    };
    if is_list(sample) {
        Some("if the input is a list of keys, pass --list")
    } else if sample.rules.form.is_some() {
        None
    } else if sample.data().next().is_none() && fits(FormName::Dna) {
        Some("if the keys are k-mers, pass --key-format dna")
    } else {
        fits(FormName::Hex).then_some("if the keys are hexadecimal, pass --key-format hex")
    }
}

/// What to do with a table in whose key column many rows have no key.
pub(super) fn for_keyless_rows(sample: &Sample) -> String {
    if let Some(advice) = other_form(sample) {
        return advice.into();
    }
    let name = sample.rows.first().map_or("", |row| row.cell(sample.key_column));
    let has_header =
        sample.known_header.is_none() && sample.rows.len() > 1 && is_text_key_name(name);
    let as_text = format!(
        "if the keys are words or other text, pass --key-format text{}",
        if has_header { " --header" } else { "" }
    );
    let splits_at = |mark: &char| {
        body(sample).iter().all(|row| {
            let parts: Vec<&str> = row.text.split(*mark).collect();
            parts.len() == 2 && sample.resembles_keys(parts[0])
        })
    };
    if let Some(column) = other_key_column(sample) {
        let columns = match sample.rows.last().map(Record::filled_width) {
            Some(2) => format!("--key {} --value {}", column + 1, 2 - column.min(1)),
            _ => format!("--key {}, and --value for a map", column + 1),
        };
        format!("{as_text}; if they are in column {}, pass {columns}", column + 1)
    } else if let Some(mark) = RARE_DELIMITERS.into_iter().find(splits_at) {
        format!("if it is two columns, pass --delimiter {mark}; {as_text}")
    } else if sample.usual_width().or(sample.rows.last().map(Record::width)) > Some(2) {
        format!("choose the columns with --key and --value, and {as_text}")
    } else {
        as_text
    }
}

/// A column besides that of the keys which has one in every row.
pub(super) fn other_key_column(sample: &Sample) -> Option<usize> {
    let rows = body(sample);
    (0..rows.first()?.width())
        .filter(|&column| column != sample.key_column)
        .find(|&column| rows.iter().all(|row| sample.resembles_keys(row.cell(column))))
}

/// Whether the sample is nothing but keys, several on a line or in brackets, and is no table.
pub(super) fn is_list(sample: &Sample) -> bool {
    let is_separator = |c| u8::try_from(c).is_ok_and(|byte| SEPARATORS.contains(&byte));
    let count_keys = |row: &Record| {
        let mut items = row.text.split(is_separator).filter(|item| !item.is_empty());
        items.try_fold(0, |count, item| {
            sample.resembles_keys(item.trim_matches('"')).then_some(count + 1)
        })
    };
    let counts: Option<Vec<usize>> = sample.rows.iter().map(count_keys).collect();
    let Some(counts @ [first, ..]) = counts.as_deref() else { return false };
    let in_brackets = sample.rows[0].text.starts_with(['[', '(', '{']);
    in_brackets || (*first > 2 && (counts.len() == 1 || counts.iter().any(|count| count != first)))
}

/// Whether the keys of `rows` seem to start ranges that end in the next column.
pub(super) fn are_range_ends(sample: &Sample, header: Option<&Record>, rows: &[Record]) -> bool {
    let (start, end) = (sample.key_column, sample.key_column + 1);
    let name = header.map_or("", |header| header.cell(end));
    let mut survey = FormSurvey::default();
    rows.iter().take(1).for_each(|row| survey.see(row.cell(start)));
    let Ok(mut column) = survey.verdict(sample.rules) else { return false };
    let ranges = rows.iter().map(|row| {
        let range = column.read_between(row.cell(start), row.cell(end)).ok()?;
        range.first.to_number().map(|first: u128| (first, first + range.more))
    });
    let Some(ranges) = ranges.collect::<Option<Vec<_>>>() else { return false };
    let apart = ranges.len() > 1 && ranges.is_sorted_by(|a, b| a.1 < b.0);
    let form = column.form().name();
    ranges.iter().any(|(first, last)| first < last)
        && form != FormName::Text
        && !is_value_name(name)
        && (apart || is_end_name(name) || form.is_address())
}
