//! The sum of many heads, in AVX2, in NEON and portably. All of this crate's `unsafe` is here.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod window;

pub(super) use window::{Sums, Window};

use super::codebook::Codebook;
#[cfg(any(test, not(all(target_arch = "aarch64", target_feature = "neon"))))]
use super::{codebook::ESCAPE, cut::WINDOW};

#[inline(always)]
pub(super) fn sum<const ESCAPES: bool>(codebook: Codebook, window: Window<'_>) -> Sums {
    #[cfg(target_arch = "x86_64")]
    if avx2::detected::get() {
        // SAFETY: the processor has AVX2.
        return unsafe { avx2::sum::<ESCAPES>(codebook, window) };
    }
    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
    // SAFETY: NEON is enabled.
    return unsafe { neon::sum::<ESCAPES>(codebook, window) };
    #[cfg(not(all(target_arch = "aarch64", target_feature = "neon")))]
    portable::<ESCAPES>(codebook, window.bytes, window.shift, window.keep, window.wide)
}

/// The twin without vectors. It takes the window apart, so that no other path builds one in memory.
#[cfg(any(test, not(all(target_arch = "aarch64", target_feature = "neon"))))]
#[inline(never)]
fn portable<const ESCAPES: bool>(
    codebook: Codebook,
    bytes: &[u8; WINDOW + 1],
    shift: u32,
    keep: &[u8; WINDOW],
    wide: bool,
) -> Sums {
    let (mut sums, extras) = (Sums::default(), codebook.lanes().extras);
    for index in 0..WINDOW >> u32::from(!wide) {
        let head =
            (u16::from_le_bytes([bytes[index], bytes[index + 1]]) >> shift) as u8 & keep[index];
        let keys = codebook.head(head).keys;
        sums.keys += u64::from(keys);
        sums.extras += u64::from(extras[usize::from(keys).min(extras.len() - 1)]);
        sums.escapes += u64::from(ESCAPES && head == ESCAPE);
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vectors_and_their_twin_agree_on_every_head_of_every_codebook() {
        let mut state = 1u64;
        let mut noise = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 56) as u8
        };
        for (number, round) in
            (0..112).flat_map(|number| (0..288).map(move |round| (number, round)))
        {
            // One head throughout gives each lane its largest total.
            let same = u8::try_from(round).ok();
            let bytes = core::array::from_fn(|_| same.unwrap_or_else(&mut noise));
            let (shift, wide) = same.map_or((round % 8, round / 8 % 2 == 0), |_| (0, true));
            let keep =
                core::array::from_fn(|_| if same.is_some() || noise() < 200 { u8::MAX } else { 0 });
            let (codebook, window) =
                (Codebook::get(number), Window { bytes: &bytes, shift, keep: &keep, wide });
            let twin = portable::<true>(codebook, &bytes, shift, &keep, wide);
            assert_eq!(sum::<true>(codebook, window), twin, "codebook {number}, round {round}");
            assert_eq!(sum::<false>(codebook, window), Sums { escapes: 0, ..twin });
        }
    }
}
