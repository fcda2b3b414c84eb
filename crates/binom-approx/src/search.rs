//! A galloping search, which turns a close estimate into the exact answer.

/// The first number below `end` for which `holds` is false, or `end` if there is none. `holds` must
/// be true up to some point and false from there.
///
/// It steps away from `guess` in strides that double, and then halves what is left. So the calls of
/// `holds` grow with the logarithm of the guess's error. Every guess gives the same answer.
///
/// ```
/// assert_eq!(binom_approx::partition_point(1 << 32, 990, |x| x * x < 1_000_000), 1000);
/// ```
#[inline]
pub fn partition_point(end: u64, guess: u64, holds: impl Fn(u64) -> bool) -> u64 {
    let (mut low, mut high) = (0, end);
    let (mut next, mut stride) = (guess, 1u64);
    while low < high {
        let at = if (low..high).contains(&next) { next } else { low.midpoint(high - 1) };
        if holds(at) {
            (low, next) = (at + 1, at.saturating_add(stride));
        } else {
            (high, next) = (at, at.wrapping_sub(stride));
        }
        stride = stride.saturating_mul(2);
    }
    low
}

#[cfg(test)]
mod tests {
    use super::partition_point;
    use core::cell::Cell;

    #[test]
    fn every_point_is_found_from_every_guess() {
        for end in 0..40 {
            for (point, guess) in
                (0..=end).flat_map(|point| (0..45).map(move |guess| (point, guess)))
            {
                assert_eq!(partition_point(end, guess, |x| x < point), point);
            }
        }
    }

    #[test]
    fn a_close_guess_takes_few_steps() {
        let point = 1u64 << 40;
        for guess in point - 1000..point + 1000 {
            let calls = Cell::new(0);
            let holds = |x| {
                calls.set(calls.get() + 1);
                x < point
            };
            assert_eq!(partition_point(u64::MAX, guess, holds), point);
            assert!(calls.get() <= 2 * (guess.abs_diff(point) + 1).ilog2() + 3, "{guess}");
        }
    }
}
