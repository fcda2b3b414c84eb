//! MAC addresses, as 48-bit numbers.

use core::fmt;

use crate::hex::write_hex;
use crate::spelling::{hex_value, is_hex};

const DIGITS: usize = 12;

/// How the digits of a MAC address are grouped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MacSpelling {
    /// `00:00:5e:00:53:01`.
    Colons,
    /// `00-00-5e-00-53-01`.
    Hyphens,
    /// `0000.5e00.5301`.
    Points,
    /// `00005e005301`.
    Bare,
}

impl MacSpelling {
    /// In the order of their numbers in a tag.
    pub(crate) const ALL: [Self; 4] = [Self::Colons, Self::Hyphens, Self::Points, Self::Bare];

    /// What stands between groups, and the digits in one.
    fn groups(self) -> (&'static str, usize) {
        match self {
            Self::Colons => (":", 2),
            Self::Hyphens => ("-", 2),
            Self::Points => (".", 4),
            Self::Bare => (" ", DIGITS),
        }
    }

    fn parse(self, text: &str) -> Option<u128> {
        let (mark, digits) = self.groups();
        let (mut number, mut read) = (0, 0);
        for group in text.split(mark) {
            // BSD's `arp` leaves out leading zeros.
            let whole = group.len() == digits || (self == Self::Colons && group.len() == 1);
            if !whole || !is_hex(group) {
                return None;
            }
            (number, read) = (number << (4 * digits) | hex_value(group.as_bytes()), read + digits);
        }
        (read == DIGITS).then_some(number)
    }

    pub(crate) fn write(
        self,
        number: u128,
        upper: bool,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let (mark, digits) = self.groups();
        (0..DIGITS / digits).rev().try_for_each(|group| {
            let value = number >> (4 * digits * group) & ((1 << (4 * digits)) - 1);
            write_hex(value, digits, upper, f)?;
            f.write_str(if group > 0 { mark } else { "" })
        })
    }
}

/// Reads an address in any spelling.
pub fn parse_mac(text: &str) -> Option<(u128, MacSpelling)> {
    MacSpelling::ALL.into_iter().find_map(|spelling| Some((spelling.parse(text)?, spelling)))
}
