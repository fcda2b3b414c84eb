//! Recognising the form of a column of keys.

use anyhow::{Result, bail};
use clap::ValueEnum;

use super::form::{NUMBER_HEX_DIGITS, is_hex, parse_ipv4, parse_ipv6, parse_uuid};
use super::number::{is_digits, strip_hex_prefix};
use super::{
    HexForm, Key, KeyForm, NumberError, NumberStyle, Thousands, parse_number, unwrap_text,
};
use crate::escape::excerpt;
use crate::limits;

/// Shorter runs of hexadecimal digits are too often words or mistyped numbers. A CRC-32 has 8.
const MIN_HEX_DIGITS: usize = 8;

/// From this length, that of MD5, one letter anywhere shows that a column holds digests.
const DIGEST_DIGITS: usize = 32;

/// Keys seen before the form is settled. So many random keys of 8 digits are never all decimal.
const SURVEY_KEYS: usize = 4096;

/// A form of keys, as the user names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum KeyFormat {
    /// Numbers up to 128 bits, in decimal or after 0x
    Decimal,
    /// Hexadecimal numbers, or digests of up to 512 bits
    Hex,
    /// UUIDs
    Uuid,
    /// IPv4 addresses
    Ipv4,
    /// IPv6 addresses
    Ipv6,
    /// Addresses of both versions
    Ip,
}

/// What is known about the keys before any is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeyRules {
    /// Their form, if the user gave it.
    pub format: Option<KeyFormat>,
    /// How numbers are written.
    pub style: NumberStyle,
}

impl KeyRules {
    /// Whether `text` is meant as a key, be it a valid one or not, such as `-5`.
    pub fn resembles_key(self, text: &str) -> bool {
        let text = unwrap_text(text);
        let numeric = match parse_number(text, self.style) {
            Err(NumberError::Malformed) => false,
            // `1,234.5` is far more often a key and a value.
            Err(NumberError::Fraction) => self.style.decimal_comma || !text.contains([',', ' ']),
            _ => true,
        };
        numeric
            || (self.format == Some(KeyFormat::Hex) && is_hex(text))
            || format_of(text) != KeyFormat::Decimal
    }
}

/// The form that `text` suggests by itself.
fn format_of(text: &str) -> KeyFormat {
    let hex = match strip_hex_prefix(text) {
        Some(digits) => is_hex(digits) && digits.len() > NUMBER_HEX_DIGITS,
        None => is_hex(text) && !is_digits(text) && text.len() >= MIN_HEX_DIGITS,
    };
    if hex {
        KeyFormat::Hex
    } else if text.contains('-') && parse_uuid(text).is_some() {
        KeyFormat::Uuid
    } else if parse_ipv4(text).is_some() {
        KeyFormat::Ipv4
    } else if parse_ipv6(text).is_some() {
        KeyFormat::Ipv6
    } else {
        KeyFormat::Decimal
    }
}

/// Looks at keys until their form is clear.
#[derive(Debug, Default)]
pub struct FormSurvey {
    /// How many keys suggest each [`KeyFormat`].
    votes: [usize; 6],
    keys: usize,
    /// Whether some text was too long for any key, so that reading is bound to fail.
    overlong: bool,
    /// The length of the keys, while all are hexadecimal digits and have one length.
    common_digits: Option<usize>,
    /// A key that is all decimal digits and starts with a zero.
    padded: Option<String>,
}

impl FormSurvey {
    /// Takes one more key into account.
    pub fn see(&mut self, text: &str) {
        let text = unwrap_text(text);
        self.votes[format_of(text) as usize] += 1;
        let digits = is_hex(text).then_some(text.len());
        self.common_digits = digits.filter(|_| self.keys == 0 || digits == self.common_digits);
        self.keys += 1;
        self.overlong |= text.len() > 2 * limits::HEX_DIGITS;
        if self.padded.is_none() && text.starts_with('0') && is_digits(text) {
            self.padded = Some(text.to_owned());
        }
    }

    fn has_digest_length(&self) -> bool {
        self.common_digits.is_some_and(|digits| digits >= DIGEST_DIGITS && digits % 8 == 0)
    }

