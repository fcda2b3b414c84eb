//! The values of an opened map, by the numbers of their keys.

use super::coding::base_array;
use super::head::Head;
use crate::field::{ItemRef, Value, Viewed};
use crate::raw::{Parts, bit_position};
use crate::wide_set::BATCH;
use crate::{FormatError, UpdateError, ValueCoding};
use entropy_seq::{SequenceIter, raw::EmbeddedSequence};
use set_core::{SharedTables, require};
use spillover::{ArrayIter, BaseArray, BitPos, BitVec, Bits};
use std::hint::select_unpredictable;
use std::ops::{Range, RangeInclusive};
use two_sided_hash::raw::Records;

#[derive(Clone, Debug)]
pub(super) struct Values {
    form: Form,
    /// The bound of numbers.
    range: u128,
    /// Where they lie in the storage.
    bytes: Range<usize>,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a box would make opening allocate")]
enum Form {
    Array(BaseArray),
    Sequence(EmbeddedSequence),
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
            Head::Sequence { range, byte_len } => {
                let bytes = parts.take_back(u128::from(byte_len) * 8)?;
                let sequence = EmbeddedSequence::open(parts.bytes(bytes.clone()))?;
                let possible = sequence.len() == len && (range > 0 || len == 0);
                require(possible, "there are not as many values as keys")?;
                Self { form: Form::Sequence(sequence), range, bytes }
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

    /// Where each of the `len` values is. A sequence has no such place.
    pub fn records(&self, len: u64) -> Records {
        Records::new(
            self.at(),
            if let Form::Sequence(_) = self.form { 0 } else { self.bit_len() },
            len,
        )
    }

    fn raw<'a>(&self, bits: Bits<'a>) -> &'a [u8] {
        bits.bytes().get(self.bytes.clone()).unwrap_or_default()
    }

    /// The value that a sequence's `symbol` is. Callers may index by it, so damage must not take it
    /// out of range.
    pub fn of_symbol<'a, V: Value>(&self, symbol: u32) -> Option<V::Ref<'a>> {
        Viewed::from_view(ItemRef::Number(self.range.saturating_sub(1).min(symbol.into())))
    }

    /// The values of these `numbers`, if reading them in order is faster than one by one.
    pub fn symbols<'a>(
        &self,
        bits: Bits<'a>,
        numbers: RangeInclusive<u64>,
    ) -> Option<SequenceIter<'a>> {
        let Form::Sequence(sequence) = &self.form else { return None };
        Some(sequence.range(self.raw(bits), numbers))
    }

    /// Those values of these `numbers` that exist, if they are an array.
    pub fn digits<'a>(&self, bits: Bits<'a>, numbers: Range<u64>) -> Option<ArrayIter<'a>> {
        let Form::Array(array) = &self.form else { return None };
        Some(array.iter(bits, self.at(), numbers))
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
            Form::Array(array) => ItemRef::Number(array.get(bits, self.at(), number).into()),
            Form::Sequence(sequence) => {
                return self.of_symbol::<V>(sequence.get(self.raw(bits), number)?);
            }
            Form::Bytes(len) => ItemRef::Bytes(bits.bytes().get(self.string(*len, number))?),
        })
    }

    /// The value of a key that may be absent. In an array an absent key reads value 0, which costs
    /// less than the mispredicted branch around it.
    #[inline(always)]
    pub fn get_if_found<'a, V: Value>(
        &self,
        bits: Bits<'a>,
        number: Option<u64>,
    ) -> Option<V::Ref<'a>> {
        if !matches!(self.form, Form::Array(_)) {
            return self.get::<V>(bits, number?);
        }
        select_unpredictable(number.is_some(), self.get::<V>(bits, number.unwrap_or(0)), None)
    }

    /// The values of one batch of key numbers.
    pub fn get_many<'a, V: Value>(
        &self,
        bits: Bits<'a>,
        numbers: &[Option<u64>],
        out: &mut [Option<V::Ref<'a>>],
    ) {
        if let Form::Sequence(sequence) = &self.form {
            let (mut indices, mut symbols) = ([u64::MAX; BATCH], [None; BATCH]);
            indices
                .iter_mut()
                .zip(numbers)
                .for_each(|(index, number)| *index = number.unwrap_or(u64::MAX));
            sequence.get_many(self.raw(bits), &indices[..numbers.len()], &mut symbols);
            for (value, symbol) in out.iter_mut().zip(symbols) {
                *value = symbol.and_then(|symbol| self.of_symbol::<V>(symbol));
            }
            return;
        }

        if let Form::Array(array) = &self.form {
            numbers.iter().for_each(|number| array.prefetch(bits, self.at(), number.unwrap_or(0)));
        }
        for (value, number) in out.iter_mut().zip(numbers) {
            *value = self.get_if_found::<V>(bits, *number);
        }
    }

    pub fn set(
        &self,
        storage: &mut [u8],
        number: u64,
        value: ItemRef<'_>,
    ) -> Result<(), UpdateError> {
        match (&self.form, value) {
            (Form::Array(array), ItemRef::Number(value)) => {
                let (value, value_range) = (value as u64, self.range);
                let outcome = array.set(storage, self.at(), number, value);
                outcome.map_err(|_| UpdateError::ValueOutOfRange { value, value_range })
            }
            (&Form::Bytes(expected), ItemRef::Bytes(value)) if value.len() != expected => {
                Err(UpdateError::WrongLength { len: value.len(), expected })
            }
            (&Form::Bytes(len), ItemRef::Bytes(value)) => {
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

    pub fn tables(&self, bits: Bits<'_>) -> SharedTables {
        match &self.form {
            Form::Sequence(sequence) => sequence.tables(self.raw(bits)),
            _ => SharedTables::BASE_ARRAYS,
        }
    }

    pub fn coding(&self) -> ValueCoding {
        if let Form::Sequence(_) = self.form { ValueCoding::Sequence } else { ValueCoding::Array }
    }

    pub fn verify(&self, bits: Bits<'_>) -> Result<(), FormatError> {
        match &self.form {
            // Reading repairs a field that no value stands for, so encoding again reveals it.
            Form::Array(array) if array.bit_len() > 0 => {
                let mut again = BitVec::new();
                let encoded = array.encode(array.iter(bits, self.at(), 0..array.len()), &mut again);
                let same = encoded.is_ok() && self.raw(bits) == again.into_bytes();
                require(same, "a value is outside the value range")
            }
            Form::Sequence(sequence) => {
                sequence.verify(self.raw(bits))?;
                let largest = sequence.alphabet(self.raw(bits)).next_back();
                let inside = largest.is_none_or(|largest| u128::from(largest) < self.range);
                require(inside, "a value is outside the value range")
            }
            _ => Ok(()),
        }
    }
}
