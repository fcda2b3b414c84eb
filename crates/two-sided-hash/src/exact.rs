//! The exact layout: one tree of computed nodes over the whole universe, behind its spill.

mod encode;

pub(crate) use encode::encode;

use alloc::vec::Vec;
use set_core::{
    Encodings, FormatError, Hashed, KeySpan, SetBody, SharedTables, hash_by_rank, require,
};
use spillover::{BitPos, Bits, View, cpu::accelerated};
use trie_rank::{ComputedNode, Node, Probe, Probes, Side, Tree, in_sorted_batches};

/// An opened set in the exact layout.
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
    pub fn tree<'a>(&self, bits: Bits<'a>) -> Tree<'a, ComputedNode> {
        Tree::new(self.root, bits, self.view)
    }

    /// Sets each of `out` to `answer` of its query and that query's place.
    fn answer_all<T>(
        &self,
        bits: Bits<'_>,
        queries: &[u64],
        out: &mut [T],
        answer: impl Fn(u64, Probe) -> T,
    ) {
        let (mut places, inside) = (Vec::new(), |x: u64| x.min(self.root.last()));
        in_sorted_batches(queries, out, inside, |queries, out| {
            places.resize(queries.len(), Probe::default());
            let mut probes = Probes::new(bits, &mut places);
            probes.ask(&self.tree(bits), 0, queries);
            probes.finish();
            queries
                .iter()
                .for_each(|query| out[query.index] = answer(query.x, places[query.index]));
        });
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

    fn contains_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [bool]) {
        self.answer_all(bits, queries, out, |_, probe| probe.found);
    }

    fn hash_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [Hashed]) {
        self.answer_all(bits, queries, out, hash_by_rank);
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

    fn tables(&self, _: Bits<'_>) -> SharedTables {
        SharedTables::COMPUTED_NODES
    }
}
