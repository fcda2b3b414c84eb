//! Reading a column of keys.

use crate::address::{parse_ipv4, parse_ipv6};
use crate::error::KeyError;
use crate::form::KeyForm;
use crate::hex::{HexForm, NUMBER_HEX_DIGITS};
use crate::key::Key;
use crate::name::FormName;
use crate::rules::KeyRules;
use crate::spelling::{strip_hex_prefix, unwrap_text};

/// Reads the keys of a column, and learns the details of their form from all of them.
#[derive(Debug)]
pub struct KeyColumn {
    form: KeyForm,
    rules: KeyRules,
    has_lower_case: bool,
}

impl KeyColumn {
    pub(crate) fn new(name: FormName, rules: KeyRules) -> Self {
        let form = match name {
            FormName::Decimal => KeyForm::Decimal,
            FormName::Hex => KeyForm::Hex(HexForm::of_digest(0)),
            FormName::Uuid => KeyForm::Uuid { upper_case: false },
            FormName::Ipv4 => KeyForm::Ipv4,
            FormName::Ipv6 => KeyForm::Ipv6,
            FormName::Ip => KeyForm::Ip,
        };
        Self { form, rules, has_lower_case: false }
    }

    /// The form of the keys read so far.
    ///
    /// When it turns from [`KeyForm::Ipv4`] to [`KeyForm::Ip`], the earlier keys must be moved to
    /// [`IPV4_MAPPED`](crate::IPV4_MAPPED).
    pub fn form(&self) -> KeyForm {
        self.form
    }

    /// Reads the next key.
    pub fn read(&mut self, text: &str) -> Result<Key, KeyError> {
        let bare = unwrap_text(text);
        let detected = self.rules.form.is_none();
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
