//! The size of the binary interpolative code (Moffat and Stuiver), a yardstick for clustered sets.
//!
//! It is computed here, and not by the library, so that the library cannot move its own target.

use std::ops::Range;

/// What a set may take beyond that size: so many bits a key, and so many in all.
const ALLOWED_PER_KEY: f64 = 0.05;
const ALLOWED_BITS: f64 = 1024.0;

/// The bits of ascending `keys` in `interval`, with no index and no header. The middle key is one of
/// the r places that leave room for the others, and counts as lg r bits. Each half follows likewise.
pub fn bits(keys: &[u64], interval: Range<u128>) -> f64 {
    let (left, rest) = keys.split_at(keys.len() / 2);
    let Some((&middle, right)) = rest.split_first() else { return 0.0 };
    let places = interval.end - interval.start - (keys.len() as u128 - 1);
    (places as f64).log2()
        + bits(left, interval.start..middle.into())
        + bits(right, u128::from(middle) + 1..interval.end)
}

/// The bits by which the file of a set of so many `keys` may exceed its code.
pub fn allowance(keys: usize) -> f64 {
    ALLOWED_PER_KEY * keys as f64 + ALLOWED_BITS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_costs_the_places_that_are_left_to_it() {
        // 8 is one of 1..=8, 3 is one of 0..8, and 9 has no choice.
        assert_eq!(bits(&[3, 8, 9], 0..10), 6.0);
        assert_eq!(bits(&[], 0..10), 0.0);
    }
}
