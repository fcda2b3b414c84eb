//! DNA k-mers, at two bits a base.

use core::fmt::{self, Write};

use crate::error::KeyError;

/// The bases that fit in 128 bits.
pub const MAX_BASES: u8 = 64;

/// The base at each value of two bits. Their order makes numeric order alphabetical.
const BASES: [u8; 4] = *b"ACGT";

fn value(base: u8) -> Option<usize> {
    BASES.iter().position(|&known| known == base.to_ascii_uppercase())
}

/// Whether `text` is one or more bases.
pub fn is_dna(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|base| value(base).is_some())
}

/// Reads a k-mer of `bases` bases, the first of which goes to the highest bits.
pub fn parse_dna(text: &str, bases: u8) -> Result<u128, KeyError> {
    let number = text.bytes().try_fold(0, |number, base| Some(number << 2 | value(base)? as u128));
    let number = number.filter(|_| !text.is_empty());
    let number = number.ok_or(KeyError::NotOfForm("a k-mer of A, C, G and T"))?;
    match (text.len(), usize::from(bases)) {
        (len, _) if len > MAX_BASES.into() => Err(KeyError::TooManyBases(len)),
        (len, expected) if len != expected => Err(KeyError::OtherBases { len, expected }),
        _ => Ok(number),
    }
}

pub fn write_dna(number: u128, bases: u8, upper: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    (0..bases.min(MAX_BASES)).rev().try_for_each(|place| {
        let base = BASES[(number >> (2 * place)) as usize & 3];
        f.write_char(if upper { base } else { base.to_ascii_lowercase() }.into())
    })
}
