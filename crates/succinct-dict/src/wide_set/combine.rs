//! Union, intersection and the differences.

use super::Universe;
use super::cursor::KeyCursor;
use crate::{Combined, InputError, Key, KeyType, WideSet, WideSetBuilder};
use sorted_merge::{Combination, Operation};
use std::iter::FusedIterator;
use std::ops::{BitAnd, BitOr, BitXor, Sub};

/// The keys of a [`union`](WideSet::union), an [`intersection`](WideSet::intersection) or a
/// difference of two wide sets, in ascending order. They are found as they are asked for.
///
/// It skips as [`Combined`] does, and with `u64` keys it also passes over runs whole.
/// [`WideSetBuilder::build_combined`] stores the result.
#[derive(Clone, Debug)]
#[must_use]
pub struct WideCombined<'a, K: Key> {
    keys: Keys<'a, K>,
    /// That of the result, unless another is asked for.
    universe: Universe,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "the type of key settles the case")]
enum Keys<'a, K: Key> {
    Narrow(Combined<'a>),
    Wide(Combination<KeyCursor<'a, K>>),
}

impl<K: Key> Iterator for WideCombined<'_, K> {
    type Item = K;

    #[inline]
    fn next(&mut self) -> Option<K> {
        match &mut self.keys {
            Keys::Narrow(keys) => keys.next().map(|key| K::from_limbs(u64::BITS, |_| key)),
            Keys::Wide(keys) => keys.next(),
        }
    }

    fn count(self) -> usize {
        match self.keys {
            Keys::Narrow(keys) => keys.count(),
            Keys::Wide(keys) => keys.count(),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.keys {
            Keys::Narrow(keys) => keys.size_hint(),
            Keys::Wide(keys) => (0, keys.most_keys().try_into().ok()),
        }
    }
}

impl<K: Key> FusedIterator for WideCombined<'_, K> {}

/// Operations on two sets, which may differ in layout, universe and storage.
///
/// ```
/// use succinct_dict::WideSet;
/// let (a, b) = (WideSet::from_iter([*b"ant", *b"bee"]), WideSet::from_iter([*b"bee", *b"fly"]));
/// assert!(a.intersection(&b).eq([*b"bee"]) && a.difference(&b).eq([*b"ant"]));
/// assert_eq!((&a | &b).len(), 3);
/// ```
///
/// Two sets of `Vec<u8>` may have keys of two lengths, which no one set can hold. So they have no
/// `|` and `^`. Use [`WideSetBuilder::build_combined`], which can return an error.
///
/// ```
/// use succinct_dict::WideSet;
/// let [a, b, c] = ["ant", "bee", "wasp"].map(|key| WideSet::from_iter([Vec::from(key)]));
/// assert_eq!(WideSet::builder().build_combined(a.union(&b))?.len(), 2);
/// assert!(WideSet::builder().build_combined(a.union(&c)).is_err());
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
impl<K: Key, B: AsRef<[u8]>> WideSet<K, B> {
    fn combine<'a, C: AsRef<[u8]>>(
        &'a self,
        operation: Operation,
        other: &'a WideSet<K, C>,
        narrow: impl FnOnce(&'a crate::Set<B>, &'a crate::Set<C>) -> Combined<'a>,
    ) -> WideCombined<'a, K> {
        let keys = match K::TYPE {
            KeyType::U64 => Keys::Narrow(narrow(&self.prefixes, &other.prefixes)),
            _ => {
                Keys::Wide(Combination::new(KeyCursor::new(self), operation, KeyCursor::new(other)))
            }
        };
        WideCombined { keys, universe: self.joint_universe(other) }
    }

    /// The default universe of what is made of two sets.
    fn joint_universe(&self, other: &WideSet<K, impl AsRef<[u8]>>) -> Universe {
        // Strings of one length are no part of the universe of longer ones.
        match K::TYPE {
            KeyType::Bytes if !self.is_empty() => self.universe,
            KeyType::Bytes if !other.is_empty() => other.universe,
            _ => self.universe.max(other.universe),
        }
    }

    /// The keys of either set. `&a | &b` makes a set of them, unless they are `Vec<u8>`.
    pub fn union<'a, C: AsRef<[u8]>>(&'a self, other: &'a WideSet<K, C>) -> WideCombined<'a, K> {
        self.combine(Operation::Union, other, |a, b| a.union(b))
    }

    /// The keys of both sets. `&a & &b` makes a set of them.
    pub fn intersection<'a, C: AsRef<[u8]>>(
        &'a self,
        other: &'a WideSet<K, C>,
    ) -> WideCombined<'a, K> {
        self.combine(Operation::Intersection, other, |a, b| a.intersection(b))
    }

    /// The keys that `other` lacks. `&a - &b` makes a set of them.
    pub fn difference<'a, C: AsRef<[u8]>>(
        &'a self,
        other: &'a WideSet<K, C>,
    ) -> WideCombined<'a, K> {
        self.combine(Operation::Difference, other, |a, b| a.difference(b))
    }

    /// The keys of exactly one of the sets. `&a ^ &b` makes a set of them, unless they are `Vec<u8>`.
    pub fn symmetric_difference<'a, C: AsRef<[u8]>>(
        &'a self,
        other: &'a WideSet<K, C>,
    ) -> WideCombined<'a, K> {
        self.combine(Operation::SymmetricDifference, other, |a, b| a.symmetric_difference(b))
    }

    /// The number of keys of both sets.
    pub fn intersection_len<C: AsRef<[u8]>>(&self, other: &WideSet<K, C>) -> u64 {
        match K::TYPE {
            KeyType::U64 => self.prefixes.intersection_len(&other.prefixes),
            _ => self.intersection(other).map(|_| 1).sum(),
        }
    }

    /// Whether `other` has all of these keys.
    pub fn is_subset<C: AsRef<[u8]>>(&self, other: &WideSet<K, C>) -> bool {
        self.len() <= other.len() && self.difference(other).next().is_none()
    }

    /// Whether this set has all keys of `other`.
    pub fn is_superset<C: AsRef<[u8]>>(&self, other: &WideSet<K, C>) -> bool {
        other.is_subset(self)
    }

    /// Whether the sets share no key.
    pub fn is_disjoint<C: AsRef<[u8]>>(&self, other: &WideSet<K, C>) -> bool {
        self.intersection(other).next().is_none()
    }
}

