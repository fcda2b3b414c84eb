//! Keys and their text forms.

mod column;
mod form;
mod number;

pub use column::{FormSurvey, KeyColumn, KeyFormat, KeyRules};
pub(crate) use form::NOT_TEXT;
pub use form::{HexForm, IPV4_MAPPED, KeyForm};
pub use number::{NumberError, NumberStyle, Thousands, parse_number};

/// A key, whatever form it was written in.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// A key of at most 128 bits.
    Number(u128),
    /// A wider key, most significant byte first.
    Digest(Vec<u8>),
}

/// `text` without the wrapping that makes a spreadsheet or SQL keep it as text: `="1"`, `'1`, `'1'`.
fn unwrap_text(text: &str) -> &str {
    // Text copied from a web page often brings marks of no width.
    let invisible = |c| matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{feff}');
    let text = text.trim_matches(|c: char| c.is_whitespace() || invisible(c));
    if let Some(rest) = text.strip_prefix('\'') {
        return rest.strip_suffix('\'').unwrap_or(rest);
    }
    text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}
