//! Telling keys from other text, before the form is known.

use crate::address::{parse_ipv4, parse_ipv6};
use crate::error::KeyError;
use crate::hex::{NUMBER_HEX_DIGITS, parse_uuid};
use crate::name::FormName;
use crate::number::{NumberStyle, parse_number};
use crate::spelling::{is_digits, is_hex, strip_hex_prefix, unwrap_text};

/// Shorter runs of hexadecimal digits are too often words or mistyped numbers. A CRC-32 has 8.
const MIN_HEX_DIGITS: usize = 8;

/// What is known about the keys before any is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeyRules {
    /// Their form, if the user gave it.
    pub form: Option<FormName>,
    /// How numbers are written.
    pub style: NumberStyle,
}

impl KeyRules {
    /// Whether `text` is meant as a key, be it a valid one or not, such as `-5`.
    pub fn resembles_key(self, text: &str) -> bool {
        let text = unwrap_text(text);
        let numeric = match parse_number(text, self.style) {
            Err(KeyError::Malformed) => false,
            // `1,234.5` is far more often a key and a value.
            Err(KeyError::Fraction) => self.style.decimal_comma || !text.contains([',', ' ']),
            _ => true,
        };
        numeric
            || (self.form == Some(FormName::Hex) && is_hex(text))
            || suggested_form(text) != FormName::Decimal
    }
}

/// The form that `text` suggests by itself.
pub fn suggested_form(text: &str) -> FormName {
    let hex = match strip_hex_prefix(text) {
        Some(digits) => is_hex(digits) && digits.len() > NUMBER_HEX_DIGITS,
        None => is_hex(text) && !is_digits(text) && text.len() >= MIN_HEX_DIGITS,
    };
    if hex {
        FormName::Hex
    } else if text.contains('-') && parse_uuid(text).is_some() {
        FormName::Uuid
    } else if parse_ipv4(text).is_some() {
        FormName::Ipv4
    } else if parse_ipv6(text).is_some() {
        FormName::Ipv6
    } else {
        FormName::Decimal
    }
}
