//! The options of a map, and what they ask of its values.

use crate::field::{ItemRef, Key, Value, view};
use crate::item_len::item_len;
use crate::{InputError, Layout, SequenceBuilder, ValueCoding, WideMap, WideSetBuilder};
use std::marker::PhantomData;
use std::sync::Arc;

/// The options of a new map. The same pairs and options always give the same bytes.
///
/// ```
/// use succinct_dict::{Layout, Map};
/// let builder = Map::builder().universe(1 << 32).value_range(3).layout(Layout::Blocked);
/// assert_eq!(builder.build([(8, 1), (5, 2), (8, 1)])?.len(), 2);
/// assert_eq!(
///     builder.build([(8, 1), (8, 2)]).unwrap_err().to_string(),
///     "key 8 has the value 1 at position 0 and 2 at position 1",
/// );
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct MapBuilder<K = u64, V = u64> {
    pub(super) keys: WideSetBuilder<K>,
    value_range: Option<u128>,
    /// The default value range is no smaller than this.
    pub(super) least_value_range: u128,
    pub(super) labels: Option<Arc<[String]>>,
    pub(super) coding: ValueCoding,
    pub(super) sequence: SequenceBuilder,
    value: PhantomData<V>,
}

impl<K: Key, V: Value> WideMap<K, V> {
    /// The default options, from which a map is built.
    pub fn builder() -> MapBuilder<K, V> {
        MapBuilder::default()
    }
}

impl<K: Key, V: Value> Default for MapBuilder<K, V> {
    fn default() -> Self {
        let (keys, coding, sequence) = Default::default();
        Self {
            keys,
            value_range: None,
            least_value_range: 0,
            labels: None,
            coding,
            sequence,
            value: PhantomData,
        }
    }
}

impl<K: Key> MapBuilder<K, u64> {
    /// Values are below `value_range`, σ, which is at most 2^64. It also bounds later
    /// [changes](WideMap::set).
    ///
    /// The default is the largest value + 1, rounded up to 32 significant bits.
    pub fn value_range(self, value_range: u128) -> Self {
        Self { value_range: Some(value_range), ..self }
    }

    /// Stores `labels` with the map: value v stands for label number v. The value range is then
    /// their number, whatever [`value_range`](Self::value_range) says.
    pub fn labels(self, labels: impl IntoIterator<Item: Into<String>>) -> Self {
        let mut all = Vec::new();
        labels.into_iter().for_each(|label| all.push(label.into()));
        Self { labels: Some(all.into()), ..self }
    }

    /// How the values are stored. The default is [`ValueCoding::Auto`]. Choose
    /// [`ValueCoding::Array`] for constant-time reads, or to change values later.
    pub fn value_coding(self, coding: ValueCoding) -> Self {
        Self { coding, ..self }
    }
}

impl<K: Key, V: Value> MapBuilder<K, V> {
    /// See [`WideSetBuilder::universe`].
    pub fn universe(self, universe: u128) -> Self {
        Self { keys: self.keys.universe(universe), ..self }
    }

    /// See [`WideSetBuilder::key_bits`].
    pub fn key_bits(self, bits: u32) -> Self {
        Self { keys: self.keys.key_bits(bits), ..self }
    }

    /// The layout. The default is [`Layout::Blocked`].
    pub fn layout(self, layout: Layout) -> Self {
        Self { keys: self.keys.layout(layout), sequence: self.sequence.layout(layout), ..self }
    }

    /// See [`SetBuilder::seed`](crate::SetBuilder::seed).
    pub fn seed(self, seed: u64) -> Self {
        Self { keys: self.keys.seed(seed), sequence: self.sequence.seed(seed), ..self }
    }

    /// See [`SetBuilder::cell_keys`](crate::SetBuilder::cell_keys).
    pub fn cell_keys(self, cell_keys: u32) -> Self {
        Self { keys: self.keys.cell_keys(cell_keys), ..self }
    }

    /// What the values of an input that begins with `first` must be like.
    pub(super) fn value_rule(&self, first: Option<&V>) -> Result<ValueRule, InputError> {
        match self.labels.as_ref().map(|labels| labels.len() as u128).or(self.value_range) {
            Some(value_range) if value_range > 1 << 64 => {
                Err(InputError::ValueRangeTooLarge { value_range })
            }
            range => Ok(ValueRule { range, len: item_len::<V>(first.map(view))? }),
        }
    }
}

/// The bound of numbers, if one was given, and the length of byte strings.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ValueRule {
    pub range: Option<u128>,
    pub len: usize,
}

impl ValueRule {
    #[inline]
    pub fn check(
        self,
        position: u64,
        key: ItemRef<'_>,
        value: ItemRef<'_>,
    ) -> Result<(), InputError> {
        match (value, self.range) {
            (ItemRef::Number(value), Some(value_range)) if value >= value_range => {
                Err(InputError::ValueOutOfRange {
                    position,
                    key: key.to_item(),
                    value: value as u64,
                    value_range,
                })
            }
            (ItemRef::Bytes(bytes), _) if bytes.len() != self.len => {
                Err(InputError::WrongLength { position, item: value.to_item(), expected: self.len })
            }
            _ => Ok(()),
        }
    }
}
