//! From rank queries back to the string (the paper's `access`).

use crate::split::Split;
use crate::subsets::Subsets;
use crate::{RankOracle, Span, leaf};
use alloc::{boxed::Box, vec::Vec};
use core::cell::OnceCell;
use spillover::{DoubleEnded, DoubleLength, PackedString, Rejoined, Restored};

/// A string that exists only as a subset, from [`Interpretation::string`](crate::Interpretation::string).
///
/// It is the root of the recursion, whose nodes are decoded when an access first reaches them.
#[derive(Debug)]
pub struct InterpretedString<O> {
    oracle: O,
    span: Span,
    length: DoubleLength,
    decoded: OnceCell<Decoded<O>>,
}

#[derive(Debug)]
enum Decoded<O> {
    Leaf(PackedString),
    Inner(Box<Restored<Rejoined<InterpretedString<O>, InterpretedString<O>>>>),
}

impl<O: RankOracle + Copy> InterpretedString<O> {
    pub(crate) fn new(oracle: O, span: Span, length: DoubleLength) -> Self {
        Self { oracle, span, length, decoded: OnceCell::new() }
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
        let subsets = Subsets::of(&self.span);
        if subsets.is_leaf() {
            return Some(Decoded::Leaf(self.decode_leaf(&subsets)));
        }
        let mut span = self.span;
        let left = loop {
            match span.halves(&self.oracle)? {
                (left, right) if left.elements() == 0 => span = right,
                (left, right) if right.elements() == 0 => span = left,
                (left, _) => break left,
            }
        };
        let Split { extraction, division, left, right } =
            Split::find(&span, left.end, self.length, |members, _| members == left.members())?;
        let left = Self::new(self.oracle, left, division.left());
        let right = Self::new(self.oracle, right, division.right());
        Some(Decoded::Inner(Box::new(extraction.restore(division.rejoin(left, right)))))
    }

    fn decode_leaf(&self, subsets: &Subsets) -> PackedString {
        let mut few = Vec::with_capacity(subsets.few() as usize);
        if subsets.few() < subsets.members {
            self.span.search(&self.oracle, false, &mut few);
        } else if subsets.members > 0 {
            self.oracle.list_members(&self.span, &mut few);
        }
        let first = self.span.start.elements;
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
