//! The queries that go by order: select, neighbours, and listing.

use super::codebook::{Codebook, ESCAPE};
use super::header::Buckets;
use super::locate::Bucket;
use crate::region::Wanted;
use alloc::vec::Vec;
use binom_approx::partition_point;
use set_core::Side;
use spillover::{Bits, cpu::accelerated};
use trie_rank::ShapeNode;

/// The most numbers that are listed at once. It bounds the memory that a damaged count asks for.
const MAX_LISTED: u64 = 1 << 13;
/// A listing ends after so many buckets without a key. The next one finds its start by the samples.
const MAX_EMPTY: u32 = 64;

/// Room for the keys of any bucket.
pub(super) type Decoded = [u64; u8::MAX as usize + ShapeNode::DECODE_SLACK];
pub(super) const NO_KEYS: Decoded = [0; _];

/// A bucket, from which the next is found by one head.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub index: u64,
    pub bucket: Bucket,
    codebook: Codebook,
}

impl Buckets {
    #[inline(always)]
    fn walk_inline(&self, bits: Bits<'_>, index: u64) -> Walk {
        let mark = self.mark(bits, self.cut.mark_of(index));
        let bucket =
            self.try_bucket(bits, &mark, index).unwrap_or_else(|| self.bucket(bits, index));
        Walk { index, bucket, codebook: self.codebook(&mark) }
    }

    /// The walk that starts at bucket `index`. It is out of line, for the places that need it seldom.
    #[inline(never)]
    pub(super) fn walk_from(&self, bits: Bits<'_>, index: u64) -> Walk {
        accelerated(
            #[inline(always)]
            || self.walk_inline(bits, index),
        )
    }

    /// The next bucket, unless `walk` is at the last.
    #[inline(always)]
    pub(super) fn step_on(&self, bits: Bits<'_>, walk: Walk) -> Option<Walk> {
        let Walk { bucket, codebook, .. } = walk;
        let index = Some(walk.index + 1).filter(|&index| index < self.cut.buckets)?;
        let head = bits.window(self.heads + 8 * index) as u8;
        if index & (self.cut.reach() - 1) == 0
            || head == ESCAPE
            || bucket.head.keys > codebook.most_keys()
        {
            return Some(self.walk_from(bits, index));
        }
        let bucket = Bucket {
            keys_before: bucket.keys_before.wrapping_add(bucket.head.keys.into()),
            start: bucket.start + codebook.bits(self.node(&bucket)),
            head: codebook.head(head),
        };
        Some(Walk { index, bucket, codebook })
    }

    /// The numbers on `side` before the place of `mark`.
    #[inline(always)]
    fn before_mark(&self, bits: Bits<'_>, side: Side, mark: u64) -> u64 {
        let mark = self.mark(bits, mark);
        side.count(self.cut.first_of(mark.place), mark.keys_before)
    }

    /// The bucket that has number `index` of `side`, and the number's index within it.
    #[inline(always)]
    fn find(&self, bits: Bits<'_>, side: Side, index: u64) -> (Walk, u64) {
        let cut = &self.cut;
        let before = |walk: &Walk| side.count(cut.first_of(walk.index), walk.bucket.keys_before);

        // All of these only guess, so their rounding decides nothing.
        let (marks, buckets) = (cut.marks(), cut.buckets.cast_signed() as f64);
        let total = side.count(cut.first_of(cut.buckets), self.keys);
        let buckets_each = buckets / total as f64;
        let buckets_for = |count: u64| (count as f64 * buckets_each) as u64;
        let likely = cut.marks_in(buckets_for(index)).min(marks - 1);
        let nearer =
            cut.marks_in(buckets_for(index.abs_diff(self.before_mark(bits, side, likely))));
        let likely = if index < self.before_mark(bits, side, likely) {
            likely.saturating_sub(nearer + 1)
        } else {
            likely.saturating_add(nearer)
        };
        let mark = partition_point(
            marks - 1,
            likely.min(marks.saturating_sub(2)),
            #[inline(always)]
            |mark| self.before_mark(bits, side, mark + 1) <= index,
        );

        let (low, high) = (cut.place_of(mark).min(cut.buckets - 1), cut.place_of(mark + 1) - 1);
        let (start, end) = (
            self.before_mark(bits, side, mark),
            if mark + 1 < marks { self.before_mark(bits, side, mark + 1) } else { total },
        );
        let share = index.wrapping_sub(start) as f64 / end.wrapping_sub(start) as f64;
        // A step back costs as much as ten steps on, so the guess is a little early.
        let mut at = (low + ((high - low + 1) as f64 * share).min(1024.0) as u64)
            .saturating_sub(3)
            .clamp(low, high);
        let mut walk = self.walk_inline(bits, at);
        let mut back = 2;
        while before(&walk) > index && at > low {
            at =
                at.saturating_sub(buckets_for(before(&walk) - index).saturating_add(back)).max(low);
            (walk, back) = (self.walk_from(bits, at), 2 * back);
        }
        loop {
            let within = index.wrapping_sub(before(&walk));
            let is_here = within < side.count(cut.first_of(1), walk.bucket.head.keys.into());
            match if is_here || walk.index >= high { None } else { self.step_on(bits, walk) } {
                Some(next) => walk = next,
                None => return (walk, within),
            }
        }
    }

