//! From pairs to a map. Pairs in any order are sorted, and then streamed.

use super::builder::ValueRule;
use super::head::Head;
use crate::column::Column;
use crate::field::{ItemRef, Key, Value, view};
use crate::raw::assemble;
use crate::wide_set::{collect_sorted, numbers_ascend};
use crate::{InputError, MapBuilder, ValueType, WideMap, WideSetStream};
use spillover::{Bits, bit_width};

/// The significant bits of the default value range. An exact one could take all the 64 bits that a
/// map may add to its keys and values, and rounding up wastes under 2^-30 bits a value.
const RANGE_DIGITS: u32 = 32;

/// A map being built from pairs in ascending order of their keys, from [`MapBuilder::stream`].
///
/// It packs keys and values as they come. The bytes are those of [`MapBuilder::build`].
///
/// ```
/// let mut stream = succinct_dict::Map::builder().stream();
/// for root in 0..1000 {
///     stream.push(root * root, root % 3)?;
/// }
/// assert_eq!(stream.finish()?.get(121), Some(2));
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct MapStream<K = u64, V = u64> {
    options: MapBuilder<K, V>,
    keys: WideSetStream<K>,
    /// It is set by the first value, which may tell the length of all.
    rule: ValueRule,
    values: Column,
    /// The value of the previous key, and where that key first stood.
    previous: Option<(u64, V)>,
}

impl<K: Key, V: Value> MapBuilder<K, V> {
    /// Builds the map of `pairs`, which may come in any order and more than once.
    ///
    /// # Errors
    /// If a key has two values, a key or a value is out of range or of the wrong length, or an
    /// option is out of range.
    pub fn build(
        &self,
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<WideMap<K, V>, InputError> {
        let mut pairs = pairs.into_iter().peekable();
        let check_key = self.keys.key_check(pairs.peek().map(|(key, _)| key))?;
        let rule = self.value_rule(pairs.peek().map(|(_, value)| value))?;
        let sorted = collect_sorted(pairs, |position, (key, value)| {
            check_key(position, &key)?;
            rule.check(position, view(&key), view(&value)).map(|()| (key, position, value))
        })?;
        let mut options = self.clone();
        options.keys = self.keys.knowing(sorted.last().map(|(key, ..)| key));
        let mut stream = MapStream::new(options);
        sorted
            .into_iter()
            .try_for_each(|(key, position, value)| stream.push_at(position, key, value))?;
        stream.finish()
    }

    /// Starts a map whose pairs arrive in ascending order of their keys.
    pub fn stream(&self) -> MapStream<K, V> {
        MapStream::new(self.clone())
    }
}

impl<K: Key, V: Value> MapStream<K, V> {
    fn new(options: MapBuilder<K, V>) -> Self {
        let (keys, (rule, values)) = (options.keys.stream(), Default::default());
        Self { options, keys, rule, values, previous: None }
    }

    /// Adds a pair, unless it repeats the one before.
    ///
    /// # Errors
    /// As [`MapBuilder::build`], and if the key is smaller than the one before. The stream then
    /// stays as it was.
    #[inline]
    pub fn push(&mut self, key: K, value: V) -> Result<(), InputError> {
        self.push_at(self.keys.position(), key, value)
    }

    /// Adds the pair that stood at `position` in the input.
    #[inline]
    fn push_at(&mut self, position: u64, key: K, value: V) -> Result<(), InputError> {
        if self.previous.is_none() {
            self.rule = self.options.value_rule(Some(&value))?;
            self.values = Column::new(8 * self.rule.len as u32);
        }
        self.rule.check(position, view(&key), view(&value))?;
        match self.previous.as_ref().filter(|_| self.keys.previous() == Some(&key)) {
            Some((_, first)) if *first == value => return self.keys.push(key),
            Some((first_position, first)) => {
                let [key, first_value, value] =
                    [view(&key), view(first), view(&value)].map(ItemRef::to_item);
                let first_position = *first_position;
                return Err(InputError::ConflictingValues {
                    key,
                    first_position,
                    first_value,
                    position,
                    value,
                });
            }
            None => self.keys.push(key)?,
        }
        match view(&value) {
            ItemRef::Number(number) => self.values.push_number(number as u64),
            ItemRef::Bytes(bytes) => {
                self.values.push_words(|word| Bits::new(bytes).word_at_byte(8 * u64::from(word)))
            }
        }
        self.previous = Some((position, value));
        Ok(())
    }

    /// Builds the map.
    ///
    /// # Errors
    /// If an option is out of range, or the values do not suit the coding that was asked for.
    pub fn finish(self) -> Result<WideMap<K, V>, InputError> {
        let Self { options, mut values, .. } = self;
        let rule = options.value_rule(self.previous.as_ref().map(|(_, value)| value))?;
        let keys = self.keys.finish()?;
        if !numbers_ascend(keys.layout()) {
            values.permute(keys.iter().numbers());
        }
        let (head, tail) = match V::TYPE {
            ValueType::Bytes => (Head::Bytes { len: rule.len }, values.into_bytes()),
            ValueType::U64 => {
                let needed = || values.numbers().max().map_or(0, default_range);
                let range = rule.range.unwrap_or_else(|| needed().max(options.least_value_range));
                options.coding.encode(
                    &values,
                    range,
                    &options.sequence,
                    keys.layout(),
                    keys.raw().len(),
                )?
            }
        };
        let bytes = assemble(head.encode(options.labels.as_deref()), keys.into_storage(), &tail);
        let range = 0..bytes.len();
        Ok(WideMap::from_raw(bytes, range).expect("the map was just encoded"))
    }
}

fn default_range(largest: u64) -> u128 {
    (u128::from(largest) + 1).next_multiple_of(1 << bit_width(largest).saturating_sub(RANGE_DIGITS))
}
