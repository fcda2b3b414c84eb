//! The vector search of a window. All of this crate's `unsafe` is here.

#![allow(unsafe_code)]

use super::rows::LANES;

/// How many of the window's ascending little-endian lanes are at most `spill`.
#[inline(always)]
pub(super) fn lanes_at_most(window: &[u8; LANES * 2], spill: i16) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return sse2(window, spill);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    portable(window, spill)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn sse2(window: &[u8; LANES * 2], spill: i16) -> usize {
    use core::arch::x86_64::*;
    // SAFETY: SSE2 is enabled, and the three unaligned loads cover the window's 48 bytes exactly.
    let (low, high) = unsafe {
        let spill = _mm_set1_epi16(spill);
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

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn portable(window: &[u8; LANES * 2], spill: i16) -> usize {
    window.as_chunks().0.iter().filter(|lane| i16::from_le_bytes(**lane) <= spill).count()
}

#[cfg(test)]
mod tests {
    use super::super::rows::{Row, max_keys};
    use super::*;

    #[test]
    fn the_twins_agree_at_every_boundary_of_every_row() {
        for log_size in 4..=16 {
            for row in (0..=max_keys(log_size)).map(|keys| Row::of(log_size, keys)) {
                let edges = (0..LANES).map(|lane| row.lane(lane) as i16).chain([i16::MIN, 0]);
                for spill in edges.flat_map(|edge| [edge.wrapping_sub(1), edge]) {
                    assert_eq!(lanes_at_most(row.window(), spill), portable(row.window(), spill));
                }
            }
        }
    }
}
