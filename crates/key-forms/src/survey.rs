//! Recognising the form of a column of keys.

use alloc::borrow::ToOwned;
use alloc::string::String;

use crate::column::KeyColumn;
use crate::dna::is_dna;
use crate::error::KeyError;
use crate::hex::HexForm;
use crate::name::FormName;
use crate::number::Thousands;
use crate::range::{RangeText, split_range};
use crate::rules::KeyRules;
use crate::spelling::{is_digits, is_hex, unwrap_text};

/// From this length, that of MD5, one letter anywhere shows that a column holds digests.
const DIGEST_DIGITS: usize = 32;

/// Keys seen before the form is settled. So many random keys of 8 digits are never all decimal.
const SURVEY_KEYS: usize = 4096;

/// Looks at keys until their form is clear.
#[derive(Clone, Debug, Default)]
pub struct FormSurvey {
    /// How many keys suggest each [`FormName`].
    votes: [usize; FormName::ALL.len()],
    /// How many are bases. One of only A and C suggests hexadecimal by itself.
    k_mers: usize,
    keys: usize,
    /// Whether some text was too long for any key, so that reading is bound to fail.
    overlong: bool,
    /// The length of the keys, while all are hexadecimal digits and have one length.
    common_digits: Option<usize>,
    /// A key that is all decimal digits and starts with a zero.
    padded: Option<String>,
}

impl FormSurvey {
    /// Takes one more key or range into account.
    pub fn see(&mut self, text: &str) {
        let text = unwrap_text(text);
        match split_range(text, None) {
            Some(RangeText::Ends(first, last)) => {
                self.see_key(first);
                self.see_key(last);
            }
            Some(RangeText::Network { address, .. }) => self.see_key(address),
            None => self.see_key(text),
        }
    }

    fn see_key(&mut self, text: &str) {
        self.k_mers += usize::from(is_dna(text));
        self.votes[FormName::suggested_by(text) as usize] += 1;
        let digits = is_hex(text).then_some(text.len());
        self.common_digits = digits.filter(|_| self.keys == 0 || digits == self.common_digits);
        self.keys += 1;
        self.overlong |= text.len() > 2 * HexForm::MAX_DIGITS;
        if self.padded.is_none() && text.starts_with('0') && is_digits(text) {
            self.padded = Some(text.to_owned());
        }
    }

    fn has_digest_length(&self) -> bool {
        self.common_digits.is_some_and(|digits| digits >= DIGEST_DIGITS && digits % 8 == 0)
    }

    /// Whether more keys could change the verdict. Digests may show their first letter anywhere.
    pub fn wants_more(&self) -> bool {
        let undecided = self.has_digest_length() && self.votes[FormName::Hex as usize] == 0;
        !self.overlong && (self.keys < SURVEY_KEYS || undecided)
    }

    /// A reader for the form that `rules` name, or else for that of most keys, so that an error
    /// points at the odd one.
    ///
    /// # Errors
    /// [`KeyError::DecimalOrDigests`], if the keys fit both forms.
    pub fn verdict(&self, rules: KeyRules) -> Result<KeyColumn, KeyError> {
        let votes = |name: FormName| self.votes[name as usize];
        let addresses = votes(FormName::Ipv4) + votes(FormName::Ipv6);
        let name = if let Some(name) = rules.form {
            name
        } else if votes(FormName::Dna) > 0 && 2 * self.k_mers > self.keys {
            FormName::Dna
        } else if self.has_digest_length() && votes(FormName::Hex) > 0 {
            FormName::Hex
        } else if let Some(key) = self.padded.as_ref().filter(|_| self.has_digest_length()) {
            return Err(KeyError::DecimalOrDigests(key.clone()));
        } else if 2 * addresses > self.keys && rules.style.thousands != Thousands::Point {
            if votes(FormName::Ipv4) > 0 { FormName::Ipv4 } else { FormName::Ipv6 }
        } else {
            let majority = |&name: &FormName| 2 * votes(name) > self.keys;
            [FormName::Hex, FormName::Uuid, FormName::Mac]
                .into_iter()
                .find(majority)
                .unwrap_or(FormName::Decimal)
        };
        Ok(KeyColumn::new(name, rules))
    }
}
