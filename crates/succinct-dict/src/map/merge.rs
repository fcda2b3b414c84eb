//! One map out of two.

use crate::field::{ItemRef, Key, Value, Viewed, owned};
use crate::{InputError, Labels, MapBuilder, WideMap};
use sorted_merge::{Met, Pairs, step};
use std::collections::HashMap;

impl<K: Key, V: Value, B: AsRef<[u8]>> WideMap<K, V, B> {
    /// The map of the pairs of both maps. Where both have a key, `resolve` is given it, this map's
    /// value and the other's. It is [`MapBuilder::build_merged`] with the default options.
    ///
    /// ```
    /// use succinct_dict::Map;
    /// let (monday, tuesday) = (Map::from_iter([(1, 5), (2, 7)]), Map::from_iter([(2, 4), (9, 1)]));
    /// let total = monday.merge(&tuesday, |_key, a, b| a + b)?;
    /// assert!(total.iter().eq([(1, 5), (2, 11), (9, 1)]));
    /// # Ok::<(), succinct_dict::InputError>(())
    /// ```
    ///
    /// # Errors
    /// If byte strings differ in length, only one map has labels, or `resolve` gives a value that
    /// has no label.
    pub fn merge<'a, C: AsRef<[u8]>>(
        &'a self,
        other: &'a WideMap<K, V, C>,
        resolve: impl FnMut(K::Ref<'_>, V::Ref<'a>, V::Ref<'a>) -> V,
    ) -> Result<WideMap<K, V>, InputError> {
        MapBuilder::default().build_merged(self, other, resolve)
    }
}

impl<K: Key, V: Value> MapBuilder<K, V> {
    /// Builds the map of the pairs of `left` and `right`, as a [`stream`](Self::stream) does. Where
    /// both have a key, `resolve` is given it, the left value and the right one.
    ///
    /// The default universe is the larger of the two maps', and the default value range is at least
    /// the larger of theirs. The default labels are those of `left`, and then those that only
    /// `right` has: its values are renumbered to match, before `resolve` sees them.
    ///
    /// # Errors
    /// As [`build`](Self::build). Also if no labels were asked for, and only one map has them.
    pub fn build_merged<'a, B: AsRef<[u8]>, C: AsRef<[u8]>>(
        &self,
        left: &'a WideMap<K, V, B>,
        right: &'a WideMap<K, V, C>,
        mut resolve: impl FnMut(K::Ref<'_>, V::Ref<'a>, V::Ref<'a>) -> V,
    ) -> Result<WideMap<K, V>, InputError> {
        let mut options = self.clone();
        options.keys = self.keys.spanning(&left.keys, &right.keys);
        options.least_value_range = left.values.range().max(right.values.range());
        let mut renumbered = Vec::new();
        if self.labels.is_none() {
            let labels = match (left.label_table(), right.label_table()) {
                (Some(ours), Some(theirs)) => Some(unite(ours, theirs, &mut renumbered)),
                (labels, None) if labels.is_none() || right.is_empty() => labels.map(texts),
                (None, labels) if left.is_empty() => labels.map(texts),
                _ if left.is_empty() || right.is_empty() => None,
                _ => return Err(InputError::MixedLabels),
            };
            options.labels = labels.map(Into::into);
        }
        let renumber = |value: V::Ref<'a>| {
            let ItemRef::Number(number) = value.view() else { return value };
            let number = usize::try_from(number).ok().and_then(|index| renumbered.get(index));
            number.and_then(|&new| Viewed::from_view(ItemRef::Number(new as u128))).unwrap_or(value)
        };

        let mut ours = Pairs::new(left.iter());
        let mut theirs = Pairs::new(right.iter().map(|(key, value)| (key, renumber(value))));
        let mut stream = options.stream();
        while let Some(met) = step(&mut ours, &mut theirs) {
            let (value, key) = match met {
                Met::Left((key, value)) | Met::Right((key, value)) => (owned(value), key),
                Met::Both((key, ours), (_, theirs)) => (resolve(key.borrowed(), ours, theirs), key),
            };
            stream.push(key, value)?;
        }
        stream.finish()
    }
}

fn texts(labels: Labels<'_>) -> Vec<String> {
    labels.iter().map(str::to_owned).collect()
}

/// `ours`, and then the labels that only `theirs` has. Unless the two are equal, `renumbered` gets
/// the place of each of `theirs` among those.
fn unite(ours: Labels<'_>, theirs: Labels<'_>, renumbered: &mut Vec<usize>) -> Vec<String> {
    let mut all = texts(ours);
    if ours != theirs {
        let mut places: HashMap<&str, usize> = ours.iter().zip(0..).collect();
        renumbered.extend(theirs.iter().map(|label| {
            *places.entry(label).or_insert_with(|| {
                all.push(label.to_owned());
                all.len() - 1
            })
        }));
    }
    all
}
