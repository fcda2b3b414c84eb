//! Cases for halves of any sizes. A query meets them only along the tree's right edge.

use super::ComputedNode;
use crate::{Case, Node};
use core::ops::Range;

impl ComputedNode {
    fn uneven_case(self, left_keys: u64, first_spill: u64) -> Case<Self> {
        let left = Self::at(self.left_size() - 1, left_keys);
        self.case(left, Self::at(self.right_size() - 1, self.keys - left_keys), first_spill)
    }

    /// The cases of an uneven node without whole bits, with their values. Its range is an exact
    /// binomial and so are its children's, so each case gets exactly their product.
    fn counted_cases(self) -> impl Iterator<Item = (u64, Range<u64>)> {
        let (fewest, most) = self.possible_cases();
        (fewest..=most).scan(0, move |end, left_keys| {
            let (case, start) = (self.uneven_case(left_keys, 0), *end);
            *end += case.left.length.spill_range * case.right.length.spill_range;
            Some((left_keys, start..*end))
        })
    }

    #[inline(never)]
    pub(super) fn uneven_case_of_spill(self, spill: u64) -> Case<Self> {
        let found = if self.length.bits == 0 {
            let found = self.counted_cases().find(|(_, values)| spill < values.end);
            found.map(|(left_keys, values)| (left_keys, values.start))
        } else {
            self.slots(self.left_size(), self.right_size()).map(|slots| slots.case_of(spill))
        };
        let (left_keys, first_spill) = found.unwrap_or((self.possible_cases().0, 0));
        self.uneven_case(left_keys, first_spill)
    }

    /// A case of any node but a small power of two, with the values that it owns.
    #[inline(never)]
    pub(super) fn allotted_case(self, left_keys: u64) -> Option<(Case<Self>, Range<u64>)> {
        let values = if self.length.bits == 0 {
            self.counted_cases().find(|case| case.0 == left_keys)?.1
        } else {
            self.slots(self.left_size(), self.right_size())?.of_case(left_keys)?
        };
        Some((self.uneven_case(left_keys, values.start), values))
    }
}
