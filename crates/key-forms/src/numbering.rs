//! What a form says about the numbers of its keys, for programs that hold no text.

use crate::address::IPV4_MAPPED;
use crate::dna::MAX_BASES;
use crate::form::KeyForm;
use crate::hex::{HexForm, NUMBER_HEX_DIGITS};
use crate::key::Key;

impl KeyForm {
    /// The form of integers from `least` up: decimal, or else signed with the least offset.
    ///
    /// ```
    /// use key_forms::{Key, KeyForm};
    /// let form = KeyForm::for_integers(-100);
    /// assert_eq!(form.key_of(-100), Some(Key::Number(28)));
    /// assert_eq!(form.integer(&Key::Number(128)), Some(0));
    /// ```
    pub fn for_integers(least: i128) -> Self {
        let offset_bits = least.unsigned_abs().next_power_of_two().ilog2() as u8;
        if least < 0 { Self::Signed { offset_bits } } else { Self::Decimal }
    }

    /// The form of a file with this one's tag, whose keys are byte strings of `len` bytes.
    pub fn for_byte_strings(self, len: usize) -> Self {
        if self == Self::Decimal { Self::Hex(HexForm::of_digest(len)) } else { self }
    }

    /// The key that stands for `integer`. A negative one has none unless the form is signed.
    #[inline]
    pub fn key_of(self, integer: i128) -> Option<Key> {
        let has_key = integer >= 0 || matches!(self, Self::Signed { .. });
        has_key.then(|| Key::Number(self.offset().wrapping_add_signed(integer)))
    }

    /// The integer that `key` stands for, if it fits.
    #[inline]
    pub fn integer(self, key: &Key) -> Option<i128> {
        match self {
            Self::Signed { .. } => {
                key.to_number::<u128>().map(|number| number.wrapping_sub(self.offset()) as i128)
            }
            _ => key.to_number(),
        }
    }

    /// The bits of every k-mer or fingerprint. These spread over all numbers of so many bits, which
    /// are thus the universe of their dictionary.
    pub fn universe_bits(self) -> Option<u32> {
        match self {
            Self::Dna { bases, .. } => Some(2 * u32::from(bases.min(MAX_BASES))),
            Self::Text { bits } => Some(u32::from(bits).min(u128::BITS)),
            _ => None,
        }
    }

    /// The chance that an absent key is found among `len` keys. It is 0 except for text.
    pub fn false_positive_rate(self, len: u64) -> f64 {
        let Self::Text { bits } = self else { return 0.0 };
        (0..bits).fold(len as f64, |rate, _| rate / 2.0)
    }

    /// The form for the keys of two dictionaries together, if they could stand in one column.
    ///
    /// Decimal keys go with signed ones, and IP addresses with those of the other version. Other
    /// forms must have one name, and one length where they fix it. Case and spelling follow `self`.
    ///
    /// ```
    /// use key_forms::KeyForm;
    /// assert_eq!(KeyForm::Ipv4.common(KeyForm::Ipv6), Some(KeyForm::Ip));
    /// assert_eq!(KeyForm::Ipv4.common(KeyForm::Decimal), None);
    /// ```
    pub fn common(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Decimal | Self::Signed { .. }, Self::Decimal | Self::Signed { .. }) => {
                Some(if other.offset() > self.offset() { other } else { self })
            }
            _ if self != other && self.name().is_address() && other.name().is_address() => {
                Some(Self::Ip)
            }
            (Self::Hex(ours), Self::Hex(theirs)) => {
                let are_digests = usize::from(ours.digits.max(theirs.digits)) > NUMBER_HEX_DIGITS;
                let fixed = are_digests || (ours.fixed && theirs.fixed);
                let digits = ours.digits.min(theirs.digits);
                (!fixed || ours.digits == theirs.digits).then_some(Self::Hex(HexForm {
                    digits,
                    fixed,
                    ..ours
                }))
            }
            _ => (self.name() == other.name() && self.universe_bits() == other.universe_bits())
                .then_some(self),
        }
    }

    /// What to add, with wrapping, to the number of a key when its form becomes `wider`: a
    /// [`common`](Self::common) form, or a later one of a [`KeyColumn`](crate::KeyColumn).
    pub fn shift_to(self, wider: Self) -> u128 {
        match (self, wider) {
            (Self::Ipv4, Self::Ip | Self::Ipv6) => IPV4_MAPPED,
            _ => wider.offset().wrapping_sub(self.offset()),
        }
    }
}
