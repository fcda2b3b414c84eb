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

/// The most keys that ranges may hold where each is stored by itself, as in a map or in a set of keys
/// over 64 bits. So many are some seconds of work, and up to a gigabyte.
pub const MAX_EXPANDED_KEYS: u128 = 1 << 26;

type WriteFile = dyn Fn(&mut dyn Write) -> io::Result<()> + Send + Sync;

/// A dictionary that has just been built, to be saved or opened.
pub struct Encoded {
    facts: Facts,
    form: KeyForm,
    write: Box<WriteFile>,
}

impl Encoded {
    fn new(facts: Facts, dictionary: impl Stored + Send + Sync + 'static, form: KeyForm) -> Self {
        Self { facts, form, write: Box::new(move |out| dictionary.write_tagged(out, form.tag())) }
    }

    /// Its size and its make.
    pub fn facts(&self) -> &Facts {
        &self.facts
    }

    /// The form of its keys.
    pub fn form(&self) -> KeyForm {
        self.form
    }

    /// Writes its file.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        (self.write)(&mut out)
    }

    /// The dictionary, ready for queries.
    ///
    /// # Errors
    /// Only if the library cannot read what it wrote.
    pub fn open(self) -> Result<DictionaryFile, Error> {
        Ok(DictionaryFile::from_bytes(self.into_bytes()?, Checksum::Skip)?)
    }

    pub(crate) fn into_bytes(self) -> Result<FileBytes, FileError> {
        let mut bytes = Vec::with_capacity((self.facts.file_bits / 8) as usize);
        self.write_to(&mut bytes)?;
        Ok(bytes.into())
    }
}

impl fmt::Debug for Encoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoded").field("facts", &self.facts).finish_non_exhaustive()
    }
}

/// The options that the builders of `succinct-dict` share, with its defaults.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    layout: Layout,
    seed: u64,
    cell_keys: Option<u32>,
}

impl Options {
    /// See [`SetBuilder::layout`](succinct_dict::SetBuilder::layout).
    #[must_use]
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// See [`SetBuilder::seed`](succinct_dict::SetBuilder::seed).
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// See [`SetBuilder::cell_keys`](succinct_dict::SetBuilder::cell_keys). `None` is the default.
    #[must_use]
    pub fn cell_keys(self, cell_keys: Option<u32>) -> Self {
        Self { cell_keys, ..self }
    }

    /// The sequence of `symbols`.
    ///
    /// # Errors
    /// If the library refuses them.
    pub fn sequence(self, symbols: impl IntoIterator<Item = u32>) -> Result<Encoded, Error> {
        let sequence = Sequence::builder().layout(self.layout).seed(self.seed).build(symbols)?;
        Ok(Encoded::new(sequence_facts(&sequence), sequence, KeyForm::Decimal))
    }
}

/// Builds a set or a map from keys that ascend, without holding them.
///
/// ```
/// use any_dict::{Encoder, Options};
/// use key_forms::{Key, KeyForm};
///
/// let encoder = Encoder::fitting(Options::default(), KeyForm::Ipv4, None, Some(&Key::Number(99)));
/// let set = encoder.set_of_runs([(0, 9), (90, 99)])?;
/// assert_eq!(set.facts().len, 20);
/// # Ok::<(), any_dict::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Encoder<'a> {
    pub(crate) options: Options,
    pub(crate) form: KeyForm,
    /// That of the keys as they are stored, unless the largest is to set it.
    pub(crate) universe: Option<Universe>,
    pub(crate) on_encoding: &'a (dyn Fn() + Sync),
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

impl<'a> Encoder<'a> {
    /// An encoder that knows no universe.
    pub(crate) fn new(options: Options, form: KeyForm) -> Self {
        Self { options, form, universe: None, on_encoding: &|| () }
    }

    /// An encoder for keys of `form` up to `largest`, which is `None` if there are no keys.
    ///
    /// `asked` is the universe of the keys as they are [stored](Universe::stored). The default is
    /// `largest` + 1, or all k-mers, fingerprints or digests of the keys' length.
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

    /// Has `notify` called when a stream has had its last key, and encoding begins.
    #[must_use]
    pub fn on_encoding(self, notify: &'a (dyn Fn() + Sync)) -> Self {
        Self { on_encoding: notify, ..self }
    }

    /// The type in which keys up to `largest` are stored: the `K` of [`set`](Self::set) and
    /// [`map`](Self::map).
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
    ///
    /// # Errors
    /// If the keys have more than 64 bits, and are more than [`MAX_EXPANDED_KEYS`].
    pub fn check_expansion(&self, keys: u128) -> Result<(), Error> {
        let fits = self.number_type() == KeyType::U64 || keys <= MAX_EXPANDED_KEYS;
        fits.then_some(()).ok_or(Error::LongWideRuns(MAX_EXPANDED_KEYS))
    }

    /// The set of the keys that `feed` pushes. What it owns is freed before they are encoded.
    ///
    /// # Errors
    /// That of `feed`, or if the library refuses the keys or the options.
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
    ///
    /// # Errors
    /// If a run ends outside the universe, or if the runs are too long to store.
    pub fn set_of_runs(
        &self,
        runs: impl IntoIterator<Item = (u128, u128)>,
    ) -> Result<Encoded, Error> {
        let universe = self.universe.unwrap_or(Universe::of_bits(u64::BITS));
        let (mut added, mut failure) = (0u128, Ok(()));
        let checked = |(position, (first, last)): (usize, (u128, u128))| {
            // Keys that stand alone cost no more than they did to give.
            added = added.saturating_add(last.saturating_sub(first));
            failure = match universe.holds(&Key::Number(last)) {
                true => self.check_expansion(added),
                false => Err(Error::OutsideUniverse(position)),
            };
            failure.is_ok().then_some((first, last))
        };
        let runs = runs.into_iter().enumerate().map_while(checked).fuse();
        let runs: &mut dyn Iterator<Item = _> = &mut runs.filter(|(first, last)| first <= last);
        let encoded = match self.number_type() {
            KeyType::U64 => self.set_of_whole_runs(runs),
            _ => self.set(|stream| Ok(push_keys(runs, stream)?)),
        };
        failure.and(encoded)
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
    ///
    /// # Errors
    /// That of `feed`, or if the library refuses the pairs or the options.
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
