//! What the spellings of several forms share.

/// `text` without the wrapping that makes a spreadsheet or SQL keep it as text: `="1"`, `'1`, `'1'`.
#[inline]
pub fn unwrap_text(text: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    let bytes = text.as_bytes();
    if is_plain(bytes.first()) && is_plain(bytes.last()) { text } else { unwrap_marked(text) }
}

fn unwrap_marked(text: &str) -> &str {
    // Text copied from a web page often brings marks of no width.
    let invisible = |c| matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{feff}');
    let text = text.trim_matches(|c: char| c.is_whitespace() || invisible(c));
    if let Some(rest) = text.strip_prefix('\'') {
        return rest.strip_suffix('\'').unwrap_or(rest);
    }
    text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

/// Whether any byte passes `test`. It looks at all, since keys are short and that needs no branch.
#[inline]
pub fn has_byte(text: &str, test: impl Fn(u8) -> bool) -> bool {
    text.bytes().fold(false, |found, byte| found | test(byte))
}

/// Whether `text` is one or more decimal digits.
pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits after a leading `0x`.
pub fn strip_hex_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

/// Whether `text` is one or more hexadecimal digits.
pub fn is_hex(text: &str) -> bool {
    !text.is_empty() && !has_byte(text, |byte| !byte.is_ascii_hexdigit())
}

/// The number that `text` makes, which is hexadecimal digits and perhaps hyphens.
#[inline]
pub fn hex_value(text: &[u8]) -> u128 {
    // Letters have bit 6 set, and count from 1.
    let digits =
        text.iter().filter(|&&byte| byte != b'-').map(|byte| (byte & 15) + 9 * (byte >> 6));
    digits.fold(0, |number, digit| number << 4 | u128::from(digit))
}
