//! The queries that go by order: select, neighbours, and listing.

use super::header::{Buckets, specialised};
use super::locate::Bucket;
use super::walk::{NO_KEYS, Walk};
use crate::region::Wanted;
use alloc::vec::Vec;
use set_core::{Probe, Side};
use spillover::{Bits, cpu::accelerated, cpu::accelerated_with};
use trie_rank::ShapeDecoder;

/// The most numbers that are listed at once. It bounds the memory that a damaged count asks for.
const MAX_LISTED: u64 = 1 << 13;
/// The buckets that a listing passes, beyond one for each key.
const MAX_EMPTY: usize = 64;

impl Buckets {
    /// Key number `within` of `bucket`, which has that `index`, by the usual way.
    #[inline(always)]
    fn try_key_in(&self, bits: Bits<'_>, index: u64, bucket: &Bucket, within: u64) -> Option<u64> {
        let (view, word) = bucket.open(bits.try_window(bucket.start)?);
        Some(
            self.cut.first_of(index)
                | self.node(bucket).try_select(bits, view, word, within as u8)?,
        )
    }

    #[inline(never)]
    fn key_in(&self, bits: Bits<'_>, index: u64, bucket: &Bucket, within: u64) -> u64 {
        self.cut.first_of(index) | self.node(bucket).select(bits, bucket.view(bits), within as u8)
    }

    #[inline(always)]
    fn try_select(&self, bits: Bits<'_>, index: u64) -> Option<u64> {
        let (walk, within) = self.try_find(bits, Side::Keys, index)?;
        self.try_key_in(bits, walk.index, &walk.bucket, within)
    }

    /// Key or non-key number `index`.
    #[inline(never)]
    pub fn select_on(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        if side == Side::NonKeys {
            return self.find_non_key(bits, index).1;
        }
        let usual = accelerated_with(
            (self, bits, index),
            #[inline(always)]
            |this, bits, index| specialised!(this, known => known.try_select(bits, index)),
        );
        usual.unwrap_or_else(|| {
            let (walk, within) = self.search(bits, side, index);
            self.key_in(bits, walk.index, &walk.bucket, within)
        })
    }

    #[inline(never)]
    fn find_non_key(&self, bits: Bits<'_>, index: u64) -> (Walk, u64) {
        let (walk, within) = self.find(bits, Side::NonKeys, index);
        let skip = |x: u64, &key: &u64| x.wrapping_add((key <= x).into());
        let first = self.cut.first_of(walk.index).wrapping_add(within);
        (walk, self.keys_of(bits, &walk, &mut { NO_KEYS }).iter().fold(first, skip))
    }

    /// The nearest key to `x` that is at least `x` if `UPWARD`, and otherwise at most.
    #[inline(never)]
    pub fn neighbour<const UPWARD: bool>(&self, bits: Bits<'_>, x: u64) -> Option<u64> {
        let usual = accelerated_with(
            (self, bits, x),
            #[inline(always)]
            |this, bits, x| specialised!(this, known => known.try_neighbour::<UPWARD>(bits, x)),
        );
        usual.or_else(|| {
            let Probe { rank, found } = self.probe_slowly(bits, x);
            let index = rank.wrapping_sub((!UPWARD & !found).into());
            (index < self.keys).then(|| self.select_on(bits, Side::Keys, index))
        })
    }

    /// That key by the usual way, if it lies in the bucket of `x` or in the next.
    #[inline(always)]
    fn try_neighbour<const UPWARD: bool>(&self, bits: Bits<'_>, x: u64) -> Option<u64> {
        let (mut index, mut bucket) =
            (self.cut.bucket_of(x), self.try_bucket_of::<false>(bits, x, |_| ())?);
        let (view, word) = bucket.open(bits.try_window(bucket.start)?);
        let mut within = match self.node(&bucket).try_neighbour(bits, view, word, x, UPWARD)? {
            Ok(key) => return Some(self.cut.first_of(index) | key),
            Err(within) => within as u64,
        };
        if within >= bucket.head.keys.into() {
            index = Some(if UPWARD { index + 1 } else { index.wrapping_sub(1) })
                .filter(|&index| index < self.cut.buckets)?;
            bucket = self.try_bucket(bits, &self.try_mark::<false>(bits, index)?, index)?;
            let last = u64::from(bucket.head.keys).checked_sub(1)?;
            within = if UPWARD { 0 } else { last };
        }
        self.try_key_in(bits, index, &bucket, within)
    }

    /// Appends what is wanted, or a start of it.
    pub(super) fn list(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        let count = wanted.count.min(MAX_LISTED) as usize;
        match wanted.side {
            Side::Keys => accelerated(
                #[inline(always)]
                || self.list_keys(bits, wanted, count, out),
            ),
            Side::NonKeys => self.list_non_keys(bits, wanted, count, out),
        }
    }

    #[inline(always)]
    fn list_keys(&self, bits: Bits<'_>, wanted: Wanted, count: usize, out: &mut Vec<u64>) {
        let (mut walk, skipped) = self.find(bits, Side::Keys, wanted.index);
        let (start, skipped) = (out.len(), skipped.min(walk.bucket.head.keys.into()) as usize);
        let (mut decoder, mut listed) = (ShapeDecoder::default(), 0);
        out.reserve(skipped + count + 32);
        // A long way without keys ends the listing. The next one finds its start by the samples.
        for _ in 0..count + MAX_EMPTY {
            let first = wanted.first.wrapping_add(self.cut.first_of(walk.index));
            decoder.push(self.node(&walk.bucket), bits, walk.bucket.view(bits), first, out);
            listed += usize::from(walk.bucket.head.keys);
            if listed >= skipped + count || !self.step_on(bits, &mut walk) {
                break;
            }
        }
        decoder.finish(bits, out);
        out.truncate(start + skipped + count);
        out.drain(start..start + skipped);
    }

    fn list_non_keys(&self, bits: Bits<'_>, wanted: Wanted, count: usize, out: &mut Vec<u64>) {
        let ((mut walk, mut x), full) = (self.find_non_key(bits, wanted.index), out.len() + count);
        let mut room = NO_KEYS;
        loop {
            let (last, before) = (self.cut.first_of(walk.index + 1).wrapping_sub(1), out.len());
            for &key in self.keys_of(bits, &walk, &mut room) {
                out.extend((x..key).take(full - out.len()).map(|x| x.wrapping_add(wanted.first)));
                x = x.max(key.saturating_add(1));
            }
            out.extend((x..=last).take(full - out.len()).map(|x| x.wrapping_add(wanted.first)));
            x = last.saturating_add(1);
            if out.len() == before || out.len() == full || !self.step_on(bits, &mut walk) {
                return;
            }
        }
    }

    /// Replaces each of `indices` by its key. The buckets of a batch are all found, and asked for,
    /// before one is read.
    #[inline(never)]
    pub fn select_all(&self, bits: Bits<'_>, indices: &mut [u64]) {
        accelerated(
            #[inline(always)]
            move || {
                let mut found = [(0, Bucket::default()); 32];
                for indices in indices.chunks_mut(found.len()) {
                    for (index, found) in indices.iter_mut().zip(&mut found) {
                        let (walk, within) = self.find(bits, Side::Keys, *index);
                        bits.prefetch(walk.bucket.start);
                        (*found, *index) = ((walk.index, walk.bucket), within);
                    }
                    for (within, (index, bucket)) in indices.iter_mut().zip(&found) {
                        *within = self.key_in(bits, *index, bucket, *within);
                    }
                }
            },
        );
    }
}
