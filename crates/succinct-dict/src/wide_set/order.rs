//! From a key to its place in ascending order, and back.

use super::numbers_ascend;
use super::suffixes::binary_search;
use crate::field::{ItemRef, Key, Viewed, owned, view};
use crate::{MAX_ITEM_LEN, WideSet};
use std::cmp::Ordering;

/// Ordered queries. In [`Layout::LasVegas`](crate::Layout::LasVegas), if any two keys share their
/// leading 64 bits, they read all smaller keys.
///
/// ```
/// use succinct_dict::{Layout, WideSet};
/// let keys = [7u128, 8, 1 << 100, 1 << 120];
/// for layout in [Layout::Blocked, Layout::LasVegas] {
///     let set = WideSet::builder().layout(layout).build(keys)?;
///     assert_eq!([7, 8, 9, u128::MAX].map(|x| set.rank(x)), [0, 1, 2, 4]);
///     assert!((0..).map_while(|index| set.select(index)).eq(keys));
/// }
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
impl<K: Key, B: AsRef<[u8]>> WideSet<K, B> {
    /// The number of keys strictly below `x`, which may be outside the universe or of any length.
    pub fn rank(&self, x: K::Ref<'_>) -> u64 {
        let x = match x.view() {
            // Its start is longer than any key, so the rest decides nothing and is not copied.
            ItemRef::Bytes(bytes) if bytes.len() > MAX_ITEM_LEN => {
                Viewed::from_view(ItemRef::Bytes(&bytes[..=MAX_ITEM_LEN])).unwrap_or(x)
            }
            _ => x,
        };
        let Some(next) = self.range(owned::<K>(x)..).next() else { return self.len() };
        let rank = if numbers_ascend(self.layout()) {
            self.key_number(next.borrowed())
        } else if self.collisions.extras() == 0 {
            self.universe.prefix::<K>(view(&next)).map(|prefix| self.prefixes.rank(prefix))
        } else {
            Some(self.range(..next).map(|_| 1).sum())
        };
        rank.unwrap_or(self.len())
    }

    /// The key that has `index` keys below it, if there are more than that.
    pub fn select(&self, index: u64) -> Option<K> {
        let (bits, extras) = (self.bits(), self.collisions.extras());
        if Self::NARROW {
            return self.prefixes.select(index).map(|key| K::from_limbs(u64::BITS, |_| key));
        }
        let (prefix, number) = if index >= self.len() {
            return None;
        } else if numbers_ascend(self.layout()) {
            let side = |block| match self.collisions.keys_of(bits, block) {
                keys if keys.end <= index => Ordering::Less,
                keys => keys.start.max(index).cmp(&index),
            };
            let blocks = index.saturating_sub(extras)..self.prefixes.len().min(index + 1);
            (self.prefixes.select(binary_search(blocks, side).ok()?)?, index)
        } else if extras == 0 {
            let prefix = self.prefixes.select(index)?;
            (prefix, self.prefixes.hash(prefix).key()?)
        } else {
            return self.iter().nth(index.try_into().ok()?);
        };
        Some(self.suffixes.key(bits, self.key_bits(), prefix, number))
    }
}
