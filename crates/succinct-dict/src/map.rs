//! Maps (`thm_main_informal`): a set of keys, and the values in the order of the keys' numbers.
//!
//! The bytes are a head that describes the values and holds their labels, then the keys, then the
//! values.

mod builder;
mod coding;
mod head;
mod iter;
mod labels;
mod merge;
mod reader;
mod rebuilding;
mod stream;
mod traits;
mod updatable;
mod values;

pub use builder::MapBuilder;
pub use coding::ValueCoding;
pub use iter::{MapIter, MapValues};
pub use labels::{LabelIter, Labels};
pub use stream::MapStream;

use crate::field::{Key, Value, Viewed};
use crate::raw::Parts;
use crate::wide_set::numbers_ascend;
use crate::{FileError, FormatError, Layout, UpdateError, WideSet, WideSetStats};
use head::Head;
use labels::LabelTable;
use reader::ValueReader;
use std::marker::PhantomData;
use std::ops::{Range, RangeBounds};
use two_sided_hash::raw::Records;
use values::Values;

/// A static map from `u64` keys to `u64` values, in almost exactly lg C(U, n) + n lg σ bits.
///
/// ```
/// use succinct_dict::Map;
/// let elements = Map::builder().labels(["gas", "solid"]).build([(1, 0), (6, 1), (8, 0)])?;
/// assert_eq!(elements.get(6), Some(1));
/// assert_eq!(elements.get_label(8), Some("gas"));
/// assert_eq!(elements.get(7), None);
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
pub type Map<B = Vec<u8>> = WideMap<u64, u64, B>;

/// A static map with any type of [`Key`] and [`Value`]. With `u64` for both it is [`Map`].
///
/// The keys are a [`WideSet`]. Numbers below σ add n lg σ bits to it, or less if they are skewed
/// (see [`ValueCoding`]), and byte strings add their length. The keys are fixed, but values can be
/// [changed](Self::set) in place. The map is queried in any bytes `B`.
///
/// ```
/// use succinct_dict::WideMap;
/// let airports = WideMap::builder().build([(*b"EGLL", *b"LHR"), (*b"LFPG", *b"CDG")])?;
/// assert_eq!(airports.get(b"LFPG"), Some(b"CDG"));
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
#[derive(Clone)]
pub struct WideMap<K, V = u64, B = Vec<u8>> {
    /// It owns the storage. The range and all positions count from the start of that.
    keys: WideSet<K, B>,
    range: Range<usize>,
    values: Values,
    value_records: Records,
    labels: Option<LabelTable>,
    value: PhantomData<V>,
}

/// The size of a map beside the least possible, from [`stats`](WideMap::stats).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapStats {
    /// The layout.
    pub layout: Layout,
    /// The number of keys.
    pub len: u64,
    /// lg C(U, n) + n lg σ.
    pub optimum_bits: f64,
    /// The map's bytes, in bits, without a file's frame.
    pub bits: u64,
    /// The keys.
    pub keys: WideSetStats,
    /// How the values are stored. It is never [`ValueCoding::Auto`].
    pub value_coding: ValueCoding,
    /// The bits that hold the values.
    pub value_bits: u64,
    /// The bits that hold the labels.
    pub label_bits: u64,
    /// The lookup tables, which depend on no key or value and which a process holds once.
    pub table_bits: u64,
}

impl<K: Key, V: Value, B: AsRef<[u8]>> WideMap<K, V, B> {
    /// Opens the map at `range` in `storage`, in constant time.
    pub(crate) fn from_raw(storage: B, range: Range<usize>) -> Result<Self, FileError> {
        let mut parts = Parts::new(storage.as_ref(), range.clone())?;
        let (head, labels) = Head::take::<V>(&mut parts)?;
        let len = WideSet::<K, B>::len_in_raw(parts.rest_bytes())?;
        let values = Values::take(head, len, &mut parts)?;
        let rest = parts.rest();
        Ok(Self {
            keys: WideSet::from_raw(storage, rest)?,
            range,
            value_records: values.records(len),
            values,
            labels,
            value: PhantomData,
        })
    }

    pub(crate) fn raw(&self) -> &[u8] {
        self.keys.bits().bytes().get(self.range.clone()).unwrap_or_default()
    }

    /// The set of the keys, which has `rank`, `select`, `union` and their kin. With `u64` keys,
    /// [`as_set`](WideSet::as_set) adds the other queries of a [`Set`](crate::Set).
    ///
    /// ```
    /// let map = succinct_dict::Map::from_iter([(10, 1), (20, 2)]);
    /// assert_eq!(map.keys().as_set().successor(11), Some(20));
    /// ```
    pub fn keys(&self) -> &WideSet<K, B> {
        &self.keys
    }

