//! Several keys in one cell: `A..B`, `A-B` and network prefixes.

use crate::address::{parse_ipv4, parse_ipv6};
use crate::error::KeyError;
use crate::hex::parse_uuid;
use crate::key::Key;
use crate::mac::parse_mac;
use crate::name::FormName;
use crate::spelling::{has_byte, is_digits};

/// A key and those that follow it without a gap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct KeyRange {
    /// The least key.
    pub first: Key,
    /// How many follow it. For a single key this is 0, and digests are always single.
    pub more: u128,
}

impl KeyRange {
    /// The keys from `first` to `last`, both included.
    pub(crate) fn between(first: Key, last: &Key) -> Result<Self, KeyError> {
        let (&Key::Number(start), &Key::Number(end)) = (&first, last) else {
            return Err(KeyError::RangeOfDigests);
        };
        Ok(Self { first, more: end.checked_sub(start).ok_or(KeyError::Backward)? })
    }

    /// The network of `first`, an address of `bits` bits, whose leading `len` bits are fixed.
    pub(crate) fn network(first: Key, bits: u32, len: &str) -> Result<Self, KeyError> {
        let free_bits = len.parse().ok().and_then(|len| bits.checked_sub(len));
        let free_bits = free_bits.ok_or(KeyError::NotOfForm("a network prefix"))?;
        let more = !u128::MAX.unbounded_shl(free_bits);
        match first.to_number::<u128>() {
            Some(start) if start & more == 0 => Ok(Self { first, more }),
            _ => Err(KeyError::HostBits),
        }
    }
}

/// The parts of a text that is written as a range.
pub enum RangeText<'a> {
    Ends(&'a str, &'a str),
    Network { address: &'a str, bits: u32, len: &'a str },
}

/// Splits `text`, if it is written as a range of keys of `form`, which may be unknown.
#[inline]
pub fn split_range(text: &str, form: Option<FormName>) -> Option<RangeText<'_>> {
    // The last is the start of an en dash.
    let marked = has_byte(text, |byte| (byte == b'/') | (byte == b'-') | (byte == 0xe2))
        || (has_byte(text, |byte| byte == b'.')
            && text.as_bytes().windows(2).any(|pair| pair == b".."));
    if marked && form != Some(FormName::Text) { split_marked(text, form) } else { None }
}

fn split_marked(text: &str, form: Option<FormName>) -> Option<RangeText<'_>> {
    if let Some((address, len)) = text.split_once('/') {
        let bits = parse_ipv4(address).map(|_| 32).or_else(|| parse_ipv6(address).map(|_| 128))?;
        let is_address = form.is_none_or(FormName::is_address);
        return (is_address && is_digits(len)).then_some(RangeText::Network { address, bits, len });
    }
    let (first, last) = match text.split_once("..") {
        Some((first, last)) => (first, last.strip_prefix('=').unwrap_or(last)),
        None if parse_uuid(text).is_some() || parse_mac(text).is_some() => return None,
        None => {
            // The first character may be a sign.
            let (at, dash) = text.match_indices(['-', '–']).find(|&(at, _)| at > 0)?;
            let (first, last) = (&text[..at], &text[at + dash.len()..]);
            let mantissa = first.strip_suffix(['e', 'E']).filter(|_| form != Some(FormName::Hex));
            if mantissa.is_some_and(|mantissa| mantissa.parse::<f64>().is_ok()) {
                return None;
            }
            (first, last)
        }
    };
    let (first, last) = (first.trim(), last.trim());
    (!first.is_empty() && !last.is_empty()).then_some(RangeText::Ends(first, last))
}
