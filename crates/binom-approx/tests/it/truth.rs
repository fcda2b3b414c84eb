//! Exact arithmetic to compare with.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

/// The product of `count` consecutive numbers from `first`.
pub fn rising(first: u128, count: u64) -> BigUint {
    match count {
        0 => BigUint::one(),
        1 => first.into(),
        _ => rising(first, count / 2) * rising(first + u128::from(count / 2), count - count / 2),
    }
}

pub fn binomial(universe: u128, keys: u64) -> BigUint {
    let few = u128::from(keys).min(universe - u128::from(keys));
    rising(universe - few + 1, few as u64) / rising(1, few as u64)
}

pub fn lg(number: &BigUint) -> f64 {
    let dropped = number.bits().saturating_sub(64);
    (number >> dropped).to_f64().unwrap().log2() + dropped as f64
}

#[track_caller]
pub fn assert_relative_error(found: f64, truth: f64, lg_error: i32, what: impl std::fmt::Debug) {
    let allowed = truth.abs() * 2f64.powi(lg_error);
    assert!((found - truth).abs() <= allowed, "{what:?}: {found} is not {truth}");
}
