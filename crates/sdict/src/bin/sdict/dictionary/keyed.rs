//! Sets and maps, of any type of key.

use anyhow::Result;
use key_forms::Key;
use succinct_dict::{FormatError, WideHashed, WideMap, WideSet};

use super::bytes::FileBytes;
use super::facts::{Facts, Kind, byte_map_facts, map_facts, set_facts};
use super::interface::{Dictionary, Hash, Value};

/// A type in which the library stores keys.
pub trait StoredKey: succinct_dict::Key {
    /// `None` if `key` does not fit in the type, and so is in no such dictionary.
    fn from_key(key: &Key, key_bits: u32) -> Option<Self>;
    fn into_key(self) -> Key;
    fn hash_in(&self, set: &WideSet<Self, impl AsRef<[u8]>>) -> Hash;
}

macro_rules! integer_key {
    ($integer:ty) => {
        impl StoredKey for $integer {
            fn from_key(key: &Key, _: u32) -> Option<Self> {
                let &Key::Number(number) = key else { return None };
                number.try_into().ok()
            }

            fn into_key(self) -> Key {
                Key::Number(self.into())
            }

            fn hash_in(&self, set: &WideSet<Self, impl AsRef<[u8]>>) -> Hash {
                match set.hash(*self) {
                    WideHashed::Key(number) => Hash::Key(number),
                    WideHashed::NonKey(number) => Hash::NonKey(number),
                    _ => Hash::Outside,
                }
            }
        }
    };
}

integer_key!(u64);
integer_key!(u128);

impl StoredKey for Vec<u8> {
    fn from_key(key: &Key, key_bits: u32) -> Option<Self> {
        match key {
            Key::Digest(bytes) => Some(bytes.clone()),
            // The library can store strings so short that we read them as numbers.
            Key::Number(number) => {
                Some(number.to_be_bytes()[16usize.checked_sub(key_bits as usize / 8)?..].to_vec())
            }
        }
    }

    fn into_key(self) -> Key {
        Key::Digest(self)
    }

    fn hash_in(&self, set: &WideSet<Self, impl AsRef<[u8]>>) -> Hash {
        set.key_number(self).map_or(Hash::UnnumberedNonKey, Hash::Key)
    }
}

impl<K: StoredKey> Dictionary for WideSet<K, FileBytes> {
    fn kind(&self) -> Kind {
        Kind::Set
    }

    fn get(&self, key: &Key) -> Option<Value<'_>> {
        self.contains(K::from_key(key, self.key_bits())?.borrowed()).then_some(Value::None)
    }

    fn hash(&self, key: &Key) -> Result<Hash> {
        Ok(K::from_key(key, self.key_bits()).map_or(Hash::Outside, |key| key.hash_in(self)))
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_> {
        Box::new(self.iter().map(|key| (key.into_key(), Value::None)))
    }

    fn item_bits(&self) -> u32 {
        self.key_bits()
    }

    fn facts(&self) -> Facts {
        set_facts(self)
    }

    fn verify(&self) -> Result<(), FormatError> {
        self.verify()
    }
}

/// A type in which the library stores values.
trait StoredValue: succinct_dict::Value {
    fn shown<'a, K: StoredKey>(
        map: &'a WideMap<K, Self, FileBytes>,
        value: Self::Ref<'a>,
    ) -> Value<'a>;
    fn facts<K: StoredKey>(map: &WideMap<K, Self, FileBytes>) -> Facts;
}

impl StoredValue for u64 {
    fn shown<K: StoredKey>(map: &WideMap<K, Self, FileBytes>, value: u64) -> Value<'_> {
        map.labels().and_then(|labels| labels.get(value)).map_or(Value::Number(value), Value::Label)
    }

    fn facts<K: StoredKey>(map: &WideMap<K, Self, FileBytes>) -> Facts {
        map_facts(map)
    }
}

impl StoredValue for Vec<u8> {
    fn shown<'a, K: StoredKey>(_: &'a WideMap<K, Self, FileBytes>, value: &'a [u8]) -> Value<'a> {
        Value::Bytes(value)
    }

    fn facts<K: StoredKey>(map: &WideMap<K, Self, FileBytes>) -> Facts {
        byte_map_facts(map)
    }
}

impl<K: StoredKey, V: StoredValue> Dictionary for WideMap<K, V, FileBytes> {
    fn kind(&self) -> Kind {
        Kind::Map
    }

    fn get(&self, key: &Key) -> Option<Value<'_>> {
        Some(V::shown(self, self.get(K::from_key(key, self.key_bits())?.borrowed())?))
    }

    fn hash(&self, key: &Key) -> Result<Hash> {
        Dictionary::hash(self.keys(), key)
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_> {
        Box::new(self.iter().map(|(key, value)| (key.into_key(), V::shown(self, value))))
    }

    fn item_bits(&self) -> u32 {
        self.key_bits()
    }

    fn facts(&self) -> Facts {
        V::facts(self)
    }

    fn verify(&self) -> Result<(), FormatError> {
        self.verify()
    }
}
