//! Writing the heads and the buckets, in parallel and in bounded memory.

use super::codebook::{COUNT_BITS, Codebook, ESCAPE, HeadsByCount};
use super::cut::{Cut, Reach};
use super::plan::BucketPlan;
use crate::encode_parts::TASK_KEYS;
use crate::task::Task;
use alloc::vec::Vec;
use core::ops::Range;
use set_core::{BuildError, LOAD_KEYS, parallel};
use spillover::{BitPos, BitVec, Bits, cpu::accelerated};

/// The heads and the buckets of consecutive marks.
#[derive(Default)]
pub(super) struct Written {
    pub heads: Vec<u8>,
    pub payload: BitVec,
    /// The codebook that was used last, and its number.
    codebook: Option<(usize, HeadsByCount)>,
}

/// Appends all that follows the tag.
pub(super) fn region(
    task: Task<'_>,
    plan: &BucketPlan,
    out: &mut BitVec,
) -> Result<(), BuildError> {
    let BucketPlan { cut, packing, samples, keys_through, .. } = plan;
    // A part is moved after it is written, so padding would not align it.
    packing.write_header(cut, task.nesting.is_whole, out);
    let mut heads_at = out.push_zeros(8 * cut.buckets);
    (0..)
        .zip(samples)
        .for_each(|(mark, &sample)| packing.write_sample(cut.place_of(mark), sample, out));

    let keys_before = |mark: usize| mark.checked_sub(1).map_or(0, |earlier| keys_through[earlier]);
    let batches = |mut marks: Range<usize>, max_keys: u64| {
        core::iter::from_fn(move || {
            let start = marks.next()?;
            marks.start += keys_through[marks.clone()]
                .partition_point(|&keys| keys <= keys_before(start) + max_keys);
            Some(start..marks.start)
        })
    };
    let first_codebook = packing.codebooks(cut).start;
    let (mut rest, first) = (task.keys, task.first);
    for marks in batches(0..samples.len(), LOAD_KEYS) {
        let (keys, loaded_before);
        (loaded_before, (keys, rest)) = (
            keys_before(marks.start),
            rest.split_at(keys_before(marks.end) - keys_before(marks.start)),
        );
        let loaded = keys.load();
        keys.release();
        let tasks = Vec::from_iter(batches(marks, TASK_KEYS));
        let written = parallel::map(&tasks, |marks| {
            let mut written = Written::default();
            for mark in marks.clone() {
                let [start, end] =
                    [mark, mark + 1].map(|mark| (keys_before(mark) - loaded_before) as usize);
                let codebook = first_codebook + usize::from(samples[mark].choice);
                written.push_mark(cut, mark as u64, codebook, &loaded[start..end], first)?;
            }
            Some(written)
        });
        for written in written {
            let Written { heads, payload, .. } =
                written.ok_or_else(|| BuildError::internal("the keys do not fit their buckets"))?;
            out.fill_from(heads_at, Bits::new(&heads), BitPos(0), 8 * heads.len() as u64);
            heads_at += 8 * heads.len() as u64;
            out.append(&payload);
        }
    }
    Ok(())
}

impl Written {
    /// Appends the buckets of `mark`, under the codebook of that `number`. It fails unless `keys`,
    /// counted from `first`, ascend within those buckets. Returns where the mark's place is in the
    /// payload, and whether it has escapes.
    pub fn push_mark(
        &mut self,
        cut: &Cut,
        mark: u64,
        number: usize,
        mut keys: &[u64],
        first: u64,
    ) -> Option<(u64, bool)> {
        let Self { heads, payload, codebook } = self;
        codebook.take_if(|(held, _)| *held != number);
        let (_, by_count) =
            codebook.get_or_insert_with(|| (number, HeadsByCount::new(Codebook::get(number))));
        let (buckets, codebook, most) =
            (cut.buckets_of(mark), by_count.codebook, by_count.codebook.most_keys());

        // Adding to a count would wait for the last key's store, so each key only marks an end.
        let (mut ends, mut counts) =
            ([0u32; 2 * Reach::MAX_BUCKETS], [0u8; 2 * Reach::MAX_BUCKETS]);
        let (counts, mut before) = (&mut counts[..(buckets.end - buckets.start) as usize], 0);
        for (end, key) in (1..).zip(keys) {
            ends[cut.bucket_of(key.wrapping_sub(first)).wrapping_sub(buckets.start) as usize
                % ends.len()] = end;
        }
        for (count, end) in counts.iter_mut().zip(ends) {
            (*count, before) = (u8::try_from(end.saturating_sub(before)).ok()?, end.max(before));
        }
        let (behind, ahead) = counts.split_at((cut.place_of(mark) - buckets.start) as usize);
        let escapes = || ahead.iter().chain(behind).filter(|&&count| count > most);
        let (listed, mut place) = (u8::try_from(escapes().count()).ok()?, 0);

        let mut index = buckets.start;
        for (is_ahead, counts) in [(false, behind), (true, ahead)] {
            if is_ahead {
                place = payload.len();
                let list = core::iter::once(&listed).filter(|_| listed > 0).chain(escapes());
                list.for_each(|&count| payload.push(count.into(), COUNT_BITS));
            }
            accelerated(
                #[inline(always)]
                || {
                    for &count in counts {
                        let (node, inside) =
                            (cut.empty.with_keys(count), keys.split_off(..count.into())?);
                        let (low_bits, bits) = match count <= most {
                            true => (by_count.low_bits(count), codebook.bits(node)),
                            false => (node.length().spill_bits(), node.length().whole_bits()),
                        };
                        let (start, first) =
                            (payload.push_zeros(bits), first.wrapping_add(cut.first_of(index)));
                        let spill =
                            node.encode(inside, first, payload, start + low_bits.into()).ok()?.0;
                        payload.fill_close(start, spill, low_bits);
                        heads.push(if count <= most {
                            by_count.head(count, spill >> low_bits)
                        } else {
                            ESCAPE
                        });
                        index += 1;
                    }
                    Some(())
                },
            )?;
        }
        keys.is_empty().then_some((place, listed > 0))
    }
}
