//! Sets and maps, of any type of key.

use std::io::{self, Write};

use key_forms::Key;
use succinct_dict::{FormatError, Labels, Stored, WideMap, WideSet};

use crate::bytes::FileBytes;
use crate::column::Column;
use crate::facts::{Facts, Kind, byte_map_facts, map_facts, set_facts};
use crate::interface::{Dictionary, KeySet, Runs, Sealed, Value};
use crate::stored_key::StoredKey;
use crate::universe::Universe;

impl<K: StoredKey> Sealed for WideSet<K, FileBytes> {}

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
        KeySet::contains(self, key).then_some(Value::None)
    }

    fn get_many(&self, queries: Column<'_>) -> Vec<Option<Value<'_>>> {
        let found = KeySet::contains_many(self, queries);
        found.into_iter().map(|found| found.then_some(Value::None)).collect()
    }

    fn keys(&self) -> Option<&dyn KeySet> {
        Some(self)
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_> {
        Box::new(self.iter().map(|key| (key.into_key(), Value::None)))
    }

    fn numbers(&self) -> Runs<'_> {
        if let Some(set) = self.as_u64_set() {
            return Box::new(set.runs().map(|run| ((*run.start()).into(), (*run.end()).into())));
        }
        Box::new(self.iter().map_while(|key| {
            let number = match key.into_key() {
                Key::Digest(bytes) => Key::from_bytes(&bytes).to_number()?,
                Key::Number(number) => number,
            };
            Some((number, number))
        }))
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

    fn write_tagged(&self, out: &mut dyn Write, tag: u16) -> io::Result<()> {
        Stored::write_tagged(self, out, tag)
    }
}

/// A type in which the library stores values.
trait StoredValue: succinct_dict::Value {
    /// The value as it is stored.
    fn plain(value: Self::Ref<'_>) -> Value<'_>;
    fn labels<K: StoredKey>(map: &WideMap<K, Self, FileBytes>) -> Option<Labels<'_>>;
    fn facts<K: StoredKey>(map: &WideMap<K, Self, FileBytes>) -> Facts;
}

impl StoredValue for u64 {
    fn plain(value: Self::Ref<'_>) -> Value<'_> {
        Value::Number(value)
    }

    fn labels<K: StoredKey>(map: &WideMap<K, Self, FileBytes>) -> Option<Labels<'_>> {
        map.labels()
    }

    fn facts<K: StoredKey>(map: &WideMap<K, Self, FileBytes>) -> Facts {
        map_facts(map)
    }
}

impl StoredValue for Vec<u8> {
    fn plain(value: Self::Ref<'_>) -> Value<'_> {
        Value::Bytes(value)
    }

    fn labels<K: StoredKey>(_: &WideMap<K, Self, FileBytes>) -> Option<Labels<'_>> {
        None
    }

    fn facts<K: StoredKey>(map: &WideMap<K, Self, FileBytes>) -> Facts {
        byte_map_facts(map)
    }
}

/// `value`, or its label.
fn shown<'a, K: StoredKey, V: StoredValue>(
    map: &'a WideMap<K, V, FileBytes>,
    value: V::Ref<'a>,
) -> Value<'a> {
    match (V::plain(value), V::labels(map)) {
        (plain @ Value::Number(code), Some(labels)) => labels.get(code).map_or(plain, Value::Label),
        (plain, _) => plain,
    }
}

impl<K: StoredKey, V: StoredValue> Sealed for WideMap<K, V, FileBytes> {}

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
        Some(shown(self, self.get(K::from_key(key, self.key_bits())?.borrowed())?))
    }

    fn get_many(&self, queries: Column<'_>) -> Vec<Option<Value<'_>>> {
        let values =
            queries.answers(self.key_bits(), |_| None, |keys, out| self.get_many(keys, out));
        values.into_iter().map(|value| value.map(V::plain)).collect()
    }

    fn keys(&self) -> Option<&dyn KeySet> {
        Some(self.keys())
    }

    fn labels(&self) -> Option<Labels<'_>> {
        V::labels(self)
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_> {
        Box::new(self.iter().map(|(key, value)| (key.into_key(), shown(self, value))))
    }

    fn numbers(&self) -> Runs<'_> {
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

    fn write_tagged(&self, out: &mut dyn Write, tag: u16) -> io::Result<()> {
        Stored::write_tagged(self, out, tag)
    }
}
