//! IP addresses.

use core::net::{Ipv4Addr, Ipv6Addr};

/// The bits that turn an IPv4 address into its IPv6 equivalent, `::ffff:a.b.c.d`.
pub const IPV4_MAPPED: u128 = 0xffff << 32;

/// Leading zeros are refused: some programs read them as octal.
pub fn parse_ipv4(text: &str) -> Option<u128> {
    text.parse::<Ipv4Addr>().ok().map(|address| address.to_bits().into())
}

pub fn parse_ipv6(text: &str) -> Option<u128> {
    let text = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    text.parse::<Ipv6Addr>().ok().map(Ipv6Addr::to_bits)
}

/// Whether `text` is an IPv4 address, even one that is padded with zeros.
pub fn is_dotted_quad(text: &str) -> bool {
    let is_octet = |part: &str| part.parse::<u8>().is_ok();
    text.contains('.') && text.split('.').map(is_octet).eq([true; 4])
}
