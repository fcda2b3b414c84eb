//! The forms in which keys are read and printed.

use std::fmt;
use std::net::{Ipv4Addr, Ipv6Addr};

use anyhow::{Result, anyhow};

use super::number::strip_hex_prefix;
use super::{Key, NumberError, NumberStyle, Thousands, parse_number, unwrap_text};
use crate::escape::excerpt;
use crate::limits;

/// The bits that turn an IPv4 address into its IPv6 equivalent, `::ffff:a.b.c.d`.
pub const IPV4_MAPPED: u128 = 0xffff << 32;

/// The most hexadecimal digits that make a [`Key::Number`].
pub(super) const NUMBER_HEX_DIGITS: usize = 32;

/// How the keys of one dictionary are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
    /// Addresses of both versions, with IPv4 at [`IPV4_MAPPED`].
    Ip,
}

/// The details of hexadecimal keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HexForm {
    /// Keys are padded with zeros to this many digits.
    pub digits: u8,
    /// Whether every key has exactly that many.
    pub fixed: bool,
    /// Whether letters are printed as capitals.
    pub upper_case: bool,
    /// Whether keys are printed after `0x`.
    pub prefixed: bool,
}

impl KeyForm {
    /// The form's name, as `info` prints it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Decimal => "decimal",
            Self::Hex(_) => "hex",
            Self::Uuid { .. } => "uuid",
            Self::Ipv4 => "ipv4",
            Self::Ipv6 => "ipv6",
            Self::Ip => "ip",
        }
    }

    /// Reads a key of this form. The error repeats the text and says what is wrong with it.
    pub fn parse(self, text: &str, style: NumberStyle) -> Result<Key> {
        let bare = unwrap_text(text);
        let number =
            |parsed: Option<u128>, what| parsed.map(Key::Number).ok_or_else(|| is_not(what));
        let mapped = || parse_ipv4(bare).map(|address| address | IPV4_MAPPED);
        match self {
            Self::Decimal if style.thousands != Thousands::Point && is_dotted_quad(bare) => {
                Err(LIKE_IPV4.into())
            }
            Self::Decimal => {
                parse_number(bare, style).map(Key::Number).map_err(|e| explain(bare, e))
            }
            Self::Hex(form) => form.parse(bare),
            Self::Uuid { .. } => number(parse_uuid(bare), "a UUID"),
            Self::Ipv4 => number(parse_ipv4(bare), IPV4),
            Self::Ipv6 | Self::Ip => number(parse_ipv6(bare).or_else(mapped), "an IP address"),
        }
        .map_err(|problem: String| anyhow!("the key {} {problem}", excerpt(text)))
    }

    /// `key` in this form.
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
        bytes.iter().try_for_each(|&byte| write_hex(byte.into(), 2, upper_case, f))
    }
}

pub(crate) const NOT_TEXT: &str =
    "is not text; for an array of integers pass --format u32 or --format u64";

const IPV4: &str = "an IPv4 address (four numbers up to 255, without leading zeros)";

const LIKE_IPV4: &str = "looks like an IPv4 address, but the keys are read as numbers; \
    write addresses without leading zeros and build with --key-format ipv4, \
    or pass --thousands point if its points group thousands";

/// Whether `text` is an IPv4 address, even one that is padded with zeros.
fn is_dotted_quad(text: &str) -> bool {
    let is_octet = |part: &str| part.parse::<u8>().is_ok();
    text.contains('.') && text.split('.').map(is_octet).eq([true; 4])
}

fn is_not(what: &str) -> String {
    format!("is not {what}; correct or remove it")
}

fn explain(text: &str, error: NumberError) -> String {
    let unreadable = matches!(error, NumberError::Malformed | NumberError::Rounded);
    if unreadable && is_hex(text) {
        "is not a decimal number; if the keys are hexadecimal, build with --key-format hex".into()
    } else if error == NumberError::Malformed && text.contains('\0') {
        NOT_TEXT.into()
    } else {
        error.to_string()
    }
}

fn write_hex(number: u128, digits: usize, upper: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if upper { write!(f, "{number:0digits$X}") } else { write!(f, "{number:0digits$x}") }
}

impl HexForm {
    /// The form of digests of `bytes` bytes, in lower case.
    pub fn of_digest(bytes: usize) -> Self {
        let digits = u8::try_from(2 * bytes).unwrap_or(u8::MAX);
        Self { digits, fixed: true, upper_case: false, prefixed: false }
    }

    fn parse(self, text: &str) -> Result<Key, String> {
        let digits = strip_hex_prefix(text).unwrap_or(text);
        let (len, expected) = (digits.len(), usize::from(self.digits));
        if !is_hex(digits) {
            return Err(is_not("hexadecimal"));
        }
        if len > limits::HEX_DIGITS {
            return Err(format!("has {len} digits; the limit is {}", limits::HEX_DIGITS));
        }
        if len != expected && (self.fixed || len.max(expected) > NUMBER_HEX_DIGITS) {
            let way_out = if len.max(expected) > NUMBER_HEX_DIGITS {
                "digests must all have one length"
            } else {
                "for numbers of several lengths, build with --key-format hex"
            };
            return Err(format!("has {len} digits where other keys have {expected}; {way_out}"));
        }
        if len <= NUMBER_HEX_DIGITS {
            return Ok(Key::Number(hex_value(digits.as_bytes())));
        }
        if len % 2 == 1 {
            return Err(format!("has {len} digits, which is not a whole number of bytes"));
        }
        Ok(Key::Digest(digits.as_bytes().chunks(2).map(|pair| hex_value(pair) as u8).collect()))
    }
}

pub(super) fn is_hex(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The number that the hexadecimal digits among `text` make.
fn hex_value(text: &[u8]) -> u128 {
    let digits = text.iter().filter_map(|&byte| char::from(byte).to_digit(16));
    digits.fold(0, |number, digit| number << 4 | u128::from(digit))
}

/// Reads a UUID with or without its hyphens, braces or `urn:uuid:`.
pub(super) fn parse_uuid(text: &str) -> Option<u128> {
    let text = text.strip_prefix("urn:uuid:").unwrap_or(text);
    let text = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    let lengths = || text.split('-').map(str::len);
    let regular = lengths().eq([8, 4, 4, 4, 12]) || lengths().eq([32]);
    (regular && text.split('-').all(is_hex)).then(|| hex_value(text.as_bytes()))
}

/// Leading zeros are refused: some programs read them as octal.
pub(super) fn parse_ipv4(text: &str) -> Option<u128> {
    text.parse::<Ipv4Addr>().ok().map(|address| address.to_bits().into())
}

pub(super) fn parse_ipv6(text: &str) -> Option<u128> {
    let text = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    text.parse::<Ipv6Addr>().ok().map(Ipv6Addr::to_bits)
}
