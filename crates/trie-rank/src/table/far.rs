//! The cases beyond a row's window, which are worked out from the children's lengths.

use super::{TableNode, rows, rows::LANES};
use crate::Node;
use spillover::Spill;

impl TableNode {
    /// The fewest and the most keys that can go left.
    fn possible_cases(self) -> (u64, u64) {
        let most = self.keys().min(rows::max_keys(self.log_size - 1));
        (self.keys() - most, most)
    }

    fn spill_values(self, left_keys: u64) -> u64 {
        let case = self.case(self.split(left_keys, 0));
        case.join.spill_values(case.left.row.spill_range())
    }

    /// The keys on the left and the first spill of the case beyond the window that owns `spill`.
    #[cold]
    #[inline(never)]
    pub(super) fn far_case_of_spill(self, Spill(spill): Spill) -> (u64, u64) {
        let Some(last) = self.row.cases_end().checked_sub(1) else { return (0, 0) };
        let ((fewest, most), spill) = (self.possible_cases(), spill.min(last));
        if spill < self.row.rare_cases() {
            (fewest + spill, spill)
        } else if last - spill < self.row.rare_cases() {
            (most - (last - spill), spill)
        } else {
            self.walk(|_, start| spill < start)
        }
    }

    /// The first spill of a case beyond the window, if it is possible.
    #[cold]
    #[inline(never)]
    pub(super) fn far_case_of_count(self, left_keys: u64) -> Option<u64> {
        let (fewest, most) = self.possible_cases();
        let (before, after) = (left_keys.checked_sub(fewest)?, most.checked_sub(left_keys)?);
        Some(if before < self.row.rare_cases() {
            before
        } else if after < self.row.rare_cases() {
            self.row.cases_end() - 1 - after
        } else {
            self.walk(|case, _| left_keys < case).1
        })
    }

    /// Finds a case by walking outward from an edge of the window, and gives its keys on the left
    /// and its first spill. `lies_before` says whether it comes before the case of such a pair.
    fn walk(self, lies_before: impl Fn(u64, u64) -> bool) -> (u64, u64) {
        let ((fewest, most), first) = (self.possible_cases(), self.row.first_in_window());
        let edge =
            if lies_before(first, self.row.lane(0)) { first } else { first + LANES as u64 - 1 };
        let mut left_keys = edge.clamp(fewest, most);
        let mut start = self.row.lane((left_keys - first) as usize);
        while left_keys > fewest && lies_before(left_keys, start) {
            left_keys -= 1;
            start -= self.spill_values(left_keys);
        }
        while left_keys < most {
            let next = start + self.spill_values(left_keys);
            if lies_before(left_keys + 1, next) {
                break;
            }
            (left_keys, start) = (left_keys + 1, next);
        }
        (left_keys, start)
    }
}
