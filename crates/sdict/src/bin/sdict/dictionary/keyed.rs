//! Sets and maps, of any type of key.

use anyhow::Result;
use key_forms::Key;
use succinct_dict::{FormatError, WideHashed, WideMap, WideSet};

use super::bytes::FileBytes;
use super::facts::{Facts, Kind, byte_map_facts, map_facts, set_facts};
use super::interface::{Dictionary, Hash, Numbers, Value};
use crate::universe::Universe;

/// A type in which the library stores keys.
pub trait StoredKey: succinct_dict::Key {
    /// `None` if `key` does not fit in the type, and so is in no such dictionary.
    fn from_key(key: &Key, key_bits: u32) -> Option<Self>;
    fn into_key(self) -> Key;

    /// The same as `from_key`, for a key that was made for this type.
    fn from_owned(key: Key) -> Option<Self> {
        Self::from_key(&key, 0)
    }

    fn hash_in(&self, set: &WideSet<Self, impl AsRef<[u8]>>) -> Hash;

    /// The keys of `set` as runs, which need not be as long as they could be.
    fn runs_of(set: &WideSet<Self, FileBytes>) -> Numbers<'_> {
        Box::new(set.iter().map_while(|key| {
            let number = match key.into_key() {
                Key::Digest(bytes) => Key::from_bytes(&bytes).to_number()?,
                Key::Number(number) => number,
            };
            Some((number, number))
        }))
    }
}

macro_rules! integer_key {
    ($integer:ty $(, $runs_of:item)?) => {
        impl StoredKey for $integer {
            fn from_key(key: &Key, _: u32) -> Option<Self> {
                key.to_number()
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

            $($runs_of)?
        }
    };
}

integer_key!(
    u64,
    fn runs_of(set: &WideSet<Self, FileBytes>) -> Numbers<'_> {
        Box::new(set.as_set().runs().map(|run| ((*run.start()).into(), (*run.end()).into())))
    }
);
integer_key!(u128);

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

    fn hash_in(&self, set: &WideSet<Self, impl AsRef<[u8]>>) -> Hash {
        set.key_number(self).map_or(Hash::UnnumberedNonKey, Hash::Key)
    }
}

impl<K: StoredKey> Dictionary for WideSet<K, FileBytes> {
    fn kind(&self) -> Kind {
        Kind::Set
    }

    fn len(&self) -> u64 {
        self.len()
    }

    fn universe(&self) -> Universe {
        self.universe().map_or(Universe::Bits(self.key_bits()), Universe::Size)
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

    fn numbers(&self) -> Numbers<'_> {
        K::runs_of(self)
    }

    fn has_number_from(&self, least: u128) -> bool {
        match K::from_key(&Key::Number(least), self.key_bits()) {
            Some(least) => self.range(least..).next().is_some(),
            None => self.key_bits() > u128::BITS && !self.is_empty(),
        }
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

    fn len(&self) -> u64 {
        self.len()
    }

    fn universe(&self) -> Universe {
        Dictionary::universe(self.keys())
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

    fn numbers(&self) -> Numbers<'_> {
        self.keys().numbers()
    }

    fn has_number_from(&self, least: u128) -> bool {
        self.keys().has_number_from(least)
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
