//! The values of an opened map, by the numbers of their keys.

use super::labels::LabelTable;
use crate::error::require;
use crate::field::{Value, View, Viewed};
use crate::raw::{Parts, bit_position, read_item_len, write_item_len};
use crate::{FileError, FormatError, UpdateError, ValueCoding, ValueType};
use spillover::{BaseArray, BitPos, BitVec, Bits, Precision};
use std::ops::Range;

const CODING_BITS: u32 = 2;

/// The width of the field that holds the trailing zeros of the value range, 0 to 64.
const SHIFT_BITS: u32 = 7;

/// What the head of a map says of its values.
#[derive(Clone, Copy, Debug)]
pub(super) enum Head {
    Array { range: u128, precision: Precision },
    Bytes { len: usize },
}

impl Head {
    pub fn encode(self, labels: Option<&[String]>) -> BitVec {
        let mut out = BitVec::new();
        let (coding, range) = match self {
            Self::Array { range, precision } => (u64::from(precision == Precision::Tight), range),
            Self::Bytes { len } => {
                write_item_len(len, &mut out);
                return out;
            }
        };
        out.push(coding, CODING_BITS);
        let shift = range.trailing_zeros() % u128::BITS;
        out.push(shift.into(), SHIFT_BITS);
        out.push_number((range >> shift) as u64);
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
            _ => return Err(FormatError::new("the coding of the values is unknown").into()),
        };
        if reader.read(1) == 1 {
            return Ok((head, Some(LabelTable::take(reader, range, parts)?)));
        }
        parts.take_up_to(reader.position())?;
        Ok((head, None))
    }
}

/// The shape of `len` values below `range`, which may be 0 if there are none.
pub(super) fn base_array(
    len: u64,
    range: u128,
    precision: Precision,
) -> Result<BaseArray, FormatError> {
    let array = BaseArray::new(len, range.max(u128::from(len == 0)), precision);
    array.map_err(|_| FormatError::new("the number of values is impossible"))
}

#[derive(Clone, Debug)]
pub(super) struct Values {
    form: Form,
    /// The bound of numbers.
    range: u128,
    /// Where they lie in the storage.
    bytes: Range<usize>,
}

#[derive(Clone, Debug)]
enum Form {
    Array(BaseArray),
    /// Byte strings of this length.
    Bytes(usize),
}

impl Values {
    /// Opens the `len` values at the back of `parts`.
    pub fn take(head: Head, len: u64, parts: &mut Parts<'_>) -> Result<Self, FormatError> {
        Ok(match head {
            Head::Array { range, precision } => {
                let array = base_array(len, range, precision)?;
                Self {
                    form: Form::Array(array),
                    range,
                    bytes: parts.take_back(array.bit_len().into())?,
                }
            }
            Head::Bytes { len: each } => {
                let bytes = parts.take_back(u128::from(len) * 8 * each as u128)?;
                Self { form: Form::Bytes(each), range: 0, bytes }
            }
        })
    }

    #[inline(always)]
    fn at(&self) -> BitPos {
        bit_position(self.bytes.start)
    }

    /// Where byte string `number` lies, if each has `len` bytes.
    #[inline(always)]
    fn string(&self, len: usize, number: u64) -> Range<usize> {
        let start = self.bytes.start + len * number as usize;
        start..start + len
    }

    /// The value of key `number`, which is below the number of keys.
    #[inline(always)]
    pub fn get<'a, V: Value>(&self, bits: Bits<'a>, number: u64) -> Option<V::Ref<'a>> {
        Viewed::from_view(match &self.form {
            Form::Array(array) => View::Number(array.get(bits, self.at(), number).into()),
            Form::Bytes(len) => View::Bytes(bits.bytes().get(self.string(*len, number))?),
        })
    }

    /// The values of one batch of key numbers.
    pub fn get_many<'a, V: Value>(
        &self,
        bits: Bits<'a>,
        numbers: &[Option<u64>],
        out: &mut [Option<V::Ref<'a>>],
    ) {
        // An absent key reads value 0, which costs less than the mispredicted branch around it.
        if let Form::Array(array) = &self.form {
            numbers.iter().for_each(|number| array.prefetch(bits, self.at(), number.unwrap_or(0)));
        }
        for (value, number) in out.iter_mut().zip(numbers) {
            *value = number.and(self.get::<V>(bits, number.unwrap_or(0)));
        }
    }

    pub fn set(&self, storage: &mut [u8], number: u64, value: View<'_>) -> Result<(), UpdateError> {
        match (&self.form, value) {
            (Form::Array(array), View::Number(value)) => {
                let (value, value_range) = (value as u64, self.range);
                let outcome = array.set(storage, self.at(), number, value);
                outcome.map_err(|_| UpdateError::ValueOutOfRange { value, value_range })
            }
            (&Form::Bytes(expected), View::Bytes(value)) if value.len() != expected => {
                Err(UpdateError::WrongLength { len: value.len(), expected })
            }
            (&Form::Bytes(len), View::Bytes(value)) => {
                storage[self.string(len, number)].copy_from_slice(value);
                Ok(())
            }
            _ => Err(UpdateError::Compressed),
        }
    }

    pub fn range(&self) -> u128 {
        self.range
    }

    /// lg σ.
    pub fn bits_per_value(&self) -> f64 {
        match self.form {
            Form::Bytes(len) => 8.0 * len as f64,
            _ => binom_approx::lg(self.range.max(1) as f64),
        }
    }

    pub fn bit_len(&self) -> u64 {
        self.bytes.len() as u64 * 8
    }

    pub fn coding(&self) -> ValueCoding {
        ValueCoding::Array
    }

    pub fn verify(&self, bits: Bits<'_>) -> Result<(), FormatError> {
        match &self.form {
            // Reading repairs a field that no value stands for, so encoding again reveals it.
            Form::Array(array) if array.bit_len() > 0 => {
                let mut again = BitVec::new();
                let encoded = array.encode(array.iter(bits, self.at(), 0..array.len()), &mut again);
                let same = encoded.is_ok()
                    && bits.bytes().get(self.bytes.clone()) == Some(&again.into_bytes());
                require(same, "a value is outside the value range")
            }
            _ => Ok(()),
        }
    }
}
