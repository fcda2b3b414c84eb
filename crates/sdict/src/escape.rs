//! Writing text that came from a file, so that it cannot break a row or command a terminal.

use std::borrow::Cow;
use std::fmt::Write;

/// Characters of the input that a message repeats: a UUID, an IPv6 address or a SHA-256 fits.
const EXCERPT_CHARS: usize = 72;

/// Whether `c` ends a line or a column, starts a control sequence, or reorders the text after it.
fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` as a JSON string without any control character.
fn json_string(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            c if is_control(c) => drop(write!(out, "\\u{:04x}", u32::from(c))),
            c => out.push(c),
        }
    }
    out.push('"');
    out
}

/// The start of `text`, in quotes, for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_CHARS) {
        Some((end, _)) => json_string(&text[..end]) + "...",
        None => json_string(text),
    }
}

/// A label as `get` prints it: unchanged, or as a JSON string if it has a control character.
///
/// Such a string is in quotes and has a backslash. A label that looks like that itself is escaped
/// too, so no two labels are printed alike.
pub fn printable(label: &str) -> Cow<'_, str> {
    let looks_escaped = label.starts_with('"') && label.ends_with('"') && label.contains('\\');
    if looks_escaped || label.contains(is_control) {
        json_string(label).into()
    } else {
        label.into()
    }
}

/// A label as a CSV cell that reads back as the same label.
pub fn csv_cell(label: &str) -> Cow<'_, str> {
    let plain = !label.is_empty()
        && label.trim() == label
        && !label.contains(|c| matches!(c, '"' | ',' | ';') || is_control(c));
    if plain { label.into() } else { format!("\"{}\"", label.replace('"', "\"\"")).into() }
}

/// `label`, behind an apostrophe if a spreadsheet would run it as a formula.
pub fn guard_formula(label: &str) -> Cow<'_, str> {
    let signed_number = label.strip_prefix(['+', '-']).is_some_and(|rest| {
        rest.starts_with(|c: char| c.is_ascii_digit()) && rest.parse::<f64>().is_ok()
    });
    let formula = label.starts_with(['\t', '\r', '\n'])
        || label.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if formula && !signed_number { format!("'{label}").into() } else { label.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinary_labels_are_printed_unchanged() {
        for label in ["a b", "C:\\dir", "\"quoted\"", "Zürich", "👨\u{200d}💻", ""] {
            assert_eq!(printable(label), label);
        }
    }

    #[test]
    fn other_labels_are_printed_as_json() {
        for label in ["a\tb", "a\r\nb", "\x1b[31m", "\u{9b}", "\x7f", "\u{202e}x", "\"a\\tb\""] {
            let shown = printable(label);
            assert!(shown.bytes().all(|byte| (b' '..=b'~').contains(&byte)), "{shown}");
            assert_eq!(serde_json::from_str::<String>(&shown).unwrap(), label);
        }
    }

    #[test]
    fn a_csv_reader_recovers_each_label() {
        for label in ["a", "", " a ", "a,b", "\"", "a\r\nb", "a\"b\"", "\0"] {
            let row = format!("1,{}\n", csv_cell(label));
            let mut reader =
                csv::ReaderBuilder::new().has_headers(false).from_reader(row.as_bytes());
            assert_eq!(&reader.records().next().unwrap().unwrap()[1], label);
        }
    }

    #[test]
    fn formulas_are_guarded_and_numbers_are_not() {
        for label in ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1", "-inf"] {
            assert_eq!(guard_formula(label), format!("'{label}"));
        }
        for label in ["-5", "+1.5", "a=b", ""] {
            assert_eq!(guard_formula(label), label);
        }
    }

    #[test]
    fn excerpts_are_short() {
        assert_eq!(excerpt(&"é".repeat(1000)), format!("\"{}\"...", "é".repeat(EXCERPT_CHARS)));
    }
}
