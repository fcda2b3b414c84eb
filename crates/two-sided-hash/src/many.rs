//! `rank` and `select` for many queries at once.

use crate::body::with_body;
use crate::embedded::{EmbeddedSet, common_length};
use crate::set::Set;
use set_core::{Hashed, SetBody, Side};
use spillover::Bits;

/// The queries that are taken at a time: few enough that their answers stay in the first cache.
const BATCH: usize = 256;

/// Decoding passes this many keys in about the time of one `select`.
const NEAR_KEYS: u64 = 8;
/// So many near indices repay the start of a decoding.
const FEWEST_NEAR: usize = 16;

impl<B: AsRef<[u8]>> Set<B> {
    /// Sets `out[i]` to the [`rank`](Self::rank) of `queries[i]`, as far as both slices go.
    /// It gains what [`contains_many`](Self::contains_many) does.
    ///
    /// ```
    /// let mut ranks = [0; 3];
    /// two_sided_hash::Set::from_iter([10, 20]).rank_many(&[20, 5, 99], &mut ranks);
    /// assert_eq!(ranks, [1, 0, 2]);
    /// ```
    pub fn rank_many(&self, queries: &[u64], out: &mut [u64]) {
        let (set, bits) = self.embedded();
        set.rank_many(bits, queries, out);
    }

    /// Sets `out[i]` to the key that [`select`](Self::select) gives for `indices[i]`, as far as both
    /// slices go. Indices that ascend in small steps are answered by one decoding.
    ///
    /// ```
    /// let mut keys = [None; 3];
    /// two_sided_hash::Set::from_iter([10, 20]).select_many(&[1, 2, 0], &mut keys);
    /// assert_eq!(keys, [Some(20), None, Some(10)]);
    /// ```
    pub fn select_many(&self, indices: &[u64], out: &mut [Option<u64>]) {
        let (set, bits) = self.embedded();
        set.select_many(bits, indices, out);
    }
}

impl EmbeddedSet {
    fn rank_many(&self, bits: Bits<'_>, queries: &[u64], out: &mut [u64]) {
        if !self.hash_is_rank() {
            return queries.iter().zip(out).for_each(|(&x, rank)| *rank = self.probe(bits, x).rank);
        }
        let mut hashes = [Hashed::Outside; BATCH];
        for (queries, out) in queries.chunks(BATCH).zip(out.chunks_mut(BATCH)) {
            self.hash_many(bits, queries, &mut hashes);
            for ((&x, hashed), rank) in queries.iter().zip(&hashes).zip(out) {
                let (Hashed::Key(number) | Hashed::NonKey(number)) = *hashed else {
                    *rank = self.len();
                    continue;
                };
                let of_non_key = x.wrapping_sub(number).min(self.len());
                *rank =
                    core::hint::select_unpredictable(hashed.key().is_some(), number, of_non_key);
            }
        }
    }

    fn select_many(&self, bits: Bits<'_>, indices: &[u64], out: &mut [Option<u64>]) {
        let (indices, out) = common_length(indices, out);
        let is_near = |index: &u64, next: &u64| index <= next && next - index <= NEAR_KEYS;
        let (mut answered, mut start) = (0, 0);
        for near in indices.chunk_by(is_near) {
            if near.len() >= FEWEST_NEAR {
                self.select_apart(bits, &indices[answered..start], &mut out[answered..start]);
                answered = start + near.len();
                self.select_near(bits, near, &mut out[start..answered]);
            }
            start += near.len();
        }
        self.select_apart(bits, &indices[answered..], &mut out[answered..]);
    }

    /// Answers ascending `indices` by decoding all keys from the first to the last.
    fn select_near(&self, bits: Bits<'_>, indices: &[u64], out: &mut [Option<u64>]) {
        let (mut at, last) = (indices[0], indices[indices.len() - 1]);
        let mut keys = self.iter(bits, Side::Keys, at..last.saturating_add(1));
        let mut key = keys.next();
        for (&index, slot) in indices.iter().zip(out) {
            (at..index).for_each(|_| key = keys.next());
            (*slot, at) = (key, index);
        }
    }

    fn select_apart(&self, bits: Bits<'_>, indices: &[u64], out: &mut [Option<u64>]) {
        let Some(last_index) = self.len().checked_sub(1) else { return out.fill(None) };
        let mut keys = [0; BATCH];
        for (indices, out) in indices.chunks(BATCH).zip(out.chunks_mut(BATCH)) {
            let keys = &mut keys[..indices.len()];
            keys.iter_mut().zip(indices).for_each(|(key, &index)| *key = index.min(last_index));
            with_body!(&self.body, body => body.select_many(bits, keys));
            for ((&index, &key), slot) in indices.iter().zip(&*keys).zip(out) {
                *slot = (index <= last_index).then_some(key.min(self.last()));
            }
        }
    }
}