    /// Whether more keys could change the verdict. Digests may show their first letter anywhere.
    pub fn wants_more(&self) -> bool {
        let undecided = self.has_digest_length() && self.votes[KeyFormat::Hex as usize] == 0;
        !self.overlong && (self.keys < SURVEY_KEYS || undecided)
    }

    /// The form of most keys, so that an error points at the odd one.
    pub fn verdict(&self, rules: KeyRules) -> Result<KeyColumn> {
        let votes = |format: KeyFormat| self.votes[format as usize];
        let addresses = votes(KeyFormat::Ipv4) + votes(KeyFormat::Ipv6);
        let format = if let Some(format) = rules.format {
            format
        } else if self.has_digest_length() && votes(KeyFormat::Hex) > 0 {
            KeyFormat::Hex
        } else if let Some(key) = self.padded.as_ref().filter(|_| self.has_digest_length()) {
            bail!(
                "keys such as {} may be decimal numbers or hexadecimal digests; \
                 pass --key-format decimal or --key-format hex",
                excerpt(key)
            );
        } else if 2 * addresses > self.keys && rules.style.thousands != Thousands::Point {
            if votes(KeyFormat::Ipv4) > 0 { KeyFormat::Ipv4 } else { KeyFormat::Ipv6 }
        } else {
            let majority = |&format: &KeyFormat| 2 * votes(format) > self.keys;
            [KeyFormat::Hex, KeyFormat::Uuid]
                .into_iter()
                .find(majority)
                .unwrap_or(KeyFormat::Decimal)
        };
        Ok(KeyColumn::new(format, rules))
    }
}

/// Reads the keys of a column, and learns the details of their form from all of them.
#[derive(Debug)]
pub struct KeyColumn {
    form: KeyForm,
    rules: KeyRules,
    has_lower_case: bool,
}

impl KeyColumn {
    fn new(format: KeyFormat, rules: KeyRules) -> Self {
        let form = match format {
            KeyFormat::Decimal => KeyForm::Decimal,
            KeyFormat::Hex => KeyForm::Hex(HexForm::of_digest(0)),
            KeyFormat::Uuid => KeyForm::Uuid { upper_case: false },
            KeyFormat::Ipv4 => KeyForm::Ipv4,
            KeyFormat::Ipv6 => KeyForm::Ipv6,
            KeyFormat::Ip => KeyForm::Ip,
        };
        Self { form, rules, has_lower_case: false }
    }

    /// The form of the keys read so far.
    ///
    /// When it turns from [`KeyForm::Ipv4`] to [`KeyForm::Ip`], the earlier keys must be moved to
    /// [`IPV4_MAPPED`](super::IPV4_MAPPED).
    pub fn form(&self) -> KeyForm {
        self.form
    }

    /// Reads the next key.
    pub fn read(&mut self, text: &str) -> Result<Key> {
        let bare = unwrap_text(text);
        let detected = self.rules.format.is_none();
        let mut learn_case = |digits: &str, upper_case: &mut bool| {
            self.has_lower_case |= digits.bytes().any(|byte| matches!(byte, b'a'..=b'f'));
            *upper_case |= digits.bytes().any(|byte| matches!(byte, b'A'..=b'F'));
            *upper_case &= !self.has_lower_case;
        };
        match &mut self.form {
            KeyForm::Hex(form) => {
                let digits = strip_hex_prefix(bare).unwrap_or(bare);
                let len = u8::try_from(digits.len()).unwrap_or(u8::MAX);
                if form.digits == 0 {
                    (form.digits, form.prefixed) = (len, true);
                }
                if !detected && usize::from(len.max(form.digits)) <= NUMBER_HEX_DIGITS {
                    form.fixed = false;
                    form.digits = form.digits.min(len);
                }
                form.prefixed &= digits.len() < bare.len();
                learn_case(digits, &mut form.upper_case);
            }
            KeyForm::Uuid { upper_case } => learn_case(bare, upper_case),
            KeyForm::Ipv4 if detected && parse_ipv6(bare).is_some() => self.form = KeyForm::Ip,
            KeyForm::Ipv6 if detected && parse_ipv4(bare).is_some() => self.form = KeyForm::Ip,
            _ => {}
        }
        self.form.parse(text, self.rules.style)
    }
}
