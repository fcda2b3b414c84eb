//! Universes of any size, and how they are written.

use std::fmt;
use std::str::FromStr;

use key_forms::{HexForm, Key, KeyForm, NumberStyle, parse_number};

/// The number of possible keys.
///
/// It is read from a number, or from a power such as `2^40`, `2**40`, `1<<40` or `1e9`.
///
/// ```
/// use any_dict::Universe;
/// assert_eq!("2^10".parse(), Ok(Universe::Size(1024)));
/// assert_eq!("2^160".parse(), Ok(Universe::of_bits(160)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Universe {
    /// So many.
    Size(u128),
    /// 2 to this power, which is at least 128. [`of_bits`](Self::of_bits) makes it.
    #[non_exhaustive]
    Bits(u32),
}

/// Why a text is no [`Universe`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseUniverseError(&'static str);

impl Universe {
    /// The universe whose last key is `largest`.
    pub(crate) fn up_to(largest: u128) -> Self {
        largest.checked_add(1).map_or(Self::Bits(u128::BITS), Self::Size)
    }

    /// The universe of all keys of `bits` bits.
    pub fn of_bits(bits: u32) -> Self {
        1u128.checked_shl(bits).map_or(Self::Bits(bits), Self::Size)
    }

    /// The number, if it is below 2^128.
    pub fn size(self) -> Option<u128> {
        let Self::Size(size) = self else { return None };
        Some(size)
    }

    /// The numbers that are stored for keys of `form` below this universe.
    #[must_use]
    pub fn stored(self, form: KeyForm) -> Self {
        self.shifted(form.offset())
    }

    /// The universe of keys to which `shift` is added.
    pub(crate) fn shifted(self, shift: u128) -> Self {
        let Self::Size(size) = self else { return self };
        size.checked_add(shift).map_or(Self::Bits(u128::BITS), Self::Size)
    }

    /// Whether `key`, as it is stored, can be in a dictionary of this universe.
    #[inline]
    pub fn holds(self, key: &Key) -> bool {
        match (key, self) {
            (Key::Number(number), Self::Size(size)) => *number < size,
            (Key::Number(_), Self::Bits(bits)) => bits <= u128::BITS,
            (Key::Digest(bytes), _) => self == Self::Bits(8 * bytes.len() as u32),
        }
    }
}

impl FromStr for Universe {
    type Err = ParseUniverseError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| {
            parse_number(text.trim(), NumberStyle::default())
                .map_err(|_| ParseUniverseError("expected a whole number or a power such as 2^40"))
        };
        let power = |base: u128, exponent: &str| {
            let exponent = u32::try_from(number(exponent)?).ok();
            let bits = exponent
                .filter(|_| base.is_power_of_two())
                .and_then(|e| e.checked_mul(base.ilog2()));
            let size = exponent.and_then(|exponent| base.checked_pow(exponent));
            let too_large = "above 2^128, a universe must be a power of two";
            size.map(Self::Size).or(bits.map(Self::Bits)).ok_or(ParseUniverseError(too_large))
        };
        if let Some((base, exponent)) = text.split_once('^').or(text.split_once("**")) {
            return power(number(base)?, exponent);
        }
        if let Some(exponent) = text.strip_prefix("1<<") {
            return power(2, exponent);
        }
        if let Some(exponent) = text.strip_prefix("1e") {
            return power(10, exponent);
        }
        // As `Facts` gives the universe of wide keys.
        let mut wide = (u128::BITS..=4 * HexForm::MAX_DIGITS as u32).step_by(8);
        number(text).map(Self::Size).or_else(|error| {
            wide.find(|&bits| power_of_two(bits) == text).map(Self::Bits).ok_or(error)
        })
    }
}

impl fmt::Display for Universe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Size(size) => write!(f, "{size}"),
            Self::Bits(bits) => write!(f, "2^{bits}"),
        }
    }
}

/// 2^`exponent` in decimal.
pub fn power_of_two(exponent: u32) -> String {
    // Limbs of 18 digits, least significant first. Times 2^32, one stays far below 2^128.
    const LIMB: u128 = 10u128.pow(18);
    let mut limbs = vec![1u128 << (exponent % 32)];
    for _ in 0..exponent / 32 {
        let mut carry = 0;
        for limb in &mut limbs {
            let product = (*limb << 32) + carry;
            (*limb, carry) = (product % LIMB, product / LIMB);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    let digits: String = limbs.iter().rev().map(|limb| format!("{limb:018}")).collect();
    digits.trim_start_matches('0').to_owned()
}

#[test]
fn universes_as_they_are_written() {
    for text in ["2^40", "4^20", "2**40", "1<<40", "0x10000000000", "1,099,511,627,776"] {
        assert_eq!(text.parse(), Ok(Universe::Size(1 << 40)), "{text}");
    }
    assert_eq!("1e9".parse(), Ok(Universe::Size(1_000_000_000)));
    assert_eq!("16^40".parse(), Ok(Universe::Bits(160)));
    assert_eq!(power_of_two(128).parse(), Ok(Universe::Bits(128)));
    for text in ["", "-1", "2^", "2^-1", "3^100", "2^99999999999", "1.5"] {
        assert!(text.parse::<Universe>().is_err(), "{text}");
    }
}

#[test]
fn powers_of_two_in_decimal() {
    for exponent in 0..128 {
        assert_eq!(power_of_two(exponent), (1u128 << exponent).to_string());
    }
    assert_eq!(power_of_two(160), "1461501637330902918203684832716283019655932542976");
}
