//! The search of a window, in vectors and in words. All of this crate's `unsafe` is here.
//!
//! Each counts the window's ascending little-endian lanes that are at most `spill`. The lanes are
//! below 2^15. A damaged spill may not be: the vectors then count as for some other spill, but the
//! words give nonsense.

#![allow(unsafe_code)]

use super::rows::{LANES, Window};

/// The search with the fewest instructions, for many at once.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
pub(super) fn in_vectors(window: &Window, spill: u64) -> usize {
    use core::arch::x86_64::*;
    // SAFETY: SSE2 is enabled, and the three unaligned loads cover the window's 48 bytes exactly.
    let (low, high) = unsafe {
        let spill = _mm_set1_epi16(spill as i16);
        let above = |part| {
            _mm_cmpgt_epi16(_mm_loadu_si128(window.as_ptr().cast::<__m128i>().add(part)), spill)
        };
        (
            _mm_movemask_epi8(_mm_packs_epi16(above(0), above(1))),
            _mm_movemask_epi8(_mm_packs_epi16(above(2), _mm_set1_epi16(-1))),
        )
    };
    (low as u32 | (high as u32) << 16).trailing_zeros() as usize
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use portable as in_vectors;

/// What [`in_vectors`] gives for any spill, without vectors.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
pub(super) fn portable(window: &Window, spill: u64) -> usize {
    u64::try_from(spill as i16).map_or(0, |spill| in_words(window, spill))
}

/// The search with four lanes to a word. It has the shortest wait, for a single query:
/// the way into a vector register and back takes longer than all of this.
#[inline(always)]
pub(super) fn in_words(window: &Window, spill: u64) -> usize {
    const ONES: u64 = u64::MAX / 0xffff;
    const TOPS: u64 = ONES << 15;
    const HALF: usize = LANES / 4 / 2;

    let word = |index: usize| u64::from_le_bytes(window.as_chunks().0[index]);
    // All ones for the lower half. A choice, or a shift by 63, would be compiled to loads that wait
    // for the spill.
    let lower = (spill.wrapping_sub(word(HALF) & 0xffff) as i64 >> 32) as u64;
    let spills = spill.wrapping_mul(ONES) | TOPS;
    let count = |index: usize| {
        let lanes = word(HALF + index) ^ (word(index) ^ word(HALF + index)) & lower;
        (spills.wrapping_sub(lanes) & TOPS).count_ones() as usize
    };
    (count(0) + count(1)) + (count(2) + (!lower as usize & (LANES / 2)))
}

#[cfg(test)]
mod tests {
    use super::super::rows::{Row, max_keys};
    use super::*;

    #[test]
    fn the_twins_count_the_lanes_at_every_boundary_of_every_row() {
        for log_size in 4..=16 {
            for row in (0..=max_keys(log_size)).map(|keys| Row::of(log_size, keys)) {
                let lanes = (0..LANES).map(|lane| row.lane(lane));
                for spill in lanes.clone().flat_map(|edge| [edge.saturating_sub(1), edge]) {
                    let count = lanes.clone().filter(|&lane| lane <= spill).count();
                    assert_eq!(in_vectors(row.window(), spill), count);
                    assert_eq!(in_words(row.window(), spill), count);
                    for spill in [spill, spill | 1 << 15, spill | 1 << 16, !spill] {
                        assert_eq!(portable(row.window(), spill), in_vectors(row.window(), spill));
                    }
                }
            }
        }
    }
}
