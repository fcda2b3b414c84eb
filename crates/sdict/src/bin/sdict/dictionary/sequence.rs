//! Sequences, as maps from positions to symbols.

use anyhow::{Result, bail};
use key_forms::Key;
use succinct_dict::{FormatError, Sequence};

use super::bytes::FileBytes;
use super::facts::{Facts, Kind, sequence_facts, symbol_bits};
use super::interface::{Dictionary, Hash, Numbers, Value};
use crate::universe::Universe;

impl Dictionary for Sequence<FileBytes> {
    fn kind(&self) -> Kind {
        Kind::Sequence
    }

    fn len(&self) -> u64 {
        self.len()
    }

    fn universe(&self) -> Universe {
        Universe::Size(self.len().into())
    }

    fn get(&self, key: &Key) -> Option<Value<'_>> {
        self.get(key.to_number()?).map(|symbol| Value::Number(symbol.into()))
    }

    fn hash(&self, _: &Key) -> Result<Hash> {
        bail!("a sequence has no hash; get reads its symbols")
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_> {
        let entry = |(index, symbol): (_, u32)| (Key::Number(index), Value::Number(symbol.into()));
        Box::new((0..).zip(self.iter()).map(entry))
    }

    fn numbers(&self) -> Numbers<'_> {
        Box::new(self.iter().map(|symbol| (symbol.into(), symbol.into())))
    }

    fn has_number_from(&self, least: u128) -> bool {
        self.alphabet().next_back().is_some_and(|largest| u128::from(largest) >= least)
    }

    fn item_bits(&self) -> u32 {
        symbol_bits(self)
    }

    fn facts(&self) -> Facts {
        sequence_facts(self)
    }

    fn verify(&self) -> Result<(), FormatError> {
        self.verify()
    }
}
