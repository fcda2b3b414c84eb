//! Numbering the non-keys as well as the keys.

use crate::field::ItemRef;
use crate::{Hashed, Key, WideSet};
use spillover::low_mask;

/// What [`WideSet::hash`] says of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WideHashed {
    /// It is the key with this number, below n.
    Key(u64),
    /// It is the non-key with this number, below U − n.
    NonKey(u128),
    /// It is not below the universe.
    Outside,
}

impl WideHashed {
    /// The number of a key.
    #[inline]
    pub const fn key(self) -> Option<u64> {
        if let Self::Key(number) = self { Some(number) } else { None }
    }

    /// The number of a non-key.
    #[inline]
    pub const fn non_key(self) -> Option<u128> {
        if let Self::NonKey(number) = self { Some(number) } else { None }
    }
}

impl<K: Key + Into<u128>, B: AsRef<[u8]>> WideSet<K, B> {
    /// The two-sided minimal perfect hash of integers: keys have their
    /// [`key_number`](Self::key_number), and non-keys are numbered from 0 to U − n − 1.
    ///
    /// In a universe of up to 2^64 it is [`Set::hash`](crate::Set::hash). In a larger one, the
    /// non-keys that share their leading 64 bits with a key come first.
    ///
    /// ```
    /// use succinct_dict::{WideHashed, WideSet};
    /// let set = WideSet::<u128>::builder().universe(1 << 100).build([5, 1 << 99])?;
    /// assert_eq!(set.hash(1 << 99), WideHashed::Key(1));
    /// assert_eq!(set.hash((1 << 100) - 1), WideHashed::NonKey((1 << 100) - 3));
    /// assert_eq!(set.hash(1 << 100), WideHashed::Outside);
    /// assert_eq!((set.hash(5).key(), set.hash(6).non_key()), (Some(0), Some(5)));
    /// # Ok::<(), succinct_dict::InputError>(())
    /// ```
    pub fn hash(&self, x: K) -> WideHashed {
        let (x, bits, width) = (x.into(), self.bits(), self.suffixes.width);
        if self.universe().is_some_and(|universe| x >= universe) {
            return WideHashed::Outside;
        }
        let hashed = self.prefixes.hash((x >> width) as u64);
        let keys_before = match hashed.key().map(|block| self.collisions.keys_of(bits, block)) {
            Some(keys) => match self.suffixes.search(bits, keys, ItemRef::Number(x)) {
                Ok(number) => return WideHashed::Key(number),
                Err(keys_before) => keys_before,
            },
            None => self.len(),
        };
        let place = self.place(hashed);
        let last_place = || self.place(self.prefixes.hash((self.universe.blocks - 1) as u64));
        let shortfall = self.universe.shortfall;
        let missing = if shortfall > 0 && last_place() < place { shortfall } else { 0 };
        let numbers_before = u128::from(place) << width | u128::from(x as u64 & low_mask(width));
        WideHashed::NonKey(
            numbers_before.wrapping_sub(u128::from(keys_before) + u128::from(missing)),
        )
    }

    /// A block's place when those with keys come first, each side in the order of its hash.
    fn place(&self, block: Hashed) -> u64 {
        block
            .key()
            .unwrap_or_else(|| self.prefixes.len().wrapping_add(block.non_key().unwrap_or(0)))
    }
}
