//! The names of the forms.

use core::fmt;

/// A form of keys as a user names it, without the details that the keys themselves show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormName {
    /// Numbers up to 128 bits, in decimal or after `0x`.
    Decimal,
    /// Hexadecimal numbers, or digests of up to 512 bits.
    Hex,
    /// UUIDs.
    Uuid,
    /// IPv4 addresses.
    Ipv4,
    /// IPv6 addresses.
    Ipv6,
    /// Addresses of both versions.
    Ip,
}

impl FormName {
    /// The name, in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Decimal => "decimal",
            Self::Hex => "hex",
            Self::Uuid => "uuid",
            Self::Ipv4 => "ipv4",
            Self::Ipv6 => "ipv6",
            Self::Ip => "ip",
        }
    }
}

impl fmt::Display for FormName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
