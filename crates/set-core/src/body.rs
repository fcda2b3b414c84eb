//! What a layout must answer.

use crate::tables::SharedTables;
use crate::{FormatError, Hashed, hash_by_rank};
use alloc::{collections::BTreeSet, vec::Vec};
use spillover::{BitPos, Bits};
use trie_rank::{Probe, Side};

/// The names of the internal encodings that a set uses.
pub type Encodings = BTreeSet<&'static str>;

/// An opened layout: a few numbers, with which its bits can be queried. Each method takes the bits
/// that it was opened from.
///
/// Callers keep indices in range, and `x` in the universe except in the batched methods, whose
/// answers for other numbers are discarded. The bits may be anything: every method then still
/// returns, in time bounded by their number and by what was asked for.
pub trait SetBody {
    /// How many keys are below `x`, and whether it is one.
    fn probe(&self, bits: Bits<'_>, x: u64) -> Probe;

    /// Whether `x` is a key.
    #[inline(always)]
    fn contains(&self, bits: Bits<'_>, x: u64) -> bool {
        matches!(self.hash(bits, x), Hashed::Key(_))
    }

    /// The number of `x` among the keys or among the non-keys. By default it is the rank.
    #[inline(always)]
    fn hash(&self, bits: Bits<'_>, x: u64) -> Hashed {
        hash_by_rank(x, self.probe(bits, x))
    }

    /// Sets `out[i]` to whether `queries[i]` is a key. The two are equally long. A query above
    /// `last` is outside the universe, and may get any answer.
    fn contains_many(&self, bits: Bits<'_>, last: u64, queries: &[u64], out: &mut [bool]) {
        queries.iter().zip(out).for_each(|(&x, found)| *found = self.contains(bits, x.min(last)));
    }

    /// As [`contains_many`](Self::contains_many), for the [`hash`](Self::hash).
    fn hash_many(&self, bits: Bits<'_>, last: u64, queries: &[u64], out: &mut [Hashed]) {
        queries.iter().zip(out).for_each(|(&x, hashed)| *hashed = self.hash(bits, x.min(last)));
    }

    /// Key or non-key number `index` in ascending order.
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64;

    /// Replaces each of `indices` by the key that has it as its number in ascending order.
    fn select_many(&self, bits: Bits<'_>, indices: &mut [u64]) {
        indices.iter_mut().for_each(|index| *index = self.select(bits, Side::Keys, *index));
    }

    /// The nearest of the set's `keys` keys that is at least `x` if `upward`, and otherwise at most.
    #[inline]
    fn neighbour(&self, bits: Bits<'_>, keys: u64, x: u64, upward: bool) -> Option<u64> {
        neighbour_by_rank(self, bits, keys, x, upward)
    }

    /// Appends keys or non-keys in ascending order from number `index`: at least one, at most `count`.
    fn read(&self, bits: Bits<'_>, side: Side, index: u64, count: u64, out: &mut Vec<u64>);

    /// Checks the whole body, notes its `encodings`, and returns where it ends.
    ///
    /// # Errors
    /// If its parts contradict each other, so that queries could too.
    fn verify(&self, bits: Bits<'_>, encodings: &mut Encodings) -> Result<BitPos, FormatError>;

    /// The lookup tables that the body's queries read.
    fn tables(&self, bits: Bits<'_>) -> SharedTables;
}

/// [`SetBody::neighbour`], by a probe and a select.
#[inline]
pub fn neighbour_by_rank<B: SetBody + ?Sized>(
    body: &B,
    bits: Bits<'_>,
    keys: u64,
    x: u64,
    upward: bool,
) -> Option<u64> {
    let Probe { rank, found } = body.probe(bits, x);
    let index = rank.wrapping_sub((!upward).into());
    if found { Some(x) } else { (index < keys).then(|| body.select(bits, Side::Keys, index)) }
}
