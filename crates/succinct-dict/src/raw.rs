//! The shape that wide sets and maps share: a head, an inner structure and a tail, each of whole
//! bytes. The inner structure's length is not stored. It is what the other two leave.

use crate::FormatError;
use spillover::{BitPos, BitReader, BitVec, Bits};
use std::ops::Range;

const CUT_SHORT: FormatError = FormatError::new("its parts are longer than the whole");

/// Puts `head` and `tail` around `inner`, in its own allocation.
pub(crate) fn assemble(head: BitVec, mut inner: Vec<u8>, tail: &[u8]) -> Vec<u8> {
    let head = head.into_bytes();
    inner.reserve_exact(head.len() + tail.len());
    inner.splice(..0, head);
    inner.extend_from_slice(tail);
    inner
}

/// The bytes of a structure, from which its parts are taken one by one. Positions and ranges count
/// from the start of the storage.
#[derive(Debug)]
pub(crate) struct Parts<'a> {
    storage: &'a [u8],
    rest: Range<usize>,
}

impl<'a> Parts<'a> {
    pub fn new(storage: &'a [u8], range: Range<usize>) -> Result<Self, FormatError> {
        storage.get(range.clone()).ok_or(CUT_SHORT)?;
        Ok(Self { storage, rest: range })
    }

    /// The storage, up to the end of what is left.
    pub fn bits(&self) -> Bits<'a> {
        Bits::new(&self.storage[..self.rest.end])
    }

    /// A reader at the start of what is left.
    pub fn reader(&self) -> BitReader<'a> {
        self.bits().reader(bit_position(self.rest.start))
    }

    /// Takes the bytes up to the one that holds the bit before `end`.
    pub fn take_up_to(&mut self, end: BitPos) -> Result<Range<usize>, FormatError> {
        let bits = end.0.checked_sub(bit_position(self.rest.start).0).ok_or(CUT_SHORT)?;
        self.take_front(bits.into())
    }

    /// Takes the first bytes, enough for `bits`.
    pub fn take_front(&mut self, bits: u128) -> Result<Range<usize>, FormatError> {
        let taken = self.rest.start..self.rest.start + self.bytes_for(bits)?;
        self.rest.start = taken.end;
        Ok(taken)
    }

    /// Takes the last bytes, enough for `bits`.
    pub fn take_back(&mut self, bits: u128) -> Result<Range<usize>, FormatError> {
        let taken = self.rest.end - self.bytes_for(bits)?..self.rest.end;
        self.rest.end = taken.start;
        Ok(taken)
    }

    fn bytes_for(&self, bits: u128) -> Result<usize, FormatError> {
        let bytes = usize::try_from(bits.div_ceil(8)).ok();
        bytes.filter(|&bytes| bytes <= self.rest.len()).ok_or(CUT_SHORT)
    }

    /// Where the bytes that are left lie.
    pub fn rest(&self) -> Range<usize> {
        self.rest.clone()
    }

    /// The bytes that are left.
    pub fn rest_bytes(&self) -> &'a [u8] {
        self.bytes(self.rest())
    }

    /// The bytes of a part that was taken.
    pub fn bytes(&self, part: Range<usize>) -> &'a [u8] {
        &self.storage[part]
    }
}

/// The first bit of the byte at `index`.
pub(crate) const fn bit_position(index: usize) -> BitPos {
    BitPos(index as u64 * 8)
}
