//! A key without its form.

use alloc::vec::Vec;

/// A key as it is stored, whatever form it was written in.
///
/// Every key is a number or bytes, so a `match` needs no other arm.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key {
    /// A key of at most 128 bits.
    Number(u128),
    /// A wider key, most significant byte first.
    Digest(Vec<u8>),
}

impl Key {
    /// The key that `bytes` make, most significant first: a number, if there are at most 16.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        if bytes.len() > size_of::<u128>() {
            return Self::Digest(bytes.to_vec());
        }
        Self::Number(bytes.iter().fold(0, |number, &byte| number << 8 | u128::from(byte)))
    }

    /// The key in `len` bytes, most significant first, if it is a digest of that length, or if
    /// `len` is at most 16 and it is a number that fits.
    pub fn to_bytes(&self, len: usize) -> Option<Vec<u8>> {
        match self {
            Self::Digest(bytes) => (bytes.len() == len).then(|| bytes.clone()),
            Self::Number(number) => {
                let bytes = number.to_be_bytes();
                let (dropped, kept) = bytes.split_at(bytes.len().checked_sub(len)?);
                dropped.iter().all(|&byte| byte == 0).then(|| kept.to_vec())
            }
        }
    }

    /// The key as a `u64` or another integer, if it is a number that fits.
    #[inline]
    pub fn to_number<N: TryFrom<u128>>(&self) -> Option<N> {
        let &Self::Number(number) = self else { return None };
        number.try_into().ok()
    }
}
