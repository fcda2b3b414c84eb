//! The sum of heads in NEON.

use super::window::{Sums, Window};
use crate::forms::buckets::codebook::{Codebook, ESCAPE};
use crate::forms::buckets::cut::WINDOW;
use core::arch::aarch64::*;

/// # Safety
/// The processor must have NEON.
#[inline(always)]
pub unsafe fn sum<const ESCAPES: bool>(codebook: Codebook, window: Window<'_>) -> Sums {
    let (lanes, mut sums) = (codebook.lanes(), Sums::default());
    // SAFETY: the caller vouches for NEON. Each table has 16 bytes, and the last load of heads
    // ends with the window's last byte.
    unsafe {
        let [edges, lower, upper, extras, ramp] =
            [lanes.edges, lanes.lower, lanes.upper, lanes.extras, lanes.ramp]
                .map(|table| vld1q_u8(table.as_ptr()));
        let (down, up) = (vdupq_n_s8(-(window.shift as i8)), vdupq_n_s8(8 - window.shift as i8));
        // No lane's total passes a byte in four vectors.
        for start in (0..WINDOW >> u32::from(!window.wide)).step_by(64) {
            let [mut all_keys, mut all_extras, mut escapes] = [vdupq_n_u8(0); 3];
            for at in (start..start + 64).step_by(16) {
                let bytes = window.bytes.as_ptr().add(at);
                let heads =
                    vorrq_u8(vshlq_u8(vld1q_u8(bytes), down), vshlq_u8(vld1q_u8(bytes.add(1)), up));
                let heads = vandq_u8(heads, vld1q_u8(window.keep.as_ptr().add(at)));
                let rows = vshrq_n_u8(heads, 4);
                let is_upper = vcgtq_u8(heads, vqtbl1q_u8(edges, rows));
                let keys = vbslq_u8(is_upper, vqtbl1q_u8(upper, rows), vqtbl1q_u8(lower, rows));
                all_keys = vaddq_u8(vaddq_u8(all_keys, vqsubq_u8(heads, ramp)), keys);
                all_extras = vaddq_u8(all_extras, vqtbl1q_u8(extras, keys));
                escapes = vsubq_u8(escapes, vceqq_u8(heads, vdupq_n_u8(ESCAPE)));
            }
            sums.keys += u64::from(vaddlvq_u8(all_keys));
            sums.extras += u64::from(vaddlvq_u8(all_extras));
            sums.escapes += if ESCAPES { vaddlvq_u8(escapes).into() } else { 0 };
        }
    }
    sums
}
