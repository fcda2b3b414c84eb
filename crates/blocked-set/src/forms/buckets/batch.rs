//! Many queries, taken through each stage together, so that none waits for memory or for itself.

use super::header::{Buckets, specialised};
use super::locate::Bucket;
use set_core::Probe;
use spillover::{BitPos, Bits};
use trie_rank::ShapeBatch;

/// The queries between asking for heads and reading them: enough to cover a trip to memory.
const AHEAD: usize = 16;
/// The heads of so few buckets stay in the second cache, so asking for them would only cost time.
const CACHED_BUCKETS: u64 = 1 << 18;

impl Buckets {
    /// Places all `queries`, and hands them to `sink` in batches. One above `last` gets any place.
    #[inline(always)]
    pub fn probe_all<const RANKED: bool>(
        &self,
        bits: Bits<'_>,
        last: u64,
        queries: &[u64],
        mut sink: impl FnMut(&[u64], &[Probe]),
    ) {
        let (mut batch, mut buckets) =
            (ShapeBatch::default(), [Bucket::default(); ShapeBatch::LANES]);
        let mut probes = [Probe::default(); ShapeBatch::LANES];
        let index_of = |x: &u64| self.cut.bucket_of(last.min(*x));
        let fetched = if self.cut.buckets > CACHED_BUCKETS { queries } else { &[] };
        let (first, mut later) = fetched.split_at(AHEAD.min(fetched.len()));
        first.iter().for_each(|x| self.prefetch_heads(bits, index_of(x)));
        for queries in queries.chunks(ShapeBatch::LANES) {
            let upcoming = later.split_off(..queries.len().min(later.len())).unwrap_or_default();
            let missed = specialised!(self, this => this.find_all::<RANKED>(bits, last, queries, upcoming, &mut buckets));
            for lane in (0..queries.len())
                .take_while(|lane| missed >> lane != 0)
                .filter(|lane| missed >> lane & 1 == 1)
            {
                buckets[lane] = self.bucket(bits, index_of(&queries[lane]));
            }
            let bucket = |lane: usize| &buckets[lane % ShapeBatch::LANES];
            batch.try_probe_all(
                self.cut.empty,
                bits,
                queries,
                #[inline(always)]
                |lane| {
                    let (view, word) = bucket(lane).open(bits.try_window(bucket(lane).start)?);
                    Some((bucket(lane).head.keys, view, word))
                },
                #[inline(always)]
                |lane, probe| {
                    let slot = &mut probes[lane % ShapeBatch::LANES];
                    match probe {
                        Some(probe) if RANKED => *slot = probe.after(bucket(lane).keys_before),
                        Some(probe) => slot.found = probe.found,
                        None => *slot = self.probe_slowly(bits, last.min(queries[lane])),
                    }
                },
            );
            sink(queries, &probes);
        }
    }

    /// Finds the buckets of `queries` and asks for their bits, and meanwhile for the heads of those
    /// that are `upcoming`. Returns a one for each that the usual way does not find.
    #[inline(always)]
    fn find_all<const RANKED: bool>(
        &self,
        bits: Bits<'_>,
        last: u64,
        queries: &[u64],
        upcoming: &[u64],
        buckets: &mut [Bucket],
    ) -> u64 {
        let (index_of, mut missed) = (|x: &u64| self.cut.bucket_of(last.min(*x)), 0);
        for (lane, (x, bucket)) in queries.iter().zip(buckets).enumerate() {
            if let Some(mark) = self.try_mark::<RANKED>(bits, index_of(x))
                && let Some(Bucket { keys_before, start, head }) =
                    self.try_bucket(bits, &mark, index_of(x))
            {
                *bucket = Bucket {
                    keys_before: if RANKED { keys_before } else { bucket.keys_before },
                    start,
                    head,
                };
                bits.prefetch(start);
            } else {
                missed |= 1 << (lane % ShapeBatch::LANES);
            }
            if let Some(x) = upcoming.get(lane) {
                bits.prefetch(bucket.start + 8 * u64::from(self.cut.empty.log_size()) + 32);
                self.prefetch_heads(bits, index_of(x));
            }
        }
        missed
    }

    #[inline(always)]
    fn prefetch_heads(&self, bits: Bits<'_>, index: u64) {
        let mark = self.cut.mark_of(index);
        let first = BitPos(self.first_head_byte(self.cut.place_of(mark), index).wrapping_mul(8));
        bits.prefetch(self.sample_at(mark));
        bits.prefetch_lines(first, (self.cut.reach() / 64) as u8);
        bits.prefetch(first + 8 * self.cut.reach());
    }
}
