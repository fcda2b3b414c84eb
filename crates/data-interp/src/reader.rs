//! From rank queries back to the string (the paper's `access`).

use crate::split::Split;
use crate::subsets::Subsets;
use crate::{RankOracle, leaf};
use alloc::{boxed::Box, vec::Vec};
use core::cell::OnceCell;
use spillover::{DoubleEnded, DoubleLength, PackedString, Rejoined, Restored};

/// A string that exists only as a subset, from [`Interpretation::string`](crate::Interpretation::string).
///
/// It is the root of the recursion, whose nodes are decoded when an access first reaches them.
#[derive(Debug)]
pub struct InterpretedString<O> {
    oracle: O,
    subsets: Subsets,
    length: DoubleLength,
    decoded: OnceCell<Decoded<O>>,
}

#[derive(Debug)]
enum Decoded<O> {
    Leaf(PackedString),
    Inner(Box<Restored<Rejoined<InterpretedString<O>, InterpretedString<O>>>>),
}

impl<O: RankOracle + Copy> InterpretedString<O> {
    pub(crate) fn new(oracle: O, subsets: Subsets, length: DoubleLength) -> Self {
        Self { oracle, subsets, length, decoded: OnceCell::new() }
    }

    fn decoded(&self) -> &dyn DoubleEnded {
        let zeros = || Decoded::Leaf(PackedString { length: self.length, number: 0 });
        match self.decoded.get_or_init(|| self.decode().unwrap_or_else(zeros)) {
            Decoded::Leaf(string) => string,
            Decoded::Inner(string) => &**string,
        }
    }

    /// Fails if the subset stands for no string of this length.
    fn decode(&self) -> Option<Decoded<O>> {
        if self.subsets.is_leaf() {
            return Some(Decoded::Leaf(self.decode_leaf()));
        }
        // A half without elements is passed over, and the other has as many subsets.
        let mut whole = self.subsets;
        let left = loop {
            match whole.span.halves(&self.oracle)? {
                (left, right) if left.elements() == 0 => whole.span = right,
                (left, right) if right.elements() == 0 => whole.span = left,
                (left, _) => break left,
            }
        };
        let Split { extraction, division, left, right } =
            Split::find(&whole, left.end, self.length, |members, _| members == left.members())?;
        let left = Self::new(self.oracle, left, division.left());
        let right = Self::new(self.oracle, right, division.right());
        Some(Decoded::Inner(Box::new(extraction.restore(division.rejoin(left, right)))))
    }

    fn decode_leaf(&self) -> PackedString {
        let (subsets, span) = (&self.subsets, &self.subsets.span);
        let mut few = Vec::with_capacity(subsets.few() as usize);
        if subsets.few() < subsets.members {
            span.search(&self.oracle, false, &mut few);
        } else if subsets.members > 0 {
            self.oracle.list_members(span, &mut few);
        }
        let first = span.start.elements;
        let number = leaf::number_of(few.iter().map(|element| element.wrapping_sub(first)));
        PackedString { length: self.length, number }
    }
}

impl<O: RankOracle + Copy> DoubleEnded for InterpretedString<O> {
    fn length(&self) -> DoubleLength {
        self.length
    }

    fn head(&self) -> u64 {
        self.decoded().head()
    }

    fn tail(&self) -> u64 {
        self.decoded().tail()
    }

    fn read(&self, at: u64, width: u32) -> u64 {
        self.decoded().read(at, width)
    }
}
