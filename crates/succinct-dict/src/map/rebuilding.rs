//! What a map passes on to one that is built in its place.

use super::builder::ValueRule;
use crate::field::{ItemRef, Key, Value, view};
use crate::{InputError, MapBuilder, ValueCoding, WideMap, WideSet};

impl<K: Key, V: Value> WideMap<K, V> {
    /// The options of this map, as far as it records them, widened for the ascending pairs `added`.
    pub(crate) fn options_with_room_for<'a>(
        &self,
        added: impl Iterator<Item = (&'a K, &'a V)> + Clone,
    ) -> Result<MapBuilder<K, V>, InputError> {
        let mut options = MapBuilder::default().layout(self.layout());
        let largest = WideSet::builder().build(added.clone().last().map(|(key, _)| key.clone()))?;
        options.keys = options.keys.spanning(&self.keys, &largest);
        options.least_value_range = self.values.range();
        options.labels = self.label_table().map(|labels| labels.iter().map(String::from).collect());
        let is_symbol = |value| matches!(view(value), ItemRef::Number(..=0xffff_ffff));
        let fits = added.map(|(_, value)| value).all(is_symbol);
        options.coding = if fits { self.values.coding() } else { ValueCoding::Array };
        Ok(options)
    }

    /// Refuses a value that stands for none of this map's labels, if it has any.
    pub(crate) fn check_label(&self, position: u64, key: &K, value: &V) -> Result<(), InputError> {
        let rule = ValueRule { range: Some(self.values.range()), len: 0 };
        self.labels.as_ref().map_or(Ok(()), |_| rule.check(position, view(key), view(value)))
    }
}
