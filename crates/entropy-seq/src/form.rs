//! The first fields of a sequence, which name its form and give its length.

use set_core::require;
use spillover::{BitPos, BitReader, BitVec, Bits};
use two_sided_hash::FormatError;

const CODE_BITS: u32 = 4;
/// A length has at most this many bits, so that it comes in one load.
const MAX_LEN_BITS: u32 = 52;

/// A form other than the tree, which begins with its layout. These take the highest codes of that
/// field, and leave the lowest to layouts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FormCode {
    Classes = 13,
    Array = 14,
    Pages = 15,
}

impl FormCode {
    /// The first bits of a sequence in this form with so many `distinct` symbols.
    pub fn begin(self, distinct: u64) -> BitVec {
        let mut out = BitVec::new();
        out.push(self as u64, CODE_BITS);
        out.push_number(distinct);
        out
    }

    /// The form of a sequence that is no tree, its distinct symbols, and a reader of what follows.
    pub fn read(bits: Bits<'_>) -> Result<Option<(Self, u64, BitReader<'_>)>, FormatError> {
        let mut reader = bits.reader(BitPos(0));
        let code = reader.read(CODE_BITS);
        let forms = [Self::Classes, Self::Array, Self::Pages];
        let Some(form) = forms.into_iter().find(|&form| form as u64 == code) else {
            return Ok(None);
        };
        let distinct = reader.read_number();
        require((2..=1 << u32::BITS).contains(&distinct), IMPOSSIBLE_ALPHABET)?;
        Ok(Some((form, distinct, reader)))
    }
}

pub(crate) const IMPOSSIBLE_ALPHABET: &str = "the sequence cannot have that many distinct symbols";
pub(crate) const CUT_SHORT: &str = "the sequence is cut short";

pub(crate) fn read_len(reader: &mut BitReader<'_>) -> Result<u64, FormatError> {
    let len = reader.read_number();
    require(len >> MAX_LEN_BITS == 0, "the sequence's length is 2^52 or more").map(|()| len)
}
