//! The keys in ascending order, alone or with their hashes.

use crate::batches::{Batches, Source, iterate_batches};
use crate::body::AnyBody;
use crate::embedded::EmbeddedSet;
use alloc::vec::Vec;
use core::ops::{Bound, Range, RangeBounds};
use set_core::Side;
use spillover::Bits;

/// The keys of a [`Set`](crate::Set) in ascending order, from [`iter`](crate::Set::iter) or
/// [`range`](crate::Set::range). From either end, it decodes many keys at a time.
#[derive(Clone)]
#[must_use]
pub struct SetIter<'a>(Batches<Numbers<'a>>);
iterate_batches!(SetIter, u64);

/// Keys in ascending order, each with its hash, from [`hashed_keys`](crate::Set::hashed_keys).
#[derive(Clone)]
#[must_use]
pub struct HashedKeys<'a>(Batches<KeysWithHashes<'a>>);
iterate_batches!(HashedKeys, (u64, u64));

impl EmbeddedSet {
    /// The keys or non-keys whose numbers in ascending order are in `indices`.
    pub fn iter<'a>(&self, bits: Bits<'a>, side: Side, indices: Range<u64>) -> SetIter<'a> {
        let end = u128::from(indices.end).min(self.count(side)) as u64;
        SetIter(Batches::new(Numbers { set: *self, bits, side }, indices.start..end))
    }

    /// The keys within `range` in ascending order, each with its hash.
    pub fn hashed_keys<'a>(
        &'a self,
        bits: Bits<'a>,
        range: impl RangeBounds<u64>,
    ) -> HashedKeys<'a> {
        HashedKeys(Batches::new(KeysWithHashes { set: self, bits }, self.ranks(bits, range)))
    }

    /// The ranks of the keys within `range`.
    pub(crate) fn ranks(&self, bits: Bits<'_>, range: impl RangeBounds<u64>) -> Range<u64> {
        let count_before = |x: u64, inclusive: bool| {
            let probe = self.probe(bits, x);
            probe.rank + u64::from(inclusive && probe.found)
        };
        let start = match range.start_bound() {
            Bound::Included(&x) => count_before(x, false),
            Bound::Excluded(&x) => count_before(x, true),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&x) => count_before(x, true),
            Bound::Excluded(&x) => count_before(x, false),
            Bound::Unbounded => self.len(),
        };
        start..end
    }
}

#[derive(Clone)]
struct Numbers<'a> {
    set: EmbeddedSet,
    bits: Bits<'a>,
    side: Side,
}

impl Source for Numbers<'_> {
    type Item = u64;

    fn read(&self, indices: Range<u64>, out: &mut Vec<u64>) {
        self.set.read(self.bits, self.side, indices, out);
    }
}

#[derive(Clone)]
struct KeysWithHashes<'a> {
    set: &'a EmbeddedSet,
    bits: Bits<'a>,
}

impl Source for KeysWithHashes<'_> {
    type Item = (u64, u64);

    fn read(&self, ranks: Range<u64>, out: &mut Vec<(u64, u64)>) {
        let count = ranks.end - ranks.start;
        if let AnyBody::LasVegas(body) = &self.set.body {
            let last_hash = self.set.len() - 1;
            let keep = |key, hash: u64| out.push((key, hash.min(last_hash)));
            body.read_hashed(self.bits, Side::Keys, ranks.start, count, keep);
        } else {
            let mut keys = Vec::with_capacity(count as usize);
            self.set.read(self.bits, Side::Keys, ranks.clone(), &mut keys);
            out.extend(keys.into_iter().zip(ranks));
        }
    }
}
