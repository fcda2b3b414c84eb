//! The sum of heads in AVX2.

use super::window::{Sums, Window};
use crate::forms::buckets::codebook::{Codebook, ESCAPE};
use core::arch::x86_64::*;

pub mod detected {
    cpufeatures::new!(avx2, "avx2");
    pub use avx2::get;
}

/// The totals of each lane so far. None passes a byte in four vectors.
#[derive(Clone, Copy)]
struct Totals {
    keys: __m256i,
    extras: __m256i,
    escapes: __m256i,
}

/// It has no `target_feature`, so that it is sure to be inlined into a caller that has.
///
/// # Safety
/// The processor must have AVX2.
#[inline(always)]
pub unsafe fn sum<const ESCAPES: bool>(codebook: Codebook, window: Window<'_>) -> Sums {
    // SAFETY: the caller vouches for AVX2, and a window has four vectors.
    unsafe {
        let zero = _mm256_setzero_si256();
        let mut totals = Totals { keys: zero, extras: zero, escapes: zero };
        totals = add_two(totals, codebook, window, 0);
        if window.wide {
            totals = add_two(totals, codebook, window, 64);
        }
        let mut all = _mm256_sad_epu8(totals.keys, zero);
        all = _mm256_or_si256(all, _mm256_slli_epi64(_mm256_sad_epu8(totals.extras, zero), 16));
        if ESCAPES {
            all =
                _mm256_or_si256(all, _mm256_slli_epi64(_mm256_sad_epu8(totals.escapes, zero), 32));
        }
        let all = _mm_add_epi64(_mm256_castsi256_si128(all), _mm256_extracti128_si256(all, 1));
        let all = _mm_cvtsi128_si64(_mm_add_epi64(all, _mm_unpackhi_epi64(all, all))) as u64;
        Sums { keys: all & 0xffff, extras: u64::from(all as u32 >> 16), escapes: all >> 32 }
    }
}

/// Adds the 64 heads from `at`, which is 0 or 64.
#[inline(always)]
unsafe fn add_two(totals: Totals, codebook: Codebook, window: Window<'_>, at: usize) -> Totals {
    // SAFETY: as in `sum`. The last load ends with byte `at` + 64, which the window has.
    unsafe {
        let (bytes, keep) = (window.bytes.as_ptr().add(at), window.keep.as_ptr().add(at));
        let (mut first, mut second) = (load(bytes), load(bytes.add(32)));
        if window.shift != 0 {
            let down = _mm_cvtsi32_si128(window.shift as i32);
            let up = _mm_cvtsi32_si128(8 - window.shift as i32);
            first = _mm256_or_si256(
                _mm256_srl_epi64(first, down),
                _mm256_sll_epi64(load(bytes.add(1)), up),
            );
            second = _mm256_or_si256(
                _mm256_srl_epi64(second, down),
                _mm256_sll_epi64(load(bytes.add(33)), up),
            );
        }
        let totals = add(totals, codebook, _mm256_and_si256(first, load(keep)));
        add(totals, codebook, _mm256_and_si256(second, load(keep.add(32))))
    }
}

#[inline(always)]
unsafe fn add(totals: Totals, codebook: Codebook, heads: __m256i) -> Totals {
    let lanes = codebook.lanes();
    // SAFETY: as in `sum`.
    unsafe {
        let rows = _mm256_and_si256(_mm256_srli_epi16(heads, 4), _mm256_set1_epi8(15));
        // A head and its row's edge have the same sign.
        let is_upper = _mm256_cmpgt_epi8(heads, _mm256_shuffle_epi8(twice(lanes.edges), rows));
        let keys = _mm256_blendv_epi8(
            _mm256_shuffle_epi8(twice(lanes.lower), rows),
            _mm256_shuffle_epi8(twice(lanes.upper), rows),
            is_upper,
        );
        let beyond = _mm256_subs_epu8(heads, twice(lanes.ramp));
        let is_escape = _mm256_cmpeq_epi8(heads, _mm256_set1_epi8(ESCAPE as i8));
        Totals {
            keys: _mm256_add_epi8(_mm256_add_epi8(totals.keys, beyond), keys),
            extras: _mm256_add_epi8(totals.extras, _mm256_shuffle_epi8(twice(lanes.extras), keys)),
            escapes: _mm256_sub_epi8(totals.escapes, is_escape),
        }
    }
}

#[inline(always)]
unsafe fn load(bytes: *const u8) -> __m256i {
    // SAFETY: as in `sum`, and the caller has 32 bytes there.
    unsafe { _mm256_loadu_si256(bytes.cast()) }
}

#[inline(always)]
unsafe fn twice(table: &[u8; 16]) -> __m256i {
    // SAFETY: as in `sum`, and the load covers the table exactly.
    unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast())) }
}
