//! The forms in which keys are read and printed.

use core::fmt;
use core::net::{Ipv4Addr, Ipv6Addr};

use crate::address::{IPV4_MAPPED, is_dotted_quad, parse_ipv4, parse_ipv6};
use crate::dna::{parse_dna, write_dna};
use crate::error::KeyError;
use crate::fingerprint::fingerprint_of_width;
use crate::hex::{HexForm, parse_uuid, write_hex};
use crate::key::Key;
use crate::mac::{MacSpelling, parse_mac};
use crate::name::FormName;
use crate::number::{NumberStyle, Thousands, parse_number, parse_signed};
use crate::spelling::{is_hex, unwrap_text};

/// How the keys of one dictionary are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KeyForm {
    /// Numbers, printed in decimal.
    #[default]
    Decimal,
    /// Hexadecimal digits.
    Hex(HexForm),
    /// UUIDs.
    Uuid {
        /// Whether letters are printed as capitals.
        upper_case: bool,
    },
    /// IPv4 addresses, as 32-bit numbers.
    Ipv4,
    /// IPv6 addresses.
    Ipv6,
    /// Addresses of both versions, with IPv4's `a.b.c.d` at `::ffff:a.b.c.d`.
    Ip,
    /// Numbers that may be negative, stored with an [`offset`](Self::offset) that keeps their order.
    Signed {
        /// The offset is 2 to this power, which is at most 127.
        offset_bits: u8,
    },
    /// DNA k-mers, with A, C, G and T as 0 to 3 and the first base highest.
    Dna {
        /// The length of all, from 1 to 64.
        bases: u8,
        /// Whether they are printed as capitals.
        upper_case: bool,
    },
    /// MAC addresses, as 48-bit numbers. Any spelling is read.
    Mac {
        /// How they are printed.
        spelling: MacSpelling,
        /// Whether letters are printed as capitals.
        upper_case: bool,
    },
    /// Any text, exactly as it is, stored as its [fingerprint](crate::fingerprint_of_width). The
    /// text is lost, so a key is printed as that number, in hexadecimal.
    Text {
        /// The width of a fingerprint, from 1 to 128.
        bits: u8,
    },
}

impl KeyForm {
    /// Text, with the usual width of [`fingerprint`](crate::fingerprint).
    pub const TEXT: Self = Self::Text { bits: 64 };

    /// The form without its details.
    pub fn name(self) -> FormName {
        match self {
            Self::Decimal => FormName::Decimal,
            Self::Hex(_) => FormName::Hex,
            Self::Uuid { .. } => FormName::Uuid,
            Self::Ipv4 => FormName::Ipv4,
            Self::Ipv6 => FormName::Ipv6,
            Self::Ip => FormName::Ip,
            Self::Signed { .. } => FormName::Signed,
            Self::Dna { .. } => FormName::Dna,
            Self::Mac { .. } => FormName::Mac,
            Self::Text { .. } => FormName::Text,
        }
    }

    /// What is added to an integer to make its key: 0, unless the form is signed.
    ///
    /// The sum wraps, so an integer below minus the offset makes a key above every other.
    pub fn offset(self) -> u128 {
        match self {
            Self::Signed { offset_bits } => 1 << offset_bits.min(127),
            _ => 0,
        }
    }

    /// Reads a key of this form. `style` matters only to decimal and signed keys.
    ///
    /// # Errors
    /// If `text` is no such key, has two readings, or may have lost digits.
    pub fn parse(self, text: &str, style: NumberStyle) -> Result<Key, KeyError> {
        let bare = unwrap_text(text);
        let number =
            |parsed: Option<u128>, what| parsed.map(Key::Number).ok_or(KeyError::NotOfForm(what));
        let mapped = || parse_ipv4(bare).map(|address| address | IPV4_MAPPED);
        match self {
            Self::Decimal | Self::Signed { .. }
                if style.thousands != Thousands::Point && is_dotted_quad(bare) =>
            {
                Err(KeyError::LikeIpv4)
            }
            Self::Decimal => {
                parse_number(bare, style).map(Key::Number).map_err(|e| explain(bare, e))
            }
            Self::Hex(form) => form.parse(bare),
            Self::Uuid { .. } => number(parse_uuid(bare), "a UUID"),
            Self::Ipv4 => number(parse_ipv4(bare), IPV4),
            Self::Ipv6 | Self::Ip => number(parse_ipv6(bare).or_else(mapped), "an IP address"),
            Self::Signed { .. } => {
                let integer = parse_signed(bare, style).map_err(|e| explain(bare, e))?;
                Ok(Key::Number(self.offset().wrapping_add_signed(integer)))
            }
            Self::Dna { bases, .. } => parse_dna(bare, bases).map(Key::Number),
            Self::Mac { .. } => number(parse_mac(bare).map(|mac| mac.0), "a MAC address"),
            Self::Text { bits } => Ok(Key::Number(fingerprint_of_width(text, bits.into()))),
        }
    }

    /// `key` as it is written in this form.
    pub fn display(self, key: &Key) -> impl fmt::Display {
        fmt::from_fn(move |f| match key {
            Key::Number(number) => self.write_number(*number, f),
            Key::Digest(bytes) => self.write_digest(bytes, f),
        })
    }

    fn write_number(self, number: u128, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hex(form) => {
                f.write_str(if form.prefixed { "0x" } else { "" })?;
                write_hex(number, form.digits.into(), form.upper_case, f)
            }
            Self::Uuid { upper_case } => {
                for (shift, digits) in [(96, 8), (80, 4), (64, 4), (48, 4), (0, 12)] {
                    write_hex(number >> shift & ((1 << (4 * digits)) - 1), digits, upper_case, f)?;
                    f.write_str(if shift > 0 { "-" } else { "" })?;
                }
                Ok(())
            }
            Self::Ipv4 if number >> 32 == 0 => write!(f, "{}", Ipv4Addr::from(number as u32)),
            Self::Ip => write!(f, "{}", Ipv6Addr::from(number).to_canonical()),
            Self::Ipv6 => write!(f, "{}", Ipv6Addr::from(number)),
            Self::Signed { .. } => write!(f, "{}", number.wrapping_sub(self.offset()) as i128),
            Self::Dna { bases, upper_case } => write_dna(number, bases, upper_case, f),
            Self::Mac { spelling, upper_case } => spelling.write(number, upper_case, f),
            Self::Text { bits } => write_hex(number, bits.div_ceil(4).into(), false, f),
            Self::Decimal | Self::Ipv4 => match u64::try_from(number) {
                Ok(narrow) => write!(f, "{narrow}"),
                Err(_) => write!(f, "{number}"),
            },
        }
    }

    fn write_digest(self, bytes: &[u8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if matches!(self, Self::Hex(form) if form.prefixed) {
            f.write_str("0x")?;
        }
        let upper_case = matches!(self, Self::Hex(form) if form.upper_case);
        // The count of digits stops at 255, which is odd.
        let odd = matches!(self, Self::Hex(form) if form.digits % 2 == 1 && form.digits < u8::MAX);
        bytes.iter().enumerate().try_for_each(|(at, &byte)| {
            write_hex(byte.into(), if odd && at == 0 { 1 } else { 2 }, upper_case, f)
        })
    }
}

const IPV4: &str = "an IPv4 address (four numbers up to 255, without leading zeros)";

/// A better cause than `error` for `text`, which is no decimal number, if there is one.
fn explain(text: &str, error: KeyError) -> KeyError {
    match error {
        KeyError::Malformed if is_hex(text) => KeyError::LikeHex,
        KeyError::Malformed if text.contains('\0') => KeyError::NotText,
        _ => error,
    }
}
