//! What stands before a map's keys: how its values are stored, and their labels.

use super::labels::LabelTable;
use crate::item_len::{read_item_len, write_item_len};
use crate::raw::Parts;
use crate::{FileError, FormatError, Value, ValueType};
use set_core::require;
use spillover::{BitVec, Precision};

const CODING_BITS: u32 = 2;

/// The width of the field that holds the trailing zeros of the value range, 0 to 64.
const SHIFT_BITS: u32 = 7;

/// What the head of a map says of its values.
#[derive(Clone, Copy, Debug)]
pub(super) enum Head {
    Array { range: u128, precision: Precision },
    Sequence { range: u128, byte_len: u64 },
    Bytes { len: usize },
}

impl Head {
    pub fn encode(self, labels: Option<&[String]>) -> BitVec {
        let mut out = BitVec::new();
        let (coding, range) = match self {
            Self::Array { range, precision } => (u64::from(precision == Precision::Tight), range),
            Self::Sequence { range, .. } => (2, range),
            Self::Bytes { len } => {
                write_item_len(len, &mut out);
                return out;
            }
        };
        out.push(coding, CODING_BITS);
        let shift = range.trailing_zeros() % u128::BITS;
        out.push(shift.into(), SHIFT_BITS);
        out.push_number((range >> shift) as u64);
        if let Self::Sequence { byte_len, .. } = self {
            out.push_number(byte_len);
        }
        out.push(labels.is_some().into(), 1);
        if let Some(labels) = labels {
            LabelTable::encode(labels, &mut out);
        }
        out
    }

    pub fn take<V: Value>(parts: &mut Parts<'_>) -> Result<(Self, Option<LabelTable>), FileError> {
        let mut reader = parts.reader();
        if V::TYPE == ValueType::Bytes {
            let len = read_item_len::<V>(&mut reader)?;
            parts.take_up_to(reader.position())?;
            return Ok((Self::Bytes { len }, None));
        }
        let (coding, shift) = (reader.read(CODING_BITS), reader.read(SHIFT_BITS));
        let range = u128::from(reader.read_number()) << shift.min(64);
        require(shift <= 64 && range <= 1 << 64, "the value range is larger than 2^64")?;
        let head = match coding {
            0 => Self::Array { range, precision: Precision::Fast },
            1 => Self::Array { range, precision: Precision::Tight },
            2 => Self::Sequence { range, byte_len: reader.read_number() },
            _ => return Err(FormatError::new("the coding of the values is unknown").into()),
        };
        if reader.read(1) == 1 {
            return Ok((head, Some(LabelTable::take(reader, range, parts)?)));
        }
        parts.take_up_to(reader.position())?;
        Ok((head, None))
    }
}
