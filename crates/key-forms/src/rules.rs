//! Telling keys from other text, before the form is known.

use crate::address::{parse_ipv4, parse_ipv6};
use crate::dna::is_dna;
use crate::error::KeyError;
use crate::hex::{NUMBER_HEX_DIGITS, parse_uuid};
use crate::mac::parse_mac;
use crate::name::FormName;
use crate::number::{NumberStyle, parse_number};
use crate::range::{RangeText, split_range};
use crate::spelling::{is_digits, is_hex, strip_hex_prefix, unwrap_text};

/// Shorter runs of hexadecimal digits or of bases are too often words or mistyped numbers. A CRC-32
/// has 8 digits.
const MIN_LETTERS: usize = 8;

/// What is known about the keys before any is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct KeyRules {
    /// Their form, if the user gave it.
    pub form: Option<FormName>,
    /// How numbers are written.
    pub style: NumberStyle,
}

impl KeyRules {
    /// These rules for keys of another form, or of one that is to be recognised.
    #[must_use]
    pub fn with_form(self, form: Option<FormName>) -> Self {
        Self { form, ..self }
    }

    /// These rules with another style of numbers.
    #[must_use]
    pub fn with_style(self, style: NumberStyle) -> Self {
        Self { style, ..self }
    }

    /// Whether `text` is meant as a key, be it a valid one or not, such as `1.5`.
    pub fn resembles_key(self, text: &str) -> bool {
        if self.form == Some(FormName::Text) {
            return !text.is_empty();
        }
        let text = unwrap_text(text);
        let numeric = match parse_number(text, self.style) {
            Err(KeyError::Malformed) => false,
            // Words such as `date` are not hexadecimal, but `e` and `feed` are.
            Err(KeyError::LikeHex) => text.split(['e', 'E']).map(is_digits).eq([true; 2]),
            // `1,234.5` is far more often a key and a value.
            Err(KeyError::Fraction) => self.style.decimal_comma || !text.contains([',', ' ']),
            _ => true,
        };
        numeric
            || (self.form == Some(FormName::Hex) && is_hex(text))
            || (self.form == Some(FormName::Dna) && is_dna(text))
            || FormName::suggested_by(text) != FormName::Decimal
    }

    /// Whether `text` is meant as a range of keys.
    pub fn resembles_range(self, text: &str) -> bool {
        match split_range(unwrap_text(text), self.form) {
            Some(RangeText::Ends(first, last)) => {
                self.resembles_key(first) && self.resembles_key(last)
            }
            network => network.is_some(),
        }
    }
}

impl FormName {
    /// The form that `text` shows by itself, or else decimal. Text is never suggested.
    pub fn suggested_by(text: &str) -> Self {
        let hex = match strip_hex_prefix(text) {
            Some(digits) => is_hex(digits) && digits.len() > NUMBER_HEX_DIGITS,
            None => is_hex(text) && text.len() >= MIN_LETTERS,
        };
        if is_digits(text) {
            Self::Decimal
        } else if hex {
            Self::Hex
        } else if text.len() >= MIN_LETTERS && is_dna(text) {
            Self::Dna
        } else if text.contains('-') && parse_uuid(text).is_some() {
            Self::Uuid
        } else if parse_ipv4(text).is_some() {
            Self::Ipv4
        } else if parse_ipv6(text).is_some() {
            Self::Ipv6
        } else if parse_mac(text).is_some() {
            Self::Mac
        } else {
            Self::Decimal
        }
    }
}
