//! From keys in ascending order to a dictionary that is ready to be saved.

use std::fmt;
use std::io::{self, Write};

use key_forms::{Key, KeyForm};
use succinct_dict::{
    FileError, InputError, KeyType, Layout, MapStream, Sequence, Set, Stored, ValueCoding,
    WideCombined, WideMap, WideSet, WideSetStream,
};

use crate::bytes::FileBytes;
use crate::error::Error;
use crate::facts::{Facts, map_facts, sequence_facts, set_facts};
use crate::file::{Checksum, DictionaryFile};
use crate::stored_key::StoredKey;
use crate::universe::Universe;

/// Keys in the ranges of a map or of a wide set, which store each by itself: some seconds of work,
/// and up to a gigabyte.
pub const EXPANDED_KEYS: u128 = 1 << 26;

type WriteFile = dyn FnOnce(&mut dyn Write) -> io::Result<()>;

/// A dictionary that has just been built.
pub struct Encoded {
    /// Its size and its make.
    pub facts: Facts,
    /// The form of its keys.
    pub form: KeyForm,
    /// Writes its file.
    pub write: Box<WriteFile>,
}

impl Encoded {
    fn new(facts: Facts, dictionary: impl Stored + 'static, form: KeyForm) -> Self {
        Self { facts, form, write: Box::new(move |out| dictionary.write_tagged(out, form.tag())) }
    }

    /// The dictionary, ready for queries.
    pub fn open(self) -> Result<DictionaryFile, Error> {
        Ok(DictionaryFile::from_bytes(self.into_bytes()?, Checksum::Skip)?)
    }

    pub(crate) fn into_bytes(self) -> Result<FileBytes, FileError> {
        let mut bytes = Vec::with_capacity((self.facts.file_bits / 8) as usize);
        (self.write)(&mut bytes)?;
        Ok(FileBytes::Read(bytes))
    }
}

impl fmt::Debug for Encoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoded").field("facts", &self.facts).finish_non_exhaustive()
    }
}

/// The options that every builder of the library has.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The layout.
    pub layout: Layout,
    /// See [`SetBuilder::seed`](succinct_dict::SetBuilder::seed).
    pub seed: u64,
    /// See [`SetBuilder::cell_keys`](succinct_dict::SetBuilder::cell_keys).
    pub cell_keys: Option<u32>,
}

impl Options {
    /// These options with another layout.
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// The sequence of `symbols`.
    pub fn sequence(self, symbols: impl Iterator<Item = u32>) -> Result<Encoded, Error> {
        let sequence = Sequence::builder().layout(self.layout).seed(self.seed).build(symbols)?;
        Ok(Encoded::new(sequence_facts(&sequence), sequence, KeyForm::Decimal))
    }
}

/// All that is known about a set or a map before its keys.
#[derive(Clone, Copy)]
pub struct Encoder<'a> {
    /// The options.
    pub options: Options,
    /// The form of the keys.
    pub form: KeyForm,
    /// That of the keys as they are stored, unless the largest is to set it.
    pub universe: Option<Universe>,
    /// Is called when a stream has had its last key, and encoding begins.
    pub on_encoding: &'a dyn Fn(),
}

impl fmt::Debug for Encoder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("options", &self.options).finish_non_exhaustive()
    }
}

