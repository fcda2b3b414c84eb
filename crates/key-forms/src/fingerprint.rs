//! Text of any length as a number.

use twox_hash::XxHash3_128;

/// The 64-bit key that stands for `text`: the high half of its XXH3-128 hash, with seed 0.
///
/// It is the same in every release and on every platform. In a set of n fingerprints, a text that
/// is absent is found with a chance of n / 2^64. The hash is not cryptographic, so whoever chooses
/// the texts can make them collide.
///
/// ```
/// assert_eq!(key_forms::fingerprint("abc"), 0x06b0_5ab6_733a_6185);
/// ```
#[inline]
pub fn fingerprint(text: impl AsRef<[u8]>) -> u64 {
    fingerprint_of_width(text, u64::BITS) as u64
}

/// The highest `bits` bits of the same hash as [`fingerprint`], or all if `bits` is above 128.
///
/// ```
/// assert_eq!(key_forms::fingerprint_of_width("abc", 24), 0x06b05a);
/// ```
#[inline]
pub fn fingerprint_of_width(text: impl AsRef<[u8]>, bits: u32) -> u128 {
    XxHash3_128::oneshot(text.as_ref()).unbounded_shr(u128::BITS.saturating_sub(bits))
}
