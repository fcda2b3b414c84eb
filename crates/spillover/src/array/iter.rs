//! Reading an array in order.

use super::base_array::{BaseArray, Form};
use crate::{BitPos, Bits};
use core::iter::FusedIterator;
use core::ops::Range;

/// Consecutive values of a [`BaseArray`], from [`iter`](BaseArray::iter).
#[derive(Clone, Debug)]
#[must_use]
pub struct ArrayIter<'a> {
    array: BaseArray,
    bits: Bits<'a>,
    at: BitPos,
    indices: Range<u64>,
    /// The current chunk: as a fraction where the form has one, otherwise its unread digits.
    chunk: u128,
    /// The next value's place in the chunk. At `per_chunk`, its chunk is still to be read.
    place: u32,
}

impl BaseArray {
    /// The values at those of `indices` that exist, in order. Each chunk is decoded once.
    pub fn iter<'a>(&self, bits: Bits<'a>, at: BitPos, indices: Range<u64>) -> ArrayIter<'a> {
        ArrayIter::new(*self, bits, at, indices.start..indices.end.min(self.len()))
    }
}

impl<'a> ArrayIter<'a> {
    fn new(array: BaseArray, bits: Bits<'a>, at: BitPos, indices: Range<u64>) -> Self {
        Self { array, bits, at, indices, chunk: 0, place: array.digits.per_chunk }
    }

    fn read_chunk(&mut self, index: u64) {
        let (digits, bits, at) = (&self.array.digits, self.bits, self.at);
        let (chunk, place) = digits.locate(index);
        self.place = place;
        self.chunk = match &self.array.form {
            Form::Packed(packed) => packed.fraction(bits, at, chunk).into(),
            Form::Coarse(chain) => chain.fraction(chain.chunk(bits, at, chunk) as u64).into(),
            _ if place == 0 => self.array.chunk(bits, at, chunk),
            _ => self.array.chunk(bits, at, chunk) / digits.weight(place),
        };
    }
}

impl Iterator for ArrayIter<'_> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let index = self.indices.next()?;
        if self.array.digits.per_chunk == 1 {
            return Some(self.array.get(self.bits, self.at, index));
        }
        if self.place == self.array.digits.per_chunk {
            self.read_chunk(index);
        }
        self.place += 1;
        if let Form::Fine(_) = self.array.form {
            let base = self.array.base();
            let rest = self.chunk / base;
            let digit = core::mem::replace(&mut self.chunk, rest) - rest * base;
            return Some(digit as u64);
        }
        Some(self.array.digits.of_fraction(self.chunk as u64, self.place - 1))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }

    fn nth(&mut self, skipped: usize) -> Option<u64> {
        self.indices.start = self.indices.start.saturating_add(skipped as u64);
        self.place = self.array.digits.per_chunk;
        self.next()
    }
}

impl FusedIterator for ArrayIter<'_> {}
