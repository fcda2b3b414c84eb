//! The search for a seed that overloads no group.

use crate::cell::{Cell, Interval};
use crate::permutation::Permutation;
use crate::table::GROUP_KEYS;
use alloc::vec;
use spillover::BitPos;

/// Bounds the search, so that building ends whatever the keys are.
const ATTEMPTS: u64 = 32;

/// The seed for these cells. Candidates come from a digest of the keys, so that no set can be built
/// up, group by group, against a list of seeds known in advance.
pub(crate) fn choose<'a>(
    cells: impl Iterator<Item = (Interval, &'a [u64])> + Clone,
) -> Option<u64> {
    search(cells, GROUP_KEYS)
}

fn search<'a>(
    cells: impl Iterator<Item = (Interval, &'a [u64])> + Clone,
    limit: u64,
) -> Option<u64> {
    let stir = |state, word| Permutation::new(state, u64::MAX).apply(word);
    let digest = cells.clone().flat_map(|(_, keys)| keys).fold(0, |state, &key| stir(state, key));
    let crowded = cells.filter(|(_, keys)| keys.len() as u64 > limit);
    (0..ATTEMPTS).map(|attempt| stir(digest, attempt)).find(|&seed| {
        crowded.clone().all(|(interval, keys)| fullest_group(keys, interval, seed) <= limit)
    })
}

fn fullest_group(keys: &[u64], interval: Interval, seed: u64) -> u64 {
    let cell = Cell::new(BitPos(0), interval, 0, keys.len() as u64, seed);
    let mut loads = vec![0; cell.table.groups() as usize];
    for &key in keys {
        loads[cell.table.group_of(cell.scatter(key)) as usize] += 1;
    }
    loads.into_iter().max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;
    use core::iter::once;

    fn load_after_search(keys: &[u64], span: u64, limit: u64) -> u64 {
        let interval = Interval { base: 0, span };
        fullest_group(keys, interval, search(once((interval, keys)), limit).unwrap())
    }

    #[test]
    fn the_first_seed_spreads_progressions_as_it_would_random_keys() {
        for shift in 0..47 {
            let keys: Vec<u64> = (1..1 << 16).map(|index| index << shift).collect();
            // A mean of 64 with a deviation of 8, and twice that mean where the cell is cut short.
            assert!(load_after_search(&keys, u64::MAX, u64::MAX) < 112);
            assert!(load_after_search(&keys, (1 << (shift + 17)) - 1, u64::MAX) < 112);
            assert!(load_after_search(&keys, u64::MAX - 1, u64::MAX) < 192);
        }
    }

    #[test]
    fn a_failed_seed_is_replaced_and_an_impossible_search_ends() {
        let keys: Vec<u64> = (1..1 << 12).collect();
        let first = load_after_search(&keys, u64::MAX, u64::MAX);
        assert!(load_after_search(&keys, u64::MAX, first - 1) < first);
        let whole = Interval { base: 0, span: u64::MAX };
        assert_eq!(search(once((whole, &keys[..])), 1), None);
    }
}
