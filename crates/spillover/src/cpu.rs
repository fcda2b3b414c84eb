//! Processor features, chosen at run time. All of this crate's `unsafe` is here.

#![allow(unsafe_code)]

/// Runs `work`, compiled for AVX2, BMI2 and POPCNT if the processor has them.
///
/// Only code that is inlined into `work` gains, so mark the closure and the hot functions below it
/// `#[inline(always)]`. The result is the same either way.
#[inline(always)]
pub fn accelerated<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(all(target_arch = "x86_64", not(all(target_feature = "avx2", target_feature = "bmi2"))))]
    {
        cpufeatures::new!(modern, "avx2", "bmi1", "bmi2", "popcnt");

        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn with_modern<T>(work: impl FnOnce() -> T) -> T {
            work()
        }

        #[inline(never)]
        fn with_baseline<T>(work: impl FnOnce() -> T) -> T {
            work()
        }

        // SAFETY: the processor has each feature that `with_modern` is compiled for.
        if modern::get() { unsafe { with_modern(work) } } else { with_baseline(work) }
    }
    #[cfg(not(all(
        target_arch = "x86_64",
        not(all(target_feature = "avx2", target_feature = "bmi2"))
    )))]
    work()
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
