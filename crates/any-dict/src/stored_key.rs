//! From a key of any form to the types in which the library stores keys, and back.

use key_forms::Key;

/// A type in which `succinct-dict` stores keys: `u64`, `u128` or `Vec<u8>`.
///
/// It cannot be implemented outside this crate.
pub trait StoredKey: succinct_dict::Key + Default {
    /// `key` for a dictionary whose keys have `key_bits` bits, or `None` if it does not fit in the
    /// type, and so is in no such dictionary.
    fn from_key(key: &Key, key_bits: u32) -> Option<Self>;

    /// The key that this stands for.
    fn into_key(self) -> Key;

    /// The same as `from_key`, for a key that was made for this type.
    fn from_owned(key: Key) -> Option<Self> {
        Self::from_key(&key, 0)
    }
}

macro_rules! integer_key {
    ($($integer:ty),*) => {$(
        impl StoredKey for $integer {
            #[inline]
            fn from_key(key: &Key, _: u32) -> Option<Self> {
                key.to_number()
            }

            #[inline]
            fn into_key(self) -> Key {
                Key::Number(self.into())
            }
        }
    )*};
}

integer_key!(u64, u128);

impl StoredKey for Vec<u8> {
    fn from_key(key: &Key, key_bits: u32) -> Option<Self> {
        match key {
            Key::Digest(bytes) => Some(bytes.clone()),
            // The library can store strings so short that we read them as numbers.
            Key::Number(_) => key.to_bytes(key_bits as usize / 8),
        }
    }

    fn from_owned(key: Key) -> Option<Self> {
        let Key::Digest(bytes) = key else { return None };
        Some(bytes)
    }

    fn into_key(self) -> Key {
        Key::Digest(self)
    }
}