    /// The number of keys.
    pub fn len(&self) -> u64 {
        self.keys.len()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The layout.
    pub fn layout(&self) -> Layout {
        self.keys.layout()
    }

    /// The number of possible keys, if it is below 2^128. If not, it is
    /// 2^[`key_bits`](Self::key_bits).
    pub fn universe(&self) -> Option<u128> {
        self.keys.universe()
    }

    /// The bits of the largest possible key: for byte strings, 8 times their length.
    pub fn key_bits(&self) -> u32 {
        self.keys.key_bits()
    }

    /// Whether `key` has a value.
    #[inline]
    pub fn contains_key(&self, key: K::Ref<'_>) -> bool {
        self.keys.contains(key)
    }

    /// The value of `key`. A byte string is borrowed from the map's bytes.
    #[inline]
    pub fn get(&self, key: K::Ref<'_>) -> Option<V::Ref<'_>> {
        let number = self.keys.key_number_fetching(key, &self.value_records);
        self.values.get_if_found::<V>(self.keys.bits(), number)
    }

    /// Sets `out[i]` to the value of `queries[i]`, as far as both slices go.
    /// This is faster than a loop, most of all on a map that is larger than the cache.
    ///
    /// ```
    /// let map = succinct_dict::Map::builder().build([(10, 1), (20, 2)])?;
    /// let mut values = [None; 3];
    /// map.get_many(&[20, 15, 10], &mut values);
    /// assert_eq!(values, [Some(2), None, Some(1)]);
    /// # Ok::<(), succinct_dict::InputError>(())
    /// ```
    pub fn get_many<'a>(&'a self, queries: &[K], out: &mut [Option<V::Ref<'a>>]) {
        let bits = self.keys.bits();
        self.keys
            .in_batches(queries, out, |numbers, out| self.values.get_many::<V>(bits, numbers, out));
    }

    /// The pairs in ascending order of their keys.
    pub fn iter(&self) -> MapIter<'_, K, V> {
        self.range(..)
    }

    /// The pairs whose keys are within `range`, in ascending order.
    ///
    /// ```
    /// let map = succinct_dict::Map::builder().build([(10, 1), (20, 2), (30, 3)])?;
    /// assert_eq!(map.range(11..).collect::<Vec<_>>(), [(20, 2), (30, 3)]);
    /// assert_eq!(map.range(..25).next_back(), Some((20, 2)));
    /// # Ok::<(), succinct_dict::InputError>(())
    /// ```
    pub fn range(&self, range: impl RangeBounds<K>) -> MapIter<'_, K, V> {
        MapIter { keys: self.keys.range(range), values: self.value_reader() }
    }

    /// The values in ascending order of their keys. Except in [`Layout::LasVegas`], no key is read.
    ///
    /// ```
    /// let map = succinct_dict::Map::from_iter([(20, 5), (10, 7)]);
    /// assert!(map.values().eq([7, 5]) && map.values().rev().eq([5, 7]));
    /// ```
    pub fn values(&self) -> MapValues<'_, K, V> {
        let keys = (!numbers_ascend(self.layout())).then(|| self.keys.iter());
        MapValues { ranks: 0..self.len(), keys, values: self.value_reader() }
    }

    fn value_reader(&self) -> ValueReader<'_, V> {
        ValueReader::new(&self.values, self.keys.bits(), numbers_ascend(self.layout()))
    }

    /// Changes the value of `key` in place, in constant time after the key is found.
    ///
    /// ```
    /// let mut map = succinct_dict::Map::builder().value_range(3).build([(10, 0), (20, 0)])?;
    /// map.set(20, 2)?;
    /// assert_eq!(map.get(20), Some(2));
    /// assert!(map.set(20, 3).is_err() && map.set(30, 0).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the key is absent or the value does not fit. Also if the values are compressed, as
    /// [`ValueCoding::Auto`] may choose: [`to_updatable`](Self::to_updatable) undoes that.
    pub fn set(&mut self, key: K::Ref<'_>, value: V::Ref<'_>) -> Result<(), UpdateError>
    where
        B: AsMut<[u8]>,
    {
        let absent = || UpdateError::AbsentKey { key: key.view().to_item() };
        let number = self.keys.key_number(key).ok_or_else(absent)?;
        self.values.set(self.keys.storage_mut().as_mut(), number, value.view())
    }

    /// The map's size beside the least possible.
    pub fn stats(&self) -> MapStats {
        let keys = self.keys.stats();
        MapStats {
            layout: keys.layout,
            len: keys.len,
            optimum_bits: keys.optimum_bits + self.len() as f64 * self.values.bits_per_value(),
            bits: self.raw().len() as u64 * 8,
            keys,
            value_coding: self.values.coding(),
            value_bits: self.values.bit_len(),
            label_bits: self.labels.as_ref().map_or(0, LabelTable::bit_len),
            table_bits: (self.keys.tables() | self.values.tables(self.keys.bits())).bits(),
        }
    }

    /// Checks the whole structure, in time linear in its bytes.
    ///
    /// # Errors
    /// If its parts contradict each other, so that queries could too.
    pub fn verify(&self) -> Result<(), FormatError> {
        self.keys.verify()?;
        self.values.verify(self.keys.bits())?;
        self.label_table().map_or(Ok(()), |labels| labels.verify())
    }

    fn label_table(&self) -> Option<Labels<'_>> {
        Some(self.labels.as_ref()?.open(self.keys.bits()))
    }
}

impl<K: Key, B: AsRef<[u8]>> WideMap<K, u64, B> {
    /// The bound that all values are below: σ.
    pub fn value_range(&self) -> u128 {
        self.values.range()
    }

    /// What the values stand for, if the map was built with [`labels`](MapBuilder::labels).
    pub fn labels(&self) -> Option<Labels<'_>> {
        self.label_table()
    }

    /// The label of the value of `key`, if the key is there and the map has labels.
    pub fn get_label(&self, key: K::Ref<'_>) -> Option<&str> {
        self.labels()?.get(self.get(key)?)
    }
}
