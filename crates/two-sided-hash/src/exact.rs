//! The exact layout: one tree of computed nodes over the whole universe, behind its spill.

mod encode;

pub(crate) use encode::encode;

use alloc::vec::Vec;
use set_core::{Encodings, FormatError, KeySpan, SetBody, require};
use spillover::{BitPos, Bits, View, cpu::accelerated};
use trie_rank::{ComputedNode, Node, Probe, Side, Tree};

/// An opened set in the exact layout.
///
/// Batches are answered a query at a time: each level's arithmetic already hides its trip to memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exact {
    root: ComputedNode,
    view: View,
}

impl Exact {
    pub fn open(bits: Bits<'_>, at: BitPos, span: KeySpan) -> Result<Self, FormatError> {
        let root = ComputedNode::new(span.last, span.keys);
        let root =
            root.ok_or(FormatError::new("the set has more keys than an exact tree holds"))?;
        require(bits.holds(at, root.length().whole_bits()), "the set is cut short")?;
        Ok(Self { root, view: View::open(bits, at, root.length()) })
    }

    #[inline(always)]
    fn tree<'a>(&self, bits: Bits<'a>) -> Tree<'a, ComputedNode> {
        Tree::new(self.root, bits, self.view)
    }
}

impl SetBody for Exact {
    /// A call costs little beside a descent, and keeps that out of the other layouts' queries.
    #[inline(never)]
    fn probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        accelerated(
            #[inline(always)]
            || self.tree(bits).descent(x, 0).finish(bits),
        )
    }

    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        self.tree(bits).select(side, index).unwrap_or(0)
    }

    fn read(&self, bits: Bits<'_>, side: Side, index: u64, count: u64, out: &mut Vec<u64>) {
        let indices = index..index.saturating_add(count);
        self.tree(bits).visit_range(side, indices, 0, &mut |x| out.push(x));
    }

    fn verify(&self, bits: Bits<'_>, encodings: &mut Encodings) -> Result<BitPos, FormatError> {
        encodings.insert("exact tree");
        require(self.tree(bits).is_canonical(), "the set is no valid tree")?;
        Ok(self.view.start + self.root.length().bits)
    }

    fn table_bits(&self, _: Bits<'_>) -> u64 {
        ComputedNode::TABLE_BYTES as u64 * 8
    }
}
