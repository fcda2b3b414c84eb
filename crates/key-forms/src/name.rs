//! The names of the forms.

use core::fmt;

/// A form of keys as a user names it, without the details that the keys themselves show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// Numbers that may be negative.
    Signed,
    /// DNA k-mers of up to 64 bases.
    Dna,
    /// MAC addresses.
    Mac,
    /// Any text, stored as its fingerprint.
    Text,
}

impl FormName {
    /// Every form.
    pub const ALL: &'static [Self] = &[
        Self::Decimal,
        Self::Hex,
        Self::Uuid,
        Self::Ipv4,
        Self::Ipv6,
        Self::Ip,
        Self::Signed,
        Self::Dna,
        Self::Mac,
        Self::Text,
    ];

    /// The name, in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Decimal => "decimal",
            Self::Hex => "hex",
            Self::Uuid => "uuid",
            Self::Ipv4 => "ipv4",
            Self::Ipv6 => "ipv6",
            Self::Ip => "ip",
            Self::Signed => "signed",
            Self::Dna => "dna",
            Self::Mac => "mac",
            Self::Text => "text",
        }
    }

    /// The form that is called `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|form| form.as_str() == name)
    }

    /// Whether the keys are IP addresses.
    pub fn is_address(self) -> bool {
        matches!(self, Self::Ipv4 | Self::Ipv6 | Self::Ip)
    }
}

impl fmt::Display for FormName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