/// Gives a builder the options that all have.
macro_rules! configured {
    ($builder:expr, $encoder:expr) => {{
        let builder = $builder.layout($encoder.options.layout).seed($encoder.options.seed);
        match $encoder.options.cell_keys {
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
    /// An encoder that knows no universe.
    pub fn new(options: Options, form: KeyForm) -> Self {
        Self { options, form, universe: None, on_encoding: &|| () }
    }

    /// An encoder for keys up to `largest`, in the stored universe that was `asked` for or else the
    /// default one. A builder that knows it need not hold wide keys until it has seen the last.
    pub fn fitting(
        options: Options,
        form: KeyForm,
        asked: Option<Universe>,
        largest: Option<&Key>,
    ) -> Self {
        let universe = asked
            .or(form.universe_bits().map(Universe::of_bits))
            .or_else(|| largest?.to_number().map(Universe::up_to));
        Self { universe, ..Self::new(options, form) }
    }

    /// The type in which keys up to `largest` are stored.
    pub fn key_type(&self, largest: Option<&Key>) -> KeyType {
        match largest {
            Some(Key::Digest(_)) => KeyType::Bytes,
            None if self.universe > Some(Universe::Bits(u128::BITS)) => KeyType::Bytes,
            _ => self.number_type(),
        }
    }

    /// The narrowest type that holds the universe, for keys that are numbers.
    pub(crate) fn number_type(&self) -> KeyType {
        match self.universe {
            Some(Universe::Size(size)) if size <= 1 << 64 => KeyType::U64,
            Some(_) => KeyType::U128,
            None => KeyType::U64,
        }
    }

    /// Refuses ranges that hold so many `keys`, if each would be stored by itself.
    pub fn check_expansion(&self, keys: u128) -> Result<(), Error> {
        let fits = self.number_type() == KeyType::U64 || keys <= EXPANDED_KEYS;
        fits.then_some(()).ok_or(Error::LongWideRuns(EXPANDED_KEYS))
    }

    /// The set of the keys that `feed` pushes. What it owns is freed before they are encoded.
    pub fn set<K: StoredKey, E: From<InputError>>(
        &self,
        feed: impl FnOnce(&mut WideSetStream<K>) -> Result<(), E>,
    ) -> Result<Encoded, E> {
        let mut stream = configured_wide!(WideSet::<K>::builder(), self).stream();
        feed(&mut stream)?;
        (self.on_encoding)();
        let set = stream.finish()?;
        Ok(Encoded::new(set_facts(&set), set, self.form))
    }

    /// The set of `runs`, each a first and a last key, in order of their first. They may overlap.
    pub fn set_of_runs(
        &self,
        runs: &mut dyn Iterator<Item = (u128, u128)>,
    ) -> Result<Encoded, Error> {
        match self.number_type() {
            KeyType::U64 => self.set_of_whole_runs(runs),
            _ => self.set(|stream| Ok(push_keys(runs, stream)?)),
        }
    }

    fn set_of_whole_runs(
        &self,
        runs: impl Iterator<Item = (u128, u128)>,
    ) -> Result<Encoded, Error> {
        let builder = match (configured!(Set::builder(), self), self.universe) {
            (builder, Some(Universe::Size(size))) => builder.universe(size),
            (builder, _) => builder,
        };
        let set = builder.build_ranges(runs.map(|(first, last)| first as u64..=last as u64))?;
        // The two types have one file.
        let set = WideSet::<u64>::from_bytes_unverified(set.to_bytes())?;
        Ok(Encoded::new(set_facts(&set), set, self.form))
    }

    pub(crate) fn set_of_combined<K: StoredKey>(
        &self,
        keys: WideCombined<'_, K>,
    ) -> Result<Encoded, Error> {
        let set = configured_wide!(WideSet::<K>::builder(), self).build_combined(keys)?;
        Ok(Encoded::new(set_facts(&set), set, self.form))
    }

    /// The map of the pairs that `feed` pushes, whose values stand for `labels` if there are any.
    pub fn map<K: StoredKey, E: From<InputError>>(
        &self,
        labels: Option<Vec<String>>,
        coding: ValueCoding,
        feed: impl FnOnce(&mut MapStream<K>) -> Result<(), E>,
    ) -> Result<Encoded, E> {
        let mut builder = configured_wide!(WideMap::<K>::builder(), self).value_coding(coding);
        if let Some(labels) = labels {
            builder = builder.labels(labels);
        }
        let mut stream = builder.stream();
        drop(builder);
        feed(&mut stream)?;
        (self.on_encoding)();
        let map = stream.finish()?;
        Ok(Encoded::new(map_facts(&map), map, self.form))
    }
}

/// Pushes each key of `runs` once.
fn push_keys(
    runs: impl Iterator<Item = (u128, u128)>,
    stream: &mut WideSetStream<u128>,
) -> Result<(), InputError> {
    let mut reached = 0;
    for (first, last) in runs {
        // The stream skips a key that repeats the one before.
        (first.max(reached)..=last).try_for_each(|key| stream.push(key))?;
        reached = reached.max(last);
    }
    Ok(())
}
