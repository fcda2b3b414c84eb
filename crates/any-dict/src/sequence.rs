//! Sequences, as maps from positions to symbols.

use std::io::{self, Write};

use key_forms::Key;
use succinct_dict::{FormatError, Sequence, Stored};

use crate::bytes::FileBytes;
use crate::column::Column;
use crate::facts::{Facts, Kind, sequence_facts, symbol_bits};
use crate::interface::{Dictionary, KeySet, Runs, Sealed, Value};
use crate::universe::Universe;

impl Sealed for Sequence<FileBytes> {}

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

    fn get_many(&self, queries: Column<'_>) -> Vec<Option<Value<'_>>> {
        let symbols = queries.answers(u64::BITS, |_| None, |at, out| self.get_many(at, out));
        symbols.into_iter().map(|symbol| Some(Value::Number(symbol?.into()))).collect()
    }

    fn keys(&self) -> Option<&dyn KeySet> {
        None
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (Key, Value<'_>)> + '_> {
        let entry = |(index, symbol): (_, u32)| (Key::Number(index), Value::Number(symbol.into()));
        Box::new((0..).zip(self.iter()).map(entry))
    }

    fn numbers(&self) -> Runs<'_> {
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

    fn write_tagged(&self, out: &mut dyn Write, tag: u16) -> io::Result<()> {
        Stored::write_tagged(self, out, tag)
    }
}
