//! The exact layout: one tree of computed nodes over the whole universe, behind its spill.

mod encode;
mod verify;

pub(crate) use encode::encode;
pub(crate) use verify::is_sound;

use crate::body::{Body, Census};
use crate::error::require;
use crate::span::Span;
use crate::{FormatError, Hashed, Stats};
use alloc::vec::Vec;
use spillover::{BitPos, Bits, Spill, View, cpu::accelerated};
use trie_rank::{ComputedNode, Descent, Node, Probe, Side, Tree};

/// So many queries of a batch go down in turns. One step of each outlasts a trip to memory.
const LANES: usize = 8;

/// An opened set in the exact layout.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exact {
    root: ComputedNode,
    view: View,
}

impl Exact {
    pub fn open(bits: Bits<'_>, at: BitPos, span: Span) -> Result<Self, FormatError> {
        let root = ComputedNode::new(span.last, span.keys);
        let root =
            root.ok_or(FormatError::new("the set has more keys than an exact tree holds"))?;
        require(bits.holds(at, root.length().whole_bits()), "the set is cut short")?;
        let mut reader = bits.reader(at);
        let spill = Spill(reader.read(root.length().spill_bits()));
        Ok(Self { root, view: View { start: reader.position(), spill } })
    }

    #[inline(always)]
    fn tree<'a>(&self, bits: Bits<'a>) -> Tree<'a, ComputedNode> {
        Tree::new(self.root, bits, self.view)
    }

    #[inline(always)]
    fn descent(&self, x: u64) -> Descent<ComputedNode> {
        Descent::new(self.root, self.view, x, 0)
    }

    /// Places up to [`LANES`] queries, each moved into the universe if need be.
    fn probe_together(&self, bits: Bits<'_>, queries: &[u64]) -> [Probe; LANES] {
        let mut descents = [self.descent(0); LANES];
        let descents = &mut descents[..queries.len()];
        for (descent, &x) in descents.iter_mut().zip(queries) {
            *descent = self.descent(x.min(self.root.last()));
        }
        accelerated(
            #[inline(always)]
            || {
                let mut going = true;
                while core::mem::take(&mut going) {
                    for descent in descents.iter_mut().filter(|descent| !descent.at_leaf()) {
                        descent.step(bits);
                        descent.prefetch(bits);
                        going = true;
                    }
                }
            },
        );
        core::array::from_fn(|lane| {
            descents.get(lane).map(|at| at.answer(bits)).unwrap_or_default()
        })
    }

    fn probe_all<T>(
        &self,
        bits: Bits<'_>,
        queries: &[u64],
        out: &mut [T],
        answer: fn(u64, Probe) -> T,
    ) {
        for (queries, out) in queries.chunks(LANES).zip(out.chunks_mut(LANES)) {
            for ((&x, probe), out) in
                queries.iter().zip(self.probe_together(bits, queries)).zip(out)
            {
                *out = answer(x, probe);
            }
        }
    }
}

impl Body for Exact {
    /// A call costs little beside a descent, and keeps that out of the other layouts' queries.
    #[inline(never)]
    fn probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        accelerated(
            #[inline(always)]
            || self.descent(x).finish(bits),
        )
    }

    fn contains_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [bool]) {
        self.probe_all(bits, queries, out, |_, probe| probe.found);
    }

    fn hash_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [Hashed]) {
        self.probe_all(bits, queries, out, Hashed::by_rank);
    }

    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        self.tree(bits).select(side, index).unwrap_or(0)
    }

    fn read(&self, bits: Bits<'_>, side: Side, index: u64, count: u64, out: &mut Vec<u64>) {
        let indices = index..index.saturating_add(count);
        self.tree(bits).visit_range(side, indices, 0, &mut |x| out.push(x));
    }

    fn verify(&self, bits: Bits<'_>, census: &mut Census) -> Result<BitPos, FormatError> {
        census.insert("exact tree");
        require(is_sound(self.root, bits, self.view), "the set is no valid tree")?;
        Ok(self.view.start + self.root.length().bits)
    }

    fn describe(&self, _: Bits<'_>, stats: &mut Stats) {
        stats.table_bits = ComputedNode::TABLE_BYTES as u64 * 8;
    }
}
