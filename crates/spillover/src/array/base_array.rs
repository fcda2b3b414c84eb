//! The shape of an array: the choice of its form, and reading and writing in each.

use super::chain::{self, Chain, Coarse, Fine};
use super::digits::Digits;
use super::error::ArrayError;
use super::fields::{field_start, overwrite};
use super::packed::{self, Packed};
use crate::{BitPos, BitVec, Bits, bit_width};

/// How close a [`BaseArray`] of n values in base σ comes to n lg σ bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precision {
    /// At most n (lg σ + 0.005) + 64 bits. A read takes a few multiplications and no division.
    #[default]
    Fast,
    /// At most n (lg σ + 2^−39) + 3 bits. A read takes several divisions.
    Tight,
}

/// The shape of an array of n values below a base σ ≤ 2^64, stored in about n lg σ bits.
///
/// Values are read and replaced in place, in constant time. The shape follows from n, σ and the
/// [`Precision`] alone, so the bits have no header and the shape has a constant size. A string of
/// zeros is an array of zeros.
///
/// ```
/// use spillover::{BaseArray, BitPos, BitVec, Bits, Precision};
/// let array = BaseArray::new(1000, 3, Precision::Tight)?;
/// assert_eq!(array.bit_len(), 1586); // 1000 lg 3 = 1584.96
///
/// let mut out = BitVec::new();
/// array.encode((0..1000).map(|index| index % 3), &mut out)?;
/// let mut bytes = out.into_bytes();
/// array.set(&mut bytes, BitPos(0), 500, 0)?;
/// assert!(array.iter(Bits::new(&bytes), BitPos(0), 499..502).eq([1, 0, 0]));
/// # Ok::<(), spillover::ArrayError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BaseArray {
    len: u64,
    bit_len: u64,
    pub(super) digits: Digits,
    pub(super) form: Form,
}

/// How chunks of digits become bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// One value in each field of this many bits.
    Fields(u32),
    Packed(Packed),
    Coarse(Chain<Coarse>),
    Fine(Chain<Fine>),
}

/// A bound on the size that keeps every position, and the division of indices, exact in 64 bits.
const MOST_BITS: u128 = 1 << 56;

impl BaseArray {
    /// The bytes of the constant tables that all arrays share.
    pub const TABLE_BYTES: usize = chain::TABLE_BYTES;

    /// The shape of `len` values below `base`.
    ///
    /// # Errors
    /// If the base is 0 or above 2^64, or the array would pass 2^56 bits.
    pub fn new(len: u64, base: u128, precision: Precision) -> Result<Self, ArrayError> {
        let largest = u64::try_from(base.wrapping_sub(1)).map_err(|_| ArrayError::Base(base))?;
        let width = bit_width(largest);
        if u128::from(len) * u128::from(width) > MOST_BITS {
            return Err(ArrayError::TooLong(len));
        }
        let (per_chunk, form) = match precision {
            _ if base.is_power_of_two() => (1, Form::Fields(width)),
            Precision::Fast => match packed::within_budget(base) {
                Some((1, _)) => (1, Form::Fields(width)),
                Some((per_chunk, width)) => (per_chunk, Form::Packed(Packed { width })),
                None => {
                    let (per_chunk, chain) = Chain::plan(len, base);
                    (per_chunk, Form::Coarse(chain))
                }
            },
            Precision::Tight => {
                let (per_chunk, chain) = Chain::plan(len, base);
                (per_chunk, Form::Fine(chain))
            }
        };
        let bit_len = match form {
            Form::Fields(width) => len * u64::from(width),
            Form::Packed(packed) => len.div_ceil(per_chunk.into()) * u64::from(packed.width),
            Form::Coarse(chain) => chain.bit_len(),
            Form::Fine(chain) => chain.bit_len(),
        };
        Ok(Self { len, bit_len, digits: Digits::new(largest, per_chunk), form })
    }

    /// The number of values.
    #[inline]
    pub const fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no values.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The base: every value is below it.
    #[inline]
    pub const fn base(&self) -> u128 {
        self.digits.largest as u128 + 1
    }

    /// The bits that the array takes.
    #[inline]
    pub const fn bit_len(&self) -> u64 {
        self.bit_len
    }

