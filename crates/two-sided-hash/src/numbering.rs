//! The hashes of many numbers at once. They follow from a rank, except among block pairs.

use crate::body::AnyBody;
use crate::embedded::EmbeddedSet;
use alloc::vec::Vec;
use core::ops::Range;
use set_core::{Hashed, Probe, Side, hash_by_rank};
use spillover::Bits;

/// Sorts and merges `intervals`, and drops what is not below `count`.
fn tidy(intervals: &mut Vec<Range<u64>>, count: u128) {
    intervals.iter_mut().for_each(|range| range.end = count.min(range.end.into()) as u64);
    intervals.retain(|range| !range.is_empty());
    intervals.sort_unstable_by_key(|range| range.start);
    intervals.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        kept.end = if touches { kept.end.max(next.end) } else { kept.end };
        touches
    });
}

impl EmbeddedSet {
    /// Whether the hash numbers the keys, and the non-keys, in ascending order.
    pub fn hash_is_rank(&self) -> bool {
        !matches!(self.body, AnyBody::LasVegas(_))
    }

    /// The hashes of the keys, or of the non-keys, among the numbers in all of `ranges`. They are
    /// ascending intervals that neither touch nor are empty: at most six for each range.
    ///
    /// The set must come from [`encode`](Self::encode). That of a [`Set`](crate::Set) in the Las
    /// Vegas layout may number a crowded block in no order, and then the intervals are wrong.
    pub fn hash_union(&self, bits: Bits<'_>, side: Side, ranges: &[Range<u64>]) -> Vec<Range<u64>> {
        let mut union = Vec::new();
        for range in ranges {
            let range = range.start..self.universe().min(range.end.into()) as u64;
            match &self.body {
                _ if range.is_empty() => {}
                AnyBody::LasVegas(body) => body.hash_intervals(bits, range, |of, hashes| {
                    union.extend((of == side).then_some(hashes));
                }),
                _ => {
                    let [start, end] = [range.start, range.end].map(|x| {
                        let rank = self.probe(bits, x).rank;
                        if side == Side::Keys { rank } else { x.saturating_sub(rank) }
                    });
                    union.push(start..end);
                }
            }
        }
        tidy(&mut union, self.count(side));
        union
    }

    /// Sets `out[i]` to the hash of `start + i`. This is faster than hashing them one by one.
    pub fn hash_range(&self, bits: Bits<'_>, start: u64, out: &mut [Hashed]) {
        let inside = self.universe().saturating_sub(start.into()).min(out.len() as u128);
        let (out, outside) = out.split_at_mut(inside as usize);
        outside.fill(Hashed::Outside);
        if let AnyBody::LasVegas(body) = &self.body {
            body.hash_range(bits, start, out);
        } else {
            let mut rank = self.probe(bits, start).rank;
            let mut keys =
                self.iter(bits, Side::Keys, rank..rank.saturating_add(inside as u64)).peekable();
            for (x, hashed) in (start..=u64::MAX).zip(out.iter_mut()) {
                let found = keys.next_if_eq(&x).is_some();
                *hashed = hash_by_rank(x, Probe { rank, found });
                rank += u64::from(found);
            }
        }
        out.iter_mut().for_each(|hashed| *hashed = self.within_range(*hashed));
    }

    /// How many fields of the set are read to hash `x`, on whichever path it takes. A field is the
    /// gap of a node, a leaf, or an entry of a table. It measures work without a clock, and any
    /// release may count differently.
    pub fn reads(&self, bits: Bits<'_>, x: u64) -> u32 {
        match &self.body {
            AnyBody::Blocked(body) if self.covers(x) => body.reads(bits, x),
            AnyBody::Exact(body) if self.covers(x) => body.tree(bits).reads(x),
            AnyBody::LasVegas(body) if self.covers(x) => body.reads(bits, x),
            _ => 0,
        }
    }

    /// The [`reads`](Self::reads) for `x` if it takes the fast path of the Las Vegas layout, on
    /// which the main structure of a block pair answers.
    pub fn fast_path_reads(&self, bits: Bits<'_>, x: u64) -> Option<u32> {
        match &self.body {
            AnyBody::LasVegas(body) if self.covers(x) => body.fast_path_reads(bits, x),
            _ => None,
        }
    }
}