    /// The keys of the bucket of `walk`, counted from the region's start.
    #[inline(never)]
    pub(super) fn keys_of<'a>(
        &self,
        bits: Bits<'_>,
        walk: &Walk,
        room: &'a mut Decoded,
    ) -> &'a [u64] {
        let node = self.node(&walk.bucket);
        accelerated(
            #[inline(always)]
            || node.decode(bits, walk.bucket.view(bits), self.cut.first_of(walk.index), room),
        );
        &room[..node.keys().into()]
    }

    #[inline(always)]
    fn key_in(&self, bits: Bits<'_>, index: u64, bucket: &Bucket, within: u64) -> u64 {
        self.cut.first_of(index) | self.node(bucket).select(bits, bucket.view(bits), within as u8)
    }

    /// Key or non-key number `index`.
    #[inline(never)]
    pub fn select_on(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        accelerated(
            #[inline(always)]
            || match side {
                Side::Keys => {
                    let (walk, within) = self.find(bits, Side::Keys, index);
                    self.key_in(bits, walk.index, &walk.bucket, within)
                }
                Side::NonKeys => self.find_non_key(bits, index).1,
            },
        )
    }

    #[inline(always)]
    fn find_non_key(&self, bits: Bits<'_>, index: u64) -> (Walk, u64) {
        let (walk, within) = self.find(bits, Side::NonKeys, index);
        let skip = |x: u64, &key: &u64| x.wrapping_add((key <= x).into());
        let first = self.cut.first_of(walk.index).wrapping_add(within);
        (walk, self.keys_of(bits, &walk, &mut { NO_KEYS }).iter().fold(first, skip))
    }

    /// The nearest key to `x` that is at least `x` if `upward`, and otherwise at most.
    #[inline(always)]
    pub fn neighbour(&self, bits: Bits<'_>, x: u64, upward: bool) -> Option<u64> {
        let (bucket, probe) = if let Some(bucket) = self.try_bucket_of::<true>(bits, x, |_| ())
            && let Some(probe) = self.try_probe_in(bits, &bucket, x)
        {
            (bucket, probe)
        } else {
            core::hint::cold_path();
            let bucket = self.bucket(bits, self.cut.bucket_of(x));
            (bucket, self.node(&bucket).probe(bits, bucket.view(bits), x))
        };
        let within = probe.rank.wrapping_sub((!upward & !probe.found).into());
        if within < bucket.head.keys.into() {
            return Some(self.key_in(bits, self.cut.bucket_of(x), &bucket, within));
        }
        let index = bucket.keys_before.wrapping_add(within);
        (index < self.keys).then(|| self.select_on(bits, Side::Keys, index))
    }

    /// Appends what is wanted, or a start of it.
    #[inline(always)]
    pub(super) fn list(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        let (start, count) = (out.len(), wanted.count.min(MAX_LISTED) as usize);
        if wanted.side == Side::NonKeys {
            return self.list_non_keys(bits, wanted, count, out);
        }
        let (first, skipped) = self.find(bits, Side::Keys, wanted.index);
        let skipped = skipped.min(first.bucket.head.keys.into()) as usize;
        let (mut next, mut filled, mut empty) = (Some(first), start, 0);
        while let Some(walk) =
            next.filter(|_| filled < start + skipped + count && empty < MAX_EMPTY)
        {
            let node = self.node(&walk.bucket);
            let end = filled + usize::from(node.keys());
            if out.len() < end + ShapeNode::DECODE_SLACK {
                out.resize(end.max(start + count + 32) + ShapeNode::DECODE_SLACK, 0);
            }
            let first = wanted.first.wrapping_add(self.cut.first_of(walk.index));
            node.decode(bits, walk.bucket.view(bits), first, &mut out[filled..]);
            (next, filled, empty) =
                (self.step_on(bits, walk), end, if end == filled { empty + 1 } else { 0 });
        }
        out.truncate(filled.min(start + skipped + count));
        out.drain(start..start + skipped);
    }

    #[inline(always)]
    fn list_non_keys(&self, bits: Bits<'_>, wanted: Wanted, count: usize, out: &mut Vec<u64>) {
        let ((first, mut x), full) = (self.find_non_key(bits, wanted.index), out.len() + count);
        let (mut next, mut room) = (Some(first), NO_KEYS);
        while let Some(walk) = next {
            let (last, before) = (self.cut.first_of(walk.index + 1).wrapping_sub(1), out.len());
            for &key in self.keys_of(bits, &walk, &mut room) {
                out.extend((x..key).take(full - out.len()).map(|x| x.wrapping_add(wanted.first)));
                x = x.max(key.saturating_add(1));
            }
            out.extend((x..=last).take(full - out.len()).map(|x| x.wrapping_add(wanted.first)));
            x = last.saturating_add(1);
            next = if before < out.len() && out.len() < full {
                self.step_on(bits, walk)
            } else {
                None
            };
        }
    }
}
