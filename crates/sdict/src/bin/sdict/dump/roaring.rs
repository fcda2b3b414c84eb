//! Writing runs of keys as Roaring bitmaps, in time that follows the size of the result.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use roaring::RoaringBitmap;

/// The bits of a key that one container covers.
const CONTAINER_BITS: u32 = 16;

/// Writes the 32-bit format. The keys are below 2^32.
pub fn write_narrow(runs: impl Iterator<Item = (u64, u64)>, out: &mut dyn Write) -> io::Result<()> {
    let mut bitmap = RoaringBitmap::new();
    for_each_bucket(runs, |_, only| {
        bitmap = only;
        Ok(())
    })?;
    bitmap.serialize_into(out)
}

/// Writes the 64-bit format, a bucket at a time. It starts with their number, so `runs` is read twice.
pub fn write_wide<I: Iterator<Item = (u64, u64)>>(
    runs: impl Fn() -> I,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut buckets, mut uncounted) = (0u64, 0);
    for (first, last) in runs().map(|(first, last)| (first >> u32::BITS, last >> u32::BITS)) {
        buckets += (last + 1).saturating_sub(first.max(uncounted));
        uncounted = last + 1;
    }
    out.write_all(&buckets.to_le_bytes())?;
    for_each_bucket(runs(), |high, bitmap| {
        out.write_all(&high.to_le_bytes())?;
        bitmap.serialize_into(&mut *out)
    })
}

/// Gives `each` the high half and the bitmap of every bucket that has keys.
fn for_each_bucket(
    runs: impl Iterator<Item = (u64, u64)>,
    mut each: impl FnMut(u32, RoaringBitmap) -> io::Result<()>,
) -> io::Result<()> {
    let (mut bitmap, mut pending, mut current) = (RoaringBitmap::new(), Vec::new(), 0);
    // Ends the `current` container, and its bucket unless the `next` is in it too.
    let mut end_container = |pending: &mut Vec<_>, current: u64, next: Option<u64>| {
        let high = current >> CONTAINER_BITS;
        add_container(&mut bitmap, pending);
        if bitmap.is_empty() || next.is_some_and(|next| next >> CONTAINER_BITS == high) {
            return Ok(());
        }
        bitmap.optimize();
        each(high as u32, std::mem::take(&mut bitmap))
    };
    for (first, last) in runs {
        for container in first >> CONTAINER_BITS..(last >> CONTAINER_BITS) + 1 {
            if container != current {
                end_container(&mut pending, current, Some(container))?;
                current = container;
            }
            let start = container << CONTAINER_BITS;
            pending.push(first.max(start) as u32..=last.min(start | u64::from(u16::MAX)) as u32);
        }
    }
    end_container(&mut pending, current, None)
}

/// Moves the `runs` of one container to the end of `bitmap`.
fn add_container(bitmap: &mut RoaringBitmap, runs: &mut Vec<RangeInclusive<u32>>) {
    // Roaring keeps what it is given if runs and an array take the same bytes. That is the array.
    let keys: usize = runs.iter().map(|run| (run.end() - run.start()) as usize + 1).sum();
    if keys <= 2 * runs.len() + 1 {
        bitmap.append(runs.drain(..).flatten()).expect("the keys ascend");
    } else {
        for run in runs.drain(..) {
            bitmap.insert_range(run);
        }
    }
}
