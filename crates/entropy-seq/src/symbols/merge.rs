//! The symbols of all classes in one ascending order.

use super::Symbols;
use alloc::vec::Vec;
use core::ops::Range;
use spillover::Bits;

/// What is left of a class: at least one symbol.
struct Rest {
    numbers: Range<u64>,
    first: u32,
    last: u32,
}

pub(crate) struct Merge<'a> {
    symbols: Symbols,
    bits: Bits<'a>,
    classes: Vec<Rest>,
}

impl Symbols {
    /// The symbols of `classes` that have these numbers, each class having some.
    pub fn ascending<'a>(&self, bits: Bits<'a>, classes: Vec<Range<u64>>) -> Merge<'a> {
        let rest = |numbers: Range<u64>| {
            let [first, last] =
                [numbers.start, numbers.end - 1].map(|end| self.get(bits, end as u32));
            Rest { numbers, first, last }
        };
        Merge { symbols: *self, bits, classes: classes.into_iter().map(rest).collect() }
    }
}

impl Iterator for Merge<'_> {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        let (index, rest) =
            self.classes.iter_mut().enumerate().min_by_key(|(_, rest)| rest.first)?;
        let symbol = rest.first;
        rest.numbers.start += 1;
        match rest.numbers.is_empty() {
            true => drop(self.classes.swap_remove(index)),
            false => rest.first = self.symbols.get(self.bits, rest.numbers.start as u32),
        }
        Some(symbol)
    }
}

impl DoubleEndedIterator for Merge<'_> {
    fn next_back(&mut self) -> Option<u32> {
        let (index, rest) =
            self.classes.iter_mut().enumerate().max_by_key(|(_, rest)| rest.last)?;
        let symbol = rest.last;
        rest.numbers.end -= 1;
        match rest.numbers.is_empty() {
            true => drop(self.classes.swap_remove(index)),
            false => rest.last = self.symbols.get(self.bits, (rest.numbers.end - 1) as u32),
        }
        Some(symbol)
    }
}
