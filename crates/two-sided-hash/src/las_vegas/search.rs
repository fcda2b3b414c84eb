//! A search that starts from a guess.

/// The first number below `end` for which `holds` is false, or `end`. `holds` must be true up to
/// some point and false from there. The cost is the logarithm of the distance from `guess`.
pub(super) fn partition_point(end: u64, guess: u64, holds: impl Fn(u64) -> bool) -> u64 {
    let (mut low, mut high) = (0, end);
    let (mut next, mut step) = (guess, 1u64);
    while low < high {
        // Steps double until one leaves the open interval. From then on it is halved.
        let at = if (low..high).contains(&next) { next } else { low + (high - low) / 2 };
        if holds(at) {
            (low, next) = (at + 1, at.saturating_add(step));
        } else {
            (high, next) = (at, at.wrapping_sub(step));
        }
        step = step.saturating_mul(2);
    }
    low
}

/// `part` of `whole`, scaled to `range`.
pub(super) fn proportion(part: u64, whole: u64, range: u64) -> u64 {
    (u128::from(part) * u128::from(range) / u128::from(whole.max(1))) as u64
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_point_is_found_from_every_guess() {
        for end in 0..40 {
            for (point, guess) in
                (0..=end).flat_map(|point| (0..45).map(move |guess| (point, guess)))
            {
                assert_eq!(super::partition_point(end, guess, |x| x < point), point);
            }
        }
    }
}
