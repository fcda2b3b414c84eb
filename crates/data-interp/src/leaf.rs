//! A number as a small subset, and back (the paper's `encSet` and `decSet`).
//!
//! The subset x₁ < … < xₘ has the number C(x₁, 1) + … + C(xₘ, m).

use alloc::vec::Vec;
use spillover::wrapping_inverse;

/// A leaf chooses at most half of its elements, and C(2m, m) passes 2^120 at m = 62.
const MOST_CHOSEN: usize = 62;

/// For each m, the inverse modulo 2^128 of the odd part of m!.
const ODD_FACTORIAL_INVERSES: [u128; MOST_CHOSEN + 1] = {
    let (mut table, mut m) = ([1u128; MOST_CHOSEN + 1], 1);
    while m <= MOST_CHOSEN {
        let odd = (m >> m.trailing_zeros()) as u128;
        table[m] = table[m - 1].wrapping_mul(wrapping_inverse(odd).unwrap());
        m += 1;
    }
    table
};

/// C(`size`, `chosen`), which must be below 2^128, with `chosen` ≤ 62.
///
/// The quotient is exact, so it can be taken modulo 2^128, without a division.
pub(crate) fn binomial(size: u64, chosen: u64) -> u128 {
    let inverse = ODD_FACTORIAL_INVERSES.get(chosen as usize).filter(|_| chosen <= size);
    let Some(&(mut odd)) = inverse else { return 0 };
    let mut twos = 0;
    for factor in (0..chosen).map(|index| size - index) {
        twos += factor.trailing_zeros();
        odd = odd.wrapping_mul(u128::from(factor >> factor.trailing_zeros()));
    }
    odd.wrapping_shl(twos - (chosen as u32 - chosen.count_ones()))
}

/// The number of an ascending subset.
pub(crate) fn number_of(subset: impl Iterator<Item = u64>) -> u128 {
    subset.zip(1..).fold(0, |sum, (element, place)| sum.wrapping_add(binomial(element, place)))
}

/// The ascending subset of `chosen` elements below `size` that has `number`.
pub(crate) fn subset_of(mut number: u128, size: u64, chosen: u64) -> Vec<u64> {
    let mut subset = alloc::vec![0; chosen as usize];
    let mut above = size;
    for place in (1..=chosen).rev() {
        let mut element = place - 1;
        while above - element > 1 {
            let middle = element + (above - element) / 2;
            if binomial(middle, place) <= number { element = middle } else { above = middle }
        }
        number -= binomial(element, place);
        subset[place as usize - 1] = element;
        above = element;
    }
    subset
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binomials_follow_pascals_triangle() {
        let mut row = alloc::vec![0u128; MOST_CHOSEN + 1];
        row[0] = 1;
        for size in 0..=130 {
            for (chosen, &expected) in row.iter().enumerate() {
                assert_eq!(binomial(size, chosen as u64), expected, "C({size}, {chosen})");
            }
            (1..row.len()).rev().for_each(|chosen| row[chosen] += row[chosen - 1]);
        }
    }

    #[test]
    fn numbers_and_subsets_correspond() {
        for chosen in 0..=6 {
            for number in 0..binomial(12, chosen) {
                let subset = subset_of(number, 12, chosen);
                assert!(subset.is_sorted_by(|a, b| a < b) && subset.iter().all(|&x| x < 12));
                assert_eq!(number_of(subset.into_iter()), number);
            }
        }
    }
}
