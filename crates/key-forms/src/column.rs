//! Reading a column of keys.

use crate::address::{parse_ipv4, parse_ipv6};
use crate::dna::MAX_BASES;
use crate::error::KeyError;
use crate::form::KeyForm;
use crate::hex::{HexForm, NUMBER_HEX_DIGITS};
use crate::key::Key;
use crate::mac::{MacSpelling, parse_mac};
use crate::name::FormName;
use crate::number::parse_signed;
use crate::range::{KeyRange, RangeText, split_range};
use crate::rules::KeyRules;
use crate::spelling::{has_byte, strip_hex_prefix, unwrap_text};

/// Reads the keys of a column, and learns the details of their form from all of them.
///
/// [`FormSurvey::verdict`](crate::FormSurvey::verdict) makes one. Where the rules name the form,
/// the survey need not have seen any key.
#[derive(Clone, Debug)]
pub struct KeyColumn {
    form: KeyForm,
    rules: KeyRules,
    /// Whether a key has been read.
    started: bool,
    has_lower_case: bool,
    /// Whether a decimal key is too large to be signed.
    has_huge_key: bool,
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
            FormName::Signed => KeyForm::Signed { offset_bits: 0 },
            FormName::Dna => KeyForm::Dna { bases: 1, upper_case: false },
            FormName::Mac => KeyForm::Mac { spelling: MacSpelling::Colons, upper_case: false },
            FormName::Text => KeyForm::Text { bits: u128::BITS as u8 },
        };
        Self { form, rules, started: false, has_lower_case: false, has_huge_key: false }
    }

    /// The form of the keys read so far.
    ///
    /// A key may widen it: from one IP version to both, from decimal to signed, or to a larger
    /// offset. Earlier keys then move by [`KeyForm::shift_to`].
    ///
    /// Text has fingerprints of all 128 bits, which tell a repeated key from two that collide once
    /// they are cut to their highest bits.
    #[inline]
    pub fn form(&self) -> KeyForm {
        self.form
    }

    /// Reads the next key.
    ///
    /// # Errors
    /// As [`KeyForm::parse`].
    pub fn read(&mut self, text: &str) -> Result<Key, KeyError> {
        self.learn(text);
        self.started = true;
        let key = self.form.parse(text, self.rules.style)?;
        self.has_huge_key |= self.form == KeyForm::Decimal && key.to_number::<i128>().is_none();
        Ok(key)
    }

    /// Reads the next key, or a range: `A..B` or `A-B` with both ends included, or a network such
    /// as `192.0.2.0/24`.
    ///
    /// ```
    /// use key_forms::{FormSurvey, Key, KeyRules};
    /// let mut column = FormSurvey::default().verdict(KeyRules::default())?;
    /// let range = column.read_range("10..19")?;
    /// assert_eq!((range.first, range.more), (Key::Number(10), 9));
    /// # Ok::<(), key_forms::KeyError>(())
    /// ```
    ///
    /// # Errors
    /// As [`read_between`](Self::read_between), or if a network's address is not its first.
    pub fn read_range(&mut self, text: &str) -> Result<KeyRange, KeyError> {
        match split_range(unwrap_text(text), Some(self.form.name())) {
            None => Ok(KeyRange { first: self.read(text)?, more: 0 }),
            Some(RangeText::Ends(first, last)) => self.read_between(first, last),
            Some(RangeText::Network { address, bits, len }) => {
                KeyRange::network(self.read(address)?, bits, len)
            }
        }
    }

    /// Reads the range from `first` to `last`, both included.
    ///
    /// # Errors
    /// If an end is no key or is a digest, or if the range ends before it starts.
    pub fn read_between(&mut self, first: &str, last: &str) -> Result<KeyRange, KeyError> {
        self.read(first)?;
        // This may widen the form, so the first is parsed again.
        let last = self.read(last)?;
        KeyRange::between(self.form.parse(first, self.rules.style)?, &last)
    }

    /// Fits the form to `text`, which is about to be parsed.
    fn learn(&mut self, text: &str) {
        let bare = unwrap_text(text);
        let (detected, is_first) = (self.rules.form.is_none(), !self.started);
        let mut learn_case = |letters: &str, upper_case: &mut bool| {
            self.has_lower_case |= has_byte(letters, |byte| byte.is_ascii_lowercase());
            *upper_case |= has_byte(letters, |byte| byte.is_ascii_uppercase());
            *upper_case &= !self.has_lower_case;
        };
        match &mut self.form {
            KeyForm::Hex(form) => {
                let digits = strip_hex_prefix(bare).unwrap_or(bare);
                let len = u8::try_from(digits.len()).unwrap_or(u8::MAX);
                if is_first {
                    (form.digits, form.prefixed) = (len, true);
                }
                if !detected && usize::from(len.max(form.digits)) <= NUMBER_HEX_DIGITS {
                    form.fixed = false;
                    form.digits = form.digits.min(len);
                }
                form.prefixed &= digits.len() < bare.len();
                learn_case(digits, &mut form.upper_case);
            }
            KeyForm::Uuid { upper_case } => {
                learn_case(bare.trim_start_matches("urn:uuid:"), upper_case)
            }
            KeyForm::Dna { bases, upper_case } => {
                if is_first {
                    *bases = bare.len().clamp(1, MAX_BASES.into()) as u8;
                }
                learn_case(bare, upper_case);
            }
            KeyForm::Mac { spelling, upper_case } => {
                if is_first && let Some((_, first)) = parse_mac(bare) {
                    *spelling = first;
                }
                learn_case(bare, upper_case);
            }
            KeyForm::Ipv4
                if detected
                    && has_byte(bare, |byte| byte == b':')
                    && parse_ipv6(bare).is_some() =>
            {
                self.form = KeyForm::Ip
            }
            KeyForm::Ipv6 if detected && parse_ipv4(bare).is_some() => self.form = KeyForm::Ip,
            KeyForm::Decimal if !detected || self.has_huge_key => {}
            KeyForm::Decimal | KeyForm::Signed { .. } if bare.starts_with(['-', '−']) => {
                let needed = parse_signed(bare, self.rules.style).map(KeyForm::for_integers);
                if let Some(wider) = needed.ok().filter(|form| form.offset() > self.form.offset()) {
                    self.form = wider;
                }
            }
            _ => {}
        }
    }
}
