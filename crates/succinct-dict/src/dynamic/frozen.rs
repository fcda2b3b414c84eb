//! What the wrapper asks of a static structure.

use crate::{InputError, Key};

/// A structure that [`Dynamic`](crate::Dynamic) can wrap: a [`Set`](crate::Set), a
/// [`WideSet`](crate::WideSet) or a [map](crate::WideMap) that owns its bytes. It cannot be
/// implemented outside this crate.
pub trait Frozen: Rebuild {}

/// The crate's own side of [`Frozen`].
pub trait Rebuild: Sized {
    /// The type of key.
    type Key: Key;
    /// How a key differs from what the structure says of it.
    type Change: Clone;

    /// The number of keys.
    fn key_count(&self) -> u64;

    /// The structure's bytes, in bits.
    fn bit_len(&self) -> u64;

    /// What the time of a rebuild follows, in keys.
    fn rebuilding_work(&self) -> u64 {
        self.key_count()
    }

    /// The one length of byte-string keys, and that of such values, where the structure has one.
    fn item_lens(&self) -> [Option<usize>; 2];

    /// A copy with `changes`, whose keys ascend.
    fn with_changes(&self, changes: &[&(Self::Key, Self::Change)]) -> Result<Self, InputError>;
}
