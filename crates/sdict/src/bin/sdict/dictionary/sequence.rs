//! Sequences, as maps from positions to symbols.

use anyhow::{Result, bail};
use key_forms::Key;
use succinct_dict::{FormatError, Sequence};

use super::bytes::FileBytes;
use super::facts::{Facts, Kind, sequence_facts};
use super::interface::{Dictionary, Hash, Value};
use super::keyed::StoredKey;

impl Dictionary for Sequence<FileBytes> {
    fn kind(&self) -> Kind {
        Kind::Sequence
    }

    fn get(&self, key: &Key) -> Option<Value<'_>> {
        self.get(u64::from_key(key, u64::BITS)?).map(|symbol| Value::Number(symbol.into()))
    }

    fn hash(&self, _: &Key) -> Result<Hash> {
        bail!("a sequence has no hash; get reads its symbols")
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_> {
        let entry = |(index, symbol): (_, u32)| (Key::Number(index), Value::Number(symbol.into()));
        Box::new((0..).zip(self.iter()).map(entry))
    }

    fn item_bits(&self) -> u32 {
        self.alphabet().next_back().map_or(0, |largest| u32::BITS - largest.leading_zeros())
    }

    fn facts(&self) -> Facts {
        sequence_facts(self)
    }

    fn verify(&self) -> Result<(), FormatError> {
        self.verify()
    }
}
