//! Writing runs of keys as Roaring bitmaps, in time that follows the size of the result.

use std::io::{self, Write};
use std::iter::{self, Peekable};

use roaring::RoaringBitmap;

/// The bits of a key that one container covers.
const CONTAINER_BITS: u32 = 16;

/// Writes the 32-bit format. The keys are below 2^32.
pub fn write_narrow(runs: impl Iterator<Item = (u64, u64)>, out: &mut dyn Write) -> io::Result<()> {
    next_bucket(&mut cut(runs, CONTAINER_BITS).peekable(), 0).serialize_into(out)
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
    let mut pieces = cut(runs(), CONTAINER_BITS).peekable();
    while let Some(high) = pieces.peek().map(|piece| piece.0 >> u32::BITS) {
        out.write_all(&(high as u32).to_le_bytes())?;
        next_bucket(&mut pieces, high).serialize_into(&mut *out)?;
    }
    Ok(())
}

/// `runs`, cut at each multiple of 2^`bits`.
fn cut(runs: impl Iterator<Item = (u64, u64)>, bits: u32) -> impl Iterator<Item = (u64, u64)> {
    runs.flat_map(move |(first, last)| {
        let blocks = first >> bits..=last >> bits;
        blocks.map(move |block| {
            (first.max(block << bits), last.min(block << bits | ((1 << bits) - 1)))
        })
    })
}

/// The bitmap of the next `pieces` that have this `high` half.
fn next_bucket(
    pieces: &mut Peekable<impl Iterator<Item = (u64, u64)>>,
    high: u64,
) -> RoaringBitmap {
    let (mut bitmap, mut container) = (RoaringBitmap::new(), Vec::new());
    while let Some(&(start, _)) = pieces.peek().filter(|piece| piece.0 >> u32::BITS == high) {
        let is_inside = |piece: &(u64, u64)| piece.0 >> CONTAINER_BITS == start >> CONTAINER_BITS;
        container.clear();
        container.extend(
            iter::from_fn(|| pieces.next_if(is_inside))
                .map(|(first, last)| first as u32..=last as u32),
        );
        // Roaring keeps what it is given if runs and an array take the same bytes. That is the array.
        let keys: usize = container.iter().map(|run| (run.end() - run.start()) as usize + 1).sum();
        if keys <= 2 * container.len() + 1 {
            bitmap.append(container.drain(..).flatten()).expect("the keys ascend");
        } else {
            for run in container.drain(..) {
                bitmap.insert_range(run);
            }
        }
    }
    bitmap.optimize();
    bitmap
}
