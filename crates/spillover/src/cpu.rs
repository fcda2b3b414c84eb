//! Processor features, chosen at run time, so that one binary is fast on new processors and correct
//! on old ones. Unless it says otherwise, a function gives the same result everywhere. All of this
//! crate's `unsafe` is here.

#![allow(unsafe_code)]

/// Runs `work`, compiled for AVX2, BMI2, LZCNT and POPCNT if the processor has them.
///
/// Only code that is inlined into `work` gains, so mark the closure and the hot functions below it
/// `#[inline(always)]`. The result is the same either way.
///
/// A build with debug assertions has only the baseline copy, which halves its compile time and
/// lets tests reach the code that old processors run.
///
/// ```
/// let words = [0b1011u64, u64::MAX];
/// let ones: u32 = spillover::cpu::accelerated(
///     #[inline(always)]
///     || words.iter().map(|word| word.count_ones()).sum(),
/// );
/// assert_eq!(ones, 67);
/// ```
#[inline(always)]
pub fn accelerated<T>(work: impl FnOnce() -> T) -> T {
    accelerated_with(
        (work, (), ()),
        #[inline(always)]
        |work, (), ()| work(),
    )
}

/// [`accelerated`] for a function of three arguments, which reach it in registers. What a closure
/// captures goes through memory, and that shows in a query of a few dozen nanoseconds.
#[inline(always)]
pub fn accelerated_with<A, B, C, T>((a, b, c): (A, B, C), work: impl FnOnce(A, B, C) -> T) -> T {
    #[inline(never)]
    fn with_baseline<A, B, C, T>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
        work(a, b, c)
    }

    #[cfg(all(target_arch = "x86_64", not(debug_assertions)))]
    {
        cpufeatures::new!(modern, "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");

        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn with_modern<A, B, C, T>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
            work(a, b, c)
        }

        if modern::get() {
            // SAFETY: the processor has each feature that `with_modern` is compiled for.
            return unsafe { with_modern(a, b, c, work) };
        }
    }
    with_baseline(a, b, c, work)
}

/// Hints that `address` will be read soon.
#[inline(always)]
pub(crate) fn prefetch(address: *const u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: SSE is present, and a prefetch neither reads nor faults, whatever the address.
    unsafe {
        core::arch::x86_64::_mm_prefetch(address.cast(), core::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse")))]
    let _ = address;
}

/// The quotient and the remainder, if the processor divides 128 bits by 64 in under 20 cycles and
/// the quotient fits a word. Those with VAES do: Intel's from Ice Lake on, and AMD's from Zen 3.
#[inline(always)]
pub(crate) fn quick_div_rem(dividend: u128, divisor: u64) -> Option<(u64, u64)> {
    #[cfg(target_arch = "x86_64")]
    {
        cpufeatures::new!(quick_divider, "vaes");
        let (mut high, mut low) = ((dividend >> 64) as u64, dividend as u64);
        if high < divisor && quick_divider::get() {
            // SAFETY: `div` touches only these registers and the flags. It faults only if the
            // quotient does not fit a word, which a high word below the divisor rules out.
            unsafe {
                core::arch::asm!(
                    "div {}", in(reg) divisor, inout("rax") low, inout("rdx") high,
                    options(nomem, nostack),
                );
            }
            return Some((low, high));
        }
    }
    let _ = (dividend, divisor);
    None
}

/// The low `width` bits of `word`, for a width below 64. For any other the result is arbitrary, and
/// depends on the processor that the program was compiled for. [`low_mask`](crate::low_mask) takes all.
///
/// ```
/// assert_eq!(spillover::cpu::low_bits(0b1001_0110, 3), 0b110);
/// ```
#[inline(always)]
pub fn low_bits(word: u64, width: u32) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_feature = "bmi2"))]
    // SAFETY: BMI2 is enabled. The compiler would spend a second instruction on large widths.
    return unsafe { core::arch::x86_64::_bzhi_u64(word, width) };
    #[cfg(not(all(target_arch = "x86_64", target_feature = "bmi2")))]
    return word & ((1 << (width % 64)) - 1);
}

#[cfg(target_arch = "x86_64")]
cpufeatures::new!(bit_instructions, "bmi2");

/// The bits of `word` under the ones of `mask`, packed together from bit 0.
///
/// ```
/// assert_eq!(spillover::cpu::gather_bits(0b1001_0110, 0b1100_0011), 0b10_10);
/// ```
#[inline(always)]
pub fn gather_bits(word: u64, mask: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if bit_instructions::get() {
        // SAFETY: the processor has BMI2.
        return unsafe { core::arch::x86_64::_pext_u64(word, mask) };
    }
    gather_bits_portable(word, mask)
}

#[inline(always)]
fn gather_bits_portable(word: u64, mut mask: u64) -> u64 {
    let (mut gathered, mut filled) = (0, 0);
    while mask != 0 {
        gathered |= (word >> mask.trailing_zeros() & 1) << filled;
        filled += 1;
        mask &= mask - 1;
    }
    gathered
}

/// The position of the one in `word` that has `rank` ones below it, or 64 if there is none.
///
/// ```
/// assert_eq!(spillover::cpu::select_one(0b1001_0110, 2), 4);
/// ```
#[inline(always)]
pub fn select_one(word: u64, rank: u32) -> u32 {
    #[cfg(target_arch = "x86_64")]
    if bit_instructions::get() {
        // SAFETY: the processor has BMI2.
        let one = unsafe { core::arch::x86_64::_pdep_u64(1u64.unbounded_shl(rank), word) };
        return one.trailing_zeros();
    }
    select_one_portable(word, rank)
}

#[inline(always)]
fn select_one_portable(word: u64, rank: u32) -> u32 {
    const BYTES: u64 = u64::MAX / 0xFF;
    let pairs = word - (word >> 1 & (BYTES * 0x55));
    let nibbles = (pairs & (BYTES * 0x33)) + (pairs >> 2 & (BYTES * 0x33));
    let ones_through_byte = ((nibbles + (nibbles >> 4)) & (BYTES * 0x0F)).wrapping_mul(BYTES);
    if u64::from(rank) >= ones_through_byte >> 56 {
        return u64::BITS;
    }
    let later_bytes = !(u64::from(rank | 0x80) * BYTES - ones_through_byte) & (BYTES * 0x80);
    let start = later_bytes.trailing_zeros() - 7;
    let skipped = u32::from((ones_through_byte << 8 >> start) as u8);
    start + (skipped..rank).fold(word >> start, |rest, _| rest & (rest - 1)).trailing_zeros()
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;
    use rand::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    #[test]
    fn bit_kernels_and_their_portable_twins_match_the_definitions() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for round in 0..2000 {
            let (a, b, word) = (rng.next_u64(), rng.next_u64(), rng.next_u64());
            let mask = [a, a & b, a | b, a >> (b % 64), 0, u64::MAX][round % 6];
            let ones: Vec<u32> = (0..64).filter(|bit| mask >> bit & 1 == 1).collect();
            let gathered = ones.iter().rev().fold(0, |sum, bit| sum << 1 | word >> bit & 1);
            assert_eq!(gather_bits(word, mask), gathered);
            assert_eq!(gather_bits_portable(word, mask), gathered);
            for rank in (0..=65).chain([u32::MAX]) {
                let position = ones.get(rank as usize).copied().unwrap_or(64);
                assert_eq!(select_one(mask, rank), position);
                assert_eq!(select_one_portable(mask, rank), position);
            }
        }
    }
}
