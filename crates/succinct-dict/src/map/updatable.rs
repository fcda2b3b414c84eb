//! Making a map whose values can change out of any other.

use super::reader::ValueReader;
use crate::column::Column;
use crate::field::{ItemRef, Key, Value, Viewed};
use crate::raw::assemble;
use crate::{SequenceBuilder, ValueCoding, WideMap};

impl<K: Key, V: Value, B: AsRef<[u8]>> WideMap<K, V, B> {
    /// A copy in memory whose values can be [changed](Self::set), whatever this map's coding and
    /// storage. Compressed values become an array, and take n lg σ bits. All else stays as it is.
    ///
    /// ```
    /// let map = succinct_dict::Map::from_iter((0..10_000).map(|key| (key, key / 9999)));
    /// assert!(map.clone().set(5, 1).is_err()); // nearly all values are 0, so they are compressed
    /// let mut map = map.to_updatable();
    /// map.set(5, 1)?;
    /// assert_eq!(map.get(5), Some(1));
    /// # Ok::<(), succinct_dict::UpdateError>(())
    /// ```
    #[must_use]
    pub fn to_updatable(&self) -> WideMap<K, V> {
        let bytes = match self.values.coding() {
            ValueCoding::Array => self.raw().to_vec(),
            _ => self.with_array(),
        };
        let range = 0..bytes.len();
        WideMap::from_raw(bytes, range).expect("these parts have been opened before")
    }

    /// The bytes of this map, with its numbers as an array.
    fn with_array(&self) -> Vec<u8> {
        let mut reader = ValueReader::<V>::new(&self.values, self.keys.bits(), true);
        let mut values = Column::default();
        for number in 0..self.len() {
            values.push_number(match reader.read::<false>(number).map(Viewed::view) {
                Some(ItemRef::Number(value)) => value as u64,
                _ => 0,
            });
        }
        let (keys, range, unused) =
            (self.keys.raw(), self.values.range(), SequenceBuilder::default());
        let encoded = ValueCoding::Array.encode(&values, range, &unused, self.layout(), keys.len());
        let (head, tail) = encoded.expect("an array takes any values in range");
        // Damaged labels end early, but there must be one for each value.
        let labels = self.label_table().map(|labels| {
            let text = |value| labels.get(value).unwrap_or_default().to_owned();
            Vec::from_iter((0..labels.len()).map(text))
        });
        assemble(head.encode(labels.as_deref()), keys.to_vec(), &tail)
    }
}
