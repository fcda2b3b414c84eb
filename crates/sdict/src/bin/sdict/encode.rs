//! From keys in ascending order to a dictionary that is ready to be saved.

use std::io::{self, Write};

use anyhow::{Result, bail, ensure};
use key_forms::KeyForm;
use sdict::limits;
use succinct_dict::{
    BuildError, KeyType, MapStream, Set, Stored, ValueCoding, WideCombined, WideMap, WideSet,
    WideSetStream,
};

use crate::args::WriteArgs;
use crate::dictionary::{Facts, StoredKey, map_facts, set_facts};
use crate::progress::Progress;
use crate::universe::Universe;

type WriteFile = dyn FnOnce(&mut dyn Write) -> io::Result<()>;

pub struct Encoded {
    pub facts: Facts,
    pub form: KeyForm,
    pub write: Box<WriteFile>,
}

impl Encoded {
    pub fn new(facts: Facts, dictionary: impl Stored + 'static, form: KeyForm) -> Self {
        Self { facts, form, write: Box::new(move |out| dictionary.write_tagged(out, form.tag())) }
    }
}

/// All that is known about a dictionary before its keys.
#[derive(Clone, Copy)]
pub struct Encoder<'a> {
    pub args: &'a WriteArgs,
    pub form: KeyForm,
    pub universe: Option<Universe>,
    pub progress: &'a Progress,
}

/// Gives a builder the options that all have.
macro_rules! configured {
    ($builder:expr, $encoder:expr) => {{
        let builder = $builder.layout($encoder.args.layout.into()).seed($encoder.args.seed);
        match $encoder.args.cell_keys {
            Some(cell_keys) => builder.cell_keys(cell_keys),
            None => builder,
        }
    }};
}

/// The same and the universe, for keys of any width.
macro_rules! configured_wide {
    ($builder:expr, $encoder:expr) => {{
        let builder = configured!($builder, $encoder);
        match $encoder.universe {
            Some(Universe::Size(size)) => builder.universe(size),
            Some(Universe::Bits(bits)) => builder.key_bits(bits),
            None => builder,
        }
    }};
}

impl Encoder<'_> {
    /// The narrowest type that holds the universe, for keys that are numbers.
    pub fn number_type(&self) -> KeyType {
        match self.universe {
            Some(Universe::Size(size)) if size <= 1 << 64 => KeyType::U64,
            Some(_) => KeyType::U128,
            None => KeyType::U64,
        }
    }

    /// Refuses ranges that hold so many `keys`, if each would be stored by itself.
    pub fn check_expansion(&self, keys: u128) -> Result<()> {
        ensure!(
            self.number_type() == KeyType::U64 || keys <= limits::EXPANDED_KEYS,
            "the ranges hold more than {} keys, which is the limit where keys have more than 64 \
             bits, as IPv6 addresses do: only narrower keys are stored in runs, and each of these \
             takes bytes of its own; keep IPv4 in a set of its own, or store the networks' prefixes",
            limits::EXPANDED_KEYS
        );
        Ok(())
    }

    /// The set of the keys that `feed` pushes. What it owns is freed before they are encoded.
    pub fn set<K: StoredKey>(
        &self,
        feed: impl FnOnce(&mut WideSetStream<K>) -> Result<()>,
    ) -> Result<Encoded> {
        let mut stream = configured_wide!(WideSet::<K>::builder(), self).stream();
        feed(&mut stream)?;
        self.progress.stage("encoding");
        let set = stream.finish()?;
        Ok(Encoded::new(set_facts(&set), set, self.form))
    }

    /// The set of `runs`, each a first and a last key, in order of their first. They may overlap.
    pub fn set_of_runs(&self, runs: impl Iterator<Item = Result<(u128, u128)>>) -> Result<Encoded> {
        let mut failure = Ok(());
        let runs = runs.map_while(|run| run.map_err(|error| failure = Err(error)).ok());
        let encoded = match self.number_type() {
            KeyType::U64 => self.set_of_whole_runs(runs),
            _ => self.set(|stream| push_keys(runs, stream)),
        };
        failure.and(encoded)
    }

    fn set_of_whole_runs(&self, runs: impl Iterator<Item = (u128, u128)>) -> Result<Encoded> {
        let builder = match (configured!(Set::builder(), self), self.universe) {
            (builder, Some(Universe::Size(size))) => builder.universe(size),
            (builder, _) => builder,
        };
        let set = match builder.build_ranges(runs.map(|(first, last)| first as u64..=last as u64)) {
            Err(error @ BuildError::RunsTooLong { .. }) => bail!("{error}; pass --layout blocked"),
            set => set?,
        };
        // The two types have one file.
        let set = WideSet::<u64>::from_bytes_unverified(set.to_bytes())?;
        Ok(Encoded::new(set_facts(&set), set, self.form))
    }

    pub fn set_of_combined<K: StoredKey>(&self, keys: WideCombined<'_, K>) -> Result<Encoded> {
        let set = configured_wide!(WideSet::<K>::builder(), self).build_combined(keys)?;
        Ok(Encoded::new(set_facts(&set), set, self.form))
    }

    pub fn map<K: StoredKey>(
        &self,
        labels: Option<Vec<String>>,
        coding: ValueCoding,
        feed: impl FnOnce(&mut MapStream<K>) -> Result<()>,
    ) -> Result<Encoded> {
        let mut builder = configured_wide!(WideMap::<K>::builder(), self).value_coding(coding);
        if let Some(labels) = labels {
            builder = builder.labels(labels);
        }
        let mut stream = builder.stream();
        drop(builder);
        feed(&mut stream)?;
        self.progress.stage("encoding");
        let map = stream.finish()?;
        Ok(Encoded::new(map_facts(&map), map, self.form))
    }
}

/// Pushes each key of `runs` once.
fn push_keys(
    runs: impl Iterator<Item = (u128, u128)>,
    stream: &mut WideSetStream<u128>,
) -> Result<()> {
    let mut reached = 0;
    for (first, last) in runs {
        // The stream skips a key that repeats the one before.
        (first.max(reached)..=last).try_for_each(|key| stream.push(key))?;
        reached = reached.max(last);
    }
    Ok(())
}
