//! From keys to a wide set. Keys in any order are sorted, and then streamed.

use super::builder::collect_sorted;
use super::collisions::{Collision, Collisions};
use super::{Universe, numbers_ascend, open::encode_head};
use crate::column::Column;
use crate::field::{Key, view};
use crate::raw::assemble;
use crate::{InputError, KeyType, Set, SetBuilder, SetStream, WideSet, WideSetBuilder};
use spillover::{BitPos, BitVec};

/// A [`WideSet`] being built from ascending keys, from [`WideSetBuilder::stream`].
///
/// It packs the keys as they come. Only `u128` keys without a universe are held whole, since the
/// largest decides where they are cut. The bytes are those of [`WideSetBuilder::build`].
///
/// ```
/// let mut stream = succinct_dict::WideSet::<u128>::builder().key_bits(128).stream();
/// for exponent in 0..128 {
///     stream.push(1 << exponent)?;
/// }
/// assert_eq!(stream.finish()?.len(), 128);
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct WideSetStream<K> {
    options: WideSetBuilder<K>,
    /// It is made for the first key, which may tell the length of all.
    encoder: Option<Encoder>,
    /// The keys so far, if there can be no encoder before the last one.
    waiting: Vec<K>,
    previous: Option<K>,
    /// The keys accepted so far, repeats included.
    position: u64,
}

impl<K: Key> WideSetBuilder<K> {
    /// Builds the set of `keys`, which may come in any order and more than once.
    ///
    /// # Errors
    /// If a key is outside the universe or of the wrong length, or an option is out of range.
    pub fn build(&self, keys: impl IntoIterator<Item = K>) -> Result<WideSet<K>, InputError> {
        let mut keys = keys.into_iter().peekable();
        let check = self.key_check(keys.peek())?;
        self.build_sorted(collect_sorted(keys, |position, key| {
            check(position, &key).map(|()| key)
        })?)
    }

    fn build_sorted(&self, keys: Vec<K>) -> Result<WideSet<K>, InputError> {
        let mut stream = self.knowing(keys.last()).stream();
        keys.into_iter().try_for_each(|key| stream.push(key))?;
        stream.finish()
    }

    /// Starts a set whose keys arrive in ascending order.
    pub fn stream(&self) -> WideSetStream<K> {
        WideSetStream::new(self.clone())
    }
}

impl<K: Key> WideSetStream<K> {
    fn new(options: WideSetBuilder<K>) -> Self {
        Self { options, encoder: None, waiting: Vec::new(), previous: None, position: 0 }
    }

    pub(crate) fn previous(&self) -> Option<&K> {
        self.previous.as_ref()
    }

    pub(crate) fn position(&self) -> u64 {
        self.position
    }

    /// Adds a key, unless it repeats the one before.
    ///
    /// # Errors
    /// If the key is smaller than the one before, outside the universe or of the wrong length, or
    /// the universe is impossible. The stream then stays as it was.
    #[inline]
    pub fn push(&mut self, key: K) -> Result<(), InputError> {
        let position = self.position;
        if position == 0 {
            let universe = self.options.universe_from(Some(&key))?;
            let can_cut = universe.is_some() || K::TYPE == KeyType::U64;
            self.encoder = can_cut.then(|| Encoder::new(&self.options.prefixes, universe));
        }
        if let Some(Encoder { universe: Some(universe), .. }) = &self.encoder {
            universe.check(position, view(&key))?;
        }
        match (&self.previous, &mut self.encoder) {
            (Some(previous), _) if key < *previous => {
                let (key, previous) = (view(&key).to_item(), view(previous).to_item());
                return Err(InputError::Unsorted { position, key, previous });
            }
            (Some(previous), _) if key == *previous => {}
            (_, Some(encoder)) => encoder.push(&key)?,
            (_, None) => self.waiting.push(key.clone()),
        }
        (self.previous, self.position) = (Some(key), position + 1);
        Ok(())
    }

    /// Builds the set.
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn finish(self) -> Result<WideSet<K>, InputError> {
        match self.encoder {
            Some(encoder) => encoder.finish(),
            None if self.position > 0 => self.options.build_sorted(self.waiting),
            None => {
                Encoder::new(&self.options.prefixes, self.options.universe_from(None)?).finish()
            }
        }
    }
}

/// Cuts ascending, distinct keys into prefixes and suffixes.
#[derive(Debug)]
struct Encoder {
    /// If there is none, the keys are all prefix and the largest sets it.
    universe: Option<Universe>,
    prefixes: SetStream,
    last_prefix: Option<u64>,
    /// The distinct prefixes so far.
    blocks: u64,
    /// Their blocks are numbered in ascending order.
    collisions: Vec<Collision>,
    suffixes: Column,
}

impl Encoder {
    fn new(options: &SetBuilder, universe: Option<Universe>) -> Self {
        let options =
            universe.map_or_else(|| options.clone(), |all| options.clone().universe(all.blocks));
        Self {
            universe,
            prefixes: options.stream(),
            last_prefix: None,
            blocks: 0,
            collisions: Vec::new(),
            suffixes: Column::new(universe.unwrap_or_default().suffix_bits),
        }
    }

    #[inline]
    fn push<K: Key>(&mut self, key: &K) -> Result<(), InputError> {
        let prefix = self.universe.unwrap_or_default().prefix::<K>(view(key));
        let prefix = prefix.expect("the key is in the universe");
        if self.last_prefix.replace(prefix) != Some(prefix) {
            self.prefixes.push(prefix)?;
            self.blocks += 1;
        } else {
            match self.collisions.last_mut() {
                Some(last) if last.block == self.blocks - 1 => last.extras += 1,
                _ => self.collisions.push(Collision { block: self.blocks - 1, extras: 1 }),
            }
        }
        self.suffixes.push_words(|index| view(key).limb(index));
        Ok(())
    }

    fn finish<K: Key>(self) -> Result<WideSet<K>, InputError> {
        let Self { mut collisions, mut suffixes, .. } = self;
        let (universe, prefixes) = (self.universe.unwrap_or_default(), self.prefixes.finish()?);
        if universe.suffix_bits > 0 && !numbers_ascend(prefixes.layout()) {
            order_by_hash(&prefixes, &mut collisions, &mut suffixes);
        }
        Ok(WideSet::assemble(universe, &collisions, prefixes, &suffixes.into_bytes()))
    }
}

impl<K: Key> WideSet<K> {
    /// The set of parts that were just built.
    pub(super) fn assemble(
        universe: Universe,
        collisions: &[Collision],
        prefixes: Set,
        suffixes: &[u8],
    ) -> Self {
        let head = encode_head::<K>(universe, collisions);
        let bytes = assemble(head, prefixes.into_storage(), suffixes);
        let range = 0..bytes.len();
        Self::from_raw(bytes, range).expect("the set was just encoded")
    }
}

/// Takes `collisions` and `suffixes` from the order of the prefixes to that of their hashes.
fn order_by_hash(prefixes: &Set, collisions: &mut [Collision], suffixes: &mut Column) {
    let hashes: Vec<u64> = prefixes.hashed_keys(..).map(|(_, hash)| hash).collect();
    collisions.iter_mut().for_each(|collision| collision.block = hashes[collision.block as usize]);
    collisions.sort_unstable();
    let mut list = BitVec::new();
    Collisions::encode(collisions, &mut list);
    let bits = list.as_bits();
    let (opened, _) = Collisions::open(bits, bits.reader(BitPos(0))).expect("it was just encoded");
    suffixes.permute(hashes.into_iter().flat_map(|block| opened.keys_of(bits, block)));
}
