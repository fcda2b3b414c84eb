//! The `--universe` flag.

use std::fmt;
use std::str::FromStr;

use sdict::key::{NumberStyle, parse_number};

use crate::info::power_of_two;

/// The number of possible keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Universe {
    Size(u128),
    /// 2 to this power, which is at least 128.
    Bits(u32),
}

impl FromStr for Universe {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |text: &str| {
            parse_number(text.trim(), NumberStyle::default())
                .map_err(|_| "expected a whole number or a power such as 2^40".to_owned())
        };
        let power = |base: u128, exponent: &str| {
            let exponent = u32::try_from(number(exponent)?).ok();
            let bits = exponent
                .filter(|_| base.is_power_of_two())
                .and_then(|e| e.checked_mul(base.ilog2()));
            let size = exponent.and_then(|exponent| base.checked_pow(exponent));
            let too_large = "above 2^128, a universe must be a power of two";
            size.map(Self::Size).or(bits.map(Self::Bits)).ok_or(too_large.to_owned())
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
        // As `info` prints the universe of wide keys.
        let mut wide = (u128::BITS..=4 * sdict::limits::HEX_DIGITS as u32).step_by(8);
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
