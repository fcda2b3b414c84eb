//! Undoing a wrapping multiplication.

/// The inverse of `odd` modulo 2^128, or `None` for an even number, which has none. Its low bits are
/// the inverse modulo each smaller power of two.
///
/// ```
/// let inverse = spillover::wrapping_inverse(7).unwrap();
/// assert_eq!(inverse.wrapping_mul(7), 1);
/// assert_eq!((inverse as u64).wrapping_mul(7 * 1234), 1234);
/// assert_eq!(spillover::wrapping_inverse(6), None);
/// ```
pub const fn wrapping_inverse(odd: u128) -> Option<u128> {
    if odd.is_multiple_of(2) {
        return None;
    }
    // An odd number is its own inverse modulo 8, and each Newton step doubles the correct bits.
    let mut inverse = odd;
    while odd.wrapping_mul(inverse) != 1 {
        inverse = inverse.wrapping_mul(2u128.wrapping_sub(odd.wrapping_mul(inverse)));
    }
    Some(inverse)
}