    /// Appends the array of `values`.
    ///
    /// # Errors
    /// If a value is not below the base, or their number is not the array's length. The appended
    /// bits then mean nothing.
    pub fn encode(
        &self,
        values: impl IntoIterator<Item = u64>,
        out: &mut BitVec,
    ) -> Result<(), ArrayError> {
        let mut values = values.into_iter();
        let per_chunk = u64::from(self.digits.per_chunk);
        let mut chunks = (0..self.len.div_ceil(per_chunk)).map(|chunk| {
            let indices = chunk * per_chunk..self.len.min((chunk + 1) * per_chunk);
            let (mut number, mut weight) = (0, 1u128);
            for index in indices {
                let value = values.next().ok_or(ArrayError::Count(self.len))?;
                self.check_value(index, value)?;
                number += weight * u128::from(value);
                weight *= self.base();
            }
            Ok(number)
        });
        match self.form {
            Form::Fields(width) => {
                chunks.try_for_each(|value| value.map(|value| out.push(value as u64, width)))
            }
            Form::Packed(packed) => chunks.try_for_each(|chunk| {
                chunk.map(|chunk| out.push(packed.field(&self.digits, chunk), packed.width))
            }),
            Form::Coarse(chain) => chain.encode(chunks, out),
            Form::Fine(chain) => chain.encode(chunks, out),
        }?;
        values.next().map_or(Ok(()), |_| Err(ArrayError::Count(self.len)))
    }

    /// Value number `index` of the array that starts at `at`.
    ///
    /// The result is below the base even if the bits are damaged or `index` is past the end.
    #[inline(always)]
    pub fn get(&self, bits: Bits<'_>, at: BitPos, index: u64) -> u64 {
        let digits = &self.digits;
        match &self.form {
            Form::Fields(width) => {
                bits.read(field_start(at, index, *width), *width).min(digits.largest)
            }
            Form::Packed(packed) => {
                let (chunk, place) = digits.locate(index);
                digits.of_fraction(packed.fraction(bits, at, chunk), place)
            }
            Form::Coarse(chain) => chain.digit(digits, bits, at, index),
            Form::Fine(chain) => chain.digit(digits, bits, at, index),
        }
    }

    /// Asks the processor to fetch the bits that [`get`](Self::get) will read.
    #[inline(always)]
    pub fn prefetch(&self, bits: Bits<'_>, at: BitPos, index: u64) {
        let (chunk, _) = self.digits.locate(index);
        bits.prefetch(match &self.form {
            Form::Fields(width) | Form::Packed(Packed { width }) => field_start(at, chunk, *width),
            Form::Coarse(chain) => chain.start(at, chunk),
            Form::Fine(chain) => chain.start(at, chunk),
        });
    }

    /// Replaces value number `index`. No other value and no bit outside the array changes, and the
    /// bits are those that [`encode`](Self::encode) would have written.
    ///
    /// # Errors
    /// If the index or the value is out of range, or `bytes` end before the array does. Nothing is
    /// changed then.
    pub fn set(
        &self,
        bytes: &mut [u8],
        at: BitPos,
        index: u64,
        value: u64,
    ) -> Result<(), ArrayError> {
        if index >= self.len {
            return Err(ArrayError::Index { index, len: self.len });
        }
        self.check_value(index, value)?;
        if !Bits::new(bytes).holds(at, self.bit_len) {
            return Err(ArrayError::Truncated);
        }
        let (chunk, place) = self.digits.locate(index);
        let number = self.digits.replace(self.chunk(Bits::new(bytes), at, chunk), place, value);
        match self.form {
            Form::Fields(width) => overwrite(bytes, field_start(at, chunk, width), number, width),
            Form::Packed(packed @ Packed { width }) => {
                let field = packed.field(&self.digits, number).into();
                overwrite(bytes, field_start(at, chunk, width), field, width);
            }
            Form::Coarse(chain) => chain.replace(bytes, at, chunk, number),
            Form::Fine(chain) => chain.replace(bytes, at, chunk, number),
        }
        Ok(())
    }

    /// The number whose digits, lowest first, are the values of a chunk.
    pub(super) fn chunk(&self, bits: Bits<'_>, at: BitPos, chunk: u64) -> u128 {
        match &self.form {
            Form::Fields(_) => self.get(bits, at, chunk).into(),
            Form::Packed(packed) => self.digits.number_of(packed.fraction(bits, at, chunk)),
            Form::Coarse(chain) => chain.chunk(bits, at, chunk),
            Form::Fine(chain) => chain.chunk(bits, at, chunk),
        }
    }

    #[inline]
    fn check_value(&self, index: u64, value: u64) -> Result<(), ArrayError> {
        let base = self.base();
        (value <= self.digits.largest).then_some(()).ok_or(ArrayError::Value { index, value, base })
    }
}
