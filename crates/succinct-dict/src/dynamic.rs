//! Insertions and deletions (`sec_disc`): a hash table of changes in front of a static structure,
//! which is rebuilt whole when the table is full.

mod buffer;
mod frozen;
mod map;
mod set;

pub use frozen::Frozen;

use crate::InputError;
use crate::field::{Field, ItemRef};
use crate::item_len::item_len;
use buffer::Buffer;
use std::fmt;

/// The buffer of a set then wastes about half a bit a key when it is full, and a change costs the
/// rebuilding of 256 keys.
const DEFAULT_SHARE: f64 = 1.0 / 256.0;

/// A rebuild has a fixed cost too, which so many changes share.
const LEAST_LIMIT: u64 = 64;

/// A [`Set`](crate::Set), a [`WideSet`](crate::WideSet) or a [map](crate::WideMap) that takes
/// insertions and removals.
///
/// Changes go to a hash table, the *buffer*, which each lookup asks before the static structure.
/// When the buffer has its [share](Self::buffer_share) of the keys, the next change rebuilds the
/// structure. So a change takes the time of building 1 / share keys on average, and now and then
/// that of building all.
///
/// The layout, the labels and the coding of values are kept. The universe and the value range grow
/// as needed. `seed` and `cell_keys`, which a structure does not record, return to their defaults.
///
/// ```
/// use succinct_dict::{Dynamic, Map, Set};
/// let mut seen = Dynamic::new(Set::from_iter([10, 20]));
/// assert!(seen.insert(1 << 40)? && seen.remove(10)?);
/// assert!(seen.contains(20) && !seen.contains(10));
/// assert_eq!(seen.freeze()?.select(1), Some(1 << 40));
///
/// let mut stock = Dynamic::<Map>::default();
/// stock.insert(7, 3)?;
/// assert_eq!((stock.insert(7, 2)?, stock.get(7)), (Some(3), Some(2)));
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
#[derive(Clone)]
pub struct Dynamic<S: Frozen> {
    frozen: S,
    buffer: Buffer<S::Key, S::Change>,
    len: u64,
    share: f64,
    rebuilds: u64,
    /// The insertions so far, which give an error its position.
    insertions: u64,
    /// The one length of byte-string keys, and that of such values, once they are known.
    item_lens: [Option<usize>; 2],
}

/// The size and the state of a [`Dynamic`], from [`stats`](Dynamic::stats).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DynamicStats {
    /// The number of keys.
    pub len: u64,
    /// The keys that have changed since the last rebuild.
    pub buffered: u64,
    /// When that many have, the next change rebuilds.
    pub buffer_limit: u64,
    /// The rebuilds so far.
    pub rebuilds: u64,
    /// The static structure's bytes, in bits.
    pub frozen_bits: u64,
    /// The buffer's hash table, without what `Vec<u8>` keys and values hold elsewhere.
    pub buffer_bits: u64,
}

impl<S: Frozen> Dynamic<S> {
    /// Starts from `frozen`, with no changes.
    pub fn new(frozen: S) -> Self {
        Self {
            buffer: Buffer::default(),
            len: frozen.key_count(),
            share: DEFAULT_SHARE,
            rebuilds: 0,
            insertions: 0,
            item_lens: frozen.item_lens(),
            frozen,
        }
    }

    /// Lets the buffer hold `share` changes for each key, but at least 64 in all. The default is
    /// 1/256. A larger share makes changes faster, and wastes more.
    ///
    /// A set of long runs, which has fewer bits than keys and is rebuilt that much faster, counts
    /// its bits instead. A share that is negative or not a number counts as 0.
    #[must_use]
    pub fn buffer_share(self, share: f64) -> Self {
        Self { share, ..self }
    }

    /// The number of keys.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Empties the buffer into the static structure, and lends that: to save it, or for `rank`,
    /// `union` and the other queries that only it has. With an empty buffer this costs nothing.
    ///
    /// ```
    /// use succinct_dict::{Dynamic, Set};
    /// let mut set = Dynamic::new(Set::from_iter([10, 30]));
    /// set.insert(20)?;
    /// assert_eq!(set.rebuild()?.rank(30), 2);
    /// # Ok::<(), succinct_dict::InputError>(())
    /// ```
    ///
    /// # Errors
    /// If a layout other than the default cannot store the set's [long
    /// runs](crate::SetBuilder::build_ranges), or a map's bytes are damaged. Nothing then changes.
    pub fn rebuild(&mut self) -> Result<&S, InputError> {
        if !self.buffer.is_empty() {
            self.frozen = self.frozen.with_changes(&self.buffer.sorted(..))?;
            (self.buffer, self.rebuilds) = (Buffer::default(), self.rebuilds + 1);
        }
        Ok(&self.frozen)
    }

    /// The static structure, with all changes.
    ///
    /// # Errors
    /// As [`rebuild`](Self::rebuild). Everything is then dropped, so call that first if it may fail.
    pub fn freeze(mut self) -> Result<S, InputError> {
        self.rebuild()?;
        Ok(self.frozen)
    }

    /// The sizes of the two parts, and how full the buffer is.
    pub fn stats(&self) -> DynamicStats {
        DynamicStats {
            len: self.len,
            buffered: self.buffer.len(),
            buffer_limit: self.buffer_limit(),
            rebuilds: self.rebuilds,
            frozen_bits: self.frozen.bit_len(),
            buffer_bits: self.buffer.bit_len(),
        }
    }

    fn buffer_limit(&self) -> u64 {
        LEAST_LIMIT.max((self.share * self.frozen.rebuilding_work() as f64) as u64)
    }

    /// Comes before each change, so that a failure leaves all as it was.
    fn make_room(&mut self) -> Result<(), InputError> {
        if self.buffer.len() >= self.buffer_limit() {
            self.rebuild()?;
        }
        Ok(())
    }

    /// The length of `item`, which is to be inserted, if it is a byte string of the `known` length.
    fn checked_len<T: Field>(
        &self,
        known: Option<usize>,
        item: ItemRef<'_>,
    ) -> Result<Option<usize>, InputError> {
        let ItemRef::Bytes(bytes) = item else { return Ok(None) };
        match known.map_or_else(|| item_len::<T>(Some(item)), Ok)? {
            expected if expected == bytes.len() => Ok(Some(expected)),
            expected => {
                let (position, item) = (self.insertions, item.to_item());
                Err(InputError::WrongLength { position, item, expected })
            }
        }
    }
}

/// Starts from the empty structure.
impl<S: Frozen + Default> Default for Dynamic<S> {
    fn default() -> Self {
        Self::new(S::default())
    }
}

impl<S: Frozen> From<S> for Dynamic<S> {
    fn from(frozen: S) -> Self {
        Self::new(frozen)
    }
}

impl<S: Frozen> fmt::Debug for Dynamic<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Dynamic");
        fields.field("len", &self.len).field("buffered", &self.buffer.len()).finish_non_exhaustive()
    }
}