impl<K: Key> WideSetBuilder<K> {
    /// These options, with a default universe that holds the keys of both sets.
    pub(crate) fn spanning(
        &self,
        left: &WideSet<K, impl AsRef<[u8]>>,
        right: &WideSet<K, impl AsRef<[u8]>>,
    ) -> Self {
        self.or_universe(left.joint_universe(right))
    }

    /// Builds the set of `keys`, as a [`stream`](Self::stream) does. The default universe is the
    /// larger of the two sets'.
    ///
    /// # Errors
    /// If a key is outside the universe, byte strings differ in length, or an option is out of
    /// range. With `u64` keys also as [`SetBuilder::build_ranges`](crate::SetBuilder::build_ranges).
    pub fn build_combined(&self, keys: WideCombined<'_, K>) -> Result<WideSet<K>, InputError> {
        let options = self.or_universe(keys.universe);
        match keys.keys {
            Keys::Narrow(narrow) => {
                let universe = options.universe_from(None)?.unwrap_or(keys.universe);
                let set = options.prefixes.universe(universe.blocks).build_combined(narrow)?;
                Ok(WideSet::assemble(universe, &[], set, &[]))
            }
            Keys::Wide(mut keys) => {
                let mut stream = options.stream();
                keys.try_for_each(|key| stream.push(key))?;
                stream.finish()
            }
        }
    }
}

/// An operator for sets of `$key`, with further lines of its documentation.
macro_rules! operator {
    ($(#[$doc:meta])* [$($generics:tt)*] $key:ty, $operator:ident, $function:ident, $method:ident) => {
        #[doc = concat!("The [`", stringify!($method), "`](WideSet::", stringify!($method), ") as a")]
        /// new set, in the default layout and the larger universe.
        $(#[$doc])*
        impl<B: AsRef<[u8]>, C: AsRef<[u8]>, $($generics)*> $operator<&WideSet<$key, C>>
            for &WideSet<$key, B>
        {
            type Output = WideSet<$key>;

            fn $function(self, other: &WideSet<$key, C>) -> WideSet<$key> {
                let built = WideSetBuilder::default().build_combined(self.$method(other));
                built.unwrap_or_else(|error| panic!("{error}"))
            }
        }
    };
}

/// The operators that take keys from both sets. `Vec<u8>` lacks them, since its lengths may differ.
macro_rules! uniting_operators {
    ($(#[$doc:meta])* [$($generics:tt)*] $key:ty) => {
        operator!($(#[$doc])* [$($generics)*] $key, BitOr, bitor, union);
        operator!($(#[$doc])* [$($generics)*] $key, BitXor, bitxor, symmetric_difference);
    };
}

operator!([K: Key] K, BitAnd, bitand, intersection);
operator!([K: Key] K, Sub, sub, difference);
uniting_operators!(
    ///
    /// # Panics
    /// If that is all 2^64 numbers, where [`WideSetBuilder::build_combined`] returns an error.
    [] u64
);
uniting_operators!([] u128);
uniting_operators!([const N: usize] [u8; N]);
