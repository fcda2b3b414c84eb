//! The two choices, seen through rank queries on the trees (the paper's `rank_S_1`).
//!
//! The paper finds the k-th key by binary search for every query. Here each choice is interpreted
//! along the line of a tree that the pair has anyway, so a query is a position, and needs no search.

use crate::lazy_tree::LazyTree;
use alloc::vec::Vec;
use data_interp::{Rank, RankOracle, Span};
use spillover::Bits;
use trie_rank::Side;

/// The unknown keys among all keys of the primary block. Positions are numbers of that block.
#[derive(Clone, Copy)]
pub(super) struct UnknownKeys<'p, 'a> {
    pub known: &'p LazyTree<Bits<'a>>,
    pub slots: &'p LazyTree<Bits<'a>>,
    pub verdicts: &'p LazyTree<Bits<'a>>,
}

impl RankOracle for UnknownKeys<'_, '_> {
    fn rank(&self, position: u64) -> Rank {
        let known = self.known.rank(position);
        let members = self.verdicts.rank(self.slots.rank(position.wrapping_sub(known)));
        Rank { position, elements: known.wrapping_add(members), members }
    }

    fn list_members(&self, span: &Span, out: &mut Vec<u64>) {
        out.extend((span.start.members..span.end.members).map(|member| {
            let among_rest =
                self.slots.select(Side::Keys, self.verdicts.select(Side::Keys, member));
            let known = self.known.select(Side::NonKeys, among_rest).wrapping_sub(among_rest);
            known.wrapping_add(member)
        }));
    }
}

/// The unknown non-keys among all non-keys. Positions are those of the slots' universe, where the
/// known keys are left out, so their tree is never read.
#[derive(Clone, Copy)]
pub(super) struct UnknownNonKeys<'p, 'a> {
    pub slots: &'p LazyTree<Bits<'a>>,
    pub verdicts: &'p LazyTree<Bits<'a>>,
}

impl RankOracle for UnknownNonKeys<'_, '_> {
    fn rank(&self, position: u64) -> Rank {
        let slots = self.slots.rank(position);
        let keys = self.verdicts.rank(slots);
        Rank { position, elements: position.wrapping_sub(keys), members: slots.wrapping_sub(keys) }
    }

    fn list_members(&self, span: &Span, out: &mut Vec<u64>) {
        out.extend((span.start.members..span.end.members).map(|member| {
            let slot = self.verdicts.select(Side::NonKeys, member);
            self.slots.select(Side::Keys, slot).wrapping_sub(slot.wrapping_sub(member))
        }));
    }
}
