//! The length of a node: lg C(V, m), and a slack that pays for every approximation below it.
//!
//! Each part of the slack exceeds the sum of the children's by what the node itself loses.

use super::small::{self, Row};
use crate::leaf::BITMAP_LOG_SIZE;
use binom_approx::{Slots, coarse, lg_binomial};
use spillover::{Length, bit_width};
use static_assertions::const_assert;

/// The paper's κ: a spill has 47 to 48 bits, unless it is the whole string. More would leave an
/// `f64` too few bits below the unit.
const PRECISION: u32 = 47;

/// For each key and level. It covers the errors of a node's and its children's logarithms.
const LEVEL_SLACK: f64 = 1.0 / (1u64 << 31) as f64;

/// For each even split above the small nodes. It covers the normal distribution and three powers.
const EVEN_SLACK: f64 = 1.0 / (1 << 18) as f64;

/// For each uneven split, of which a tree has fewer than 64.
const UNEVEN_SLACK: f64 = 1.0 / (1 << 13) as f64 + 1.0 / (1 << 20) as f64;

/// So many keys take fewer than 2^44 bits.
pub(super) const MOST_QUICK_FEW: u64 = 1 << 38;

const POWER_ERRORS: f64 = 5.0 / (1 << 28) as f64;
const_assert!(EVEN_SLACK >= Slots::EVEN_LOSS_BITS + POWER_ERRORS);
const_assert!(UNEVEN_SLACK >= Slots::LOSS_BITS + POWER_ERRORS);

/// Whether the size of `0..=last` is a power of two.
#[inline(always)]
pub(super) const fn is_power(last: u64) -> bool {
    last & last.wrapping_add(1) == 0
}

/// The length of `bits` bits.
#[inline(always)]
pub(super) fn from_bits(bits: f64) -> Length {
    let whole = (bits as i64).max(PRECISION.into()) - i64::from(PRECISION);
    let range = coarse::exp2(bits - whole as f64) as i64;
    Length { bits: whole as u64, spill_range: (range as u64).wrapping_add(1) }
}

/// ⌊`x`⌋ for 1 ≤ `x` < 2^53.
#[inline(always)]
fn floor(x: f64) -> u64 {
    const PLACES: u32 = f64::MANTISSA_DIGITS - 1;
    let exponent = (x.to_bits() >> PLACES) as u32;
    (x.to_bits() << (63 - PLACES) | 1 << 63).wrapping_shr((1023u32 + 63).wrapping_sub(exponent))
}

/// The slack that grows with the keys. At most 2·few / 512 − 1 nodes have 512 of them or more.
#[inline(always)]
fn slack(levels: u32, few: u64) -> f64 {
    let few = few as i64 as f64;
    let even_splits = few * (2.0 / (small::MAX_FEW + 1) as f64) - 1.0;
    let even_splits = if even_splits > 0.0 { even_splits } else { 0.0 };
    few * (f64::from(levels) * LEVEL_SLACK) + even_splits * EVEN_SLACK
}

/// The length for an interval of 2^`log_size` ≥ 16, where the lesser of keys and non-keys is `few`.
#[inline(always)]
pub(super) fn of_power(log_size: u32, few: u64) -> Length {
    if few <= small::MAX_FEW {
        Row::of(log_size).length(few)
    } else {
        from_bits(coarse::lg_binomial(log_size, few) + slack(log_size, few))
    }
}

/// [`of_power`] for the halves of a large node with at most [`MOST_QUICK_FEW`], both at once.
#[inline(always)]
pub(super) fn of_halves(log_size: u32, [left, right]: [u64; 2]) -> [Length; 2] {
    let listed = |few| Row::of(log_size).length(few);
    if left.max(right) <= small::MAX_FEW {
        return [listed(left), listed(right)];
    }
    // As `from_bits`, but without its casts, whose checks would take a third of the time.
    let bits = coarse::lg_binomials(log_size, [left, right]);
    let bits = [bits[0] + slack(log_size, left), bits[1] + slack(log_size, right)];
    let whole = |half: usize| floor(bits[half]).wrapping_sub(PRECISION.into());
    let ranges = coarse::exp2_over(bits, [whole(0) as i64, whole(1) as i64]);
    let length = |half: usize| Length {
        bits: whole(half),
        spill_range: floor(ranges[half]).wrapping_add(1),
    };
    match (left <= small::MAX_FEW, right <= small::MAX_FEW) {
        (true, _) => [listed(left), length(1)],
        (_, true) => [length(0), listed(right)],
        _ => [length(0), length(1)],
    }
}

/// The length for the interval `0..=last`.
pub(super) fn of_any(last: u64, few: u64) -> Length {
    let levels = bit_width(last);
    if is_power(last) && u64::from(levels) >= BITMAP_LOG_SIZE {
        of_power(levels, few)
    } else if let Some(subsets) = short_binomial(last + 1, few) {
        Length { bits: 0, spill_range: subsets }
    } else if few == 1 {
        let bits = levels - (PRECISION + 1);
        Length { bits: bits.into(), spill_range: (last >> bits) + 1 }
    } else {
        let uneven = f64::from((last + 1).count_ones() - 1) * UNEVEN_SLACK;
        from_bits(lg_binomial((last + 1).into(), few) + (slack(levels, few) + uneven))
    }
}

/// C(`size`, `few`) if it fits a spill. Rounding so short a range up would lose too much.
fn short_binomial(size: u64, few: u64) -> Option<u64> {
    /// C(52, 26) is too large.
    const MAX_FEW: u64 = 25;
    let one_more = |ways: u64, taken| {
        Some(ways.checked_mul(size - taken)? / (taken + 1)).filter(|ways| ways >> PRECISION < 2)
    };
    if few > MAX_FEW { None } else { (0..few).try_fold(1, one_more) }
}
