//! The two choices, seen through rank queries on the trees (the paper's `rank_S_1`).
//!
//! The paper finds the k-th key by binary search for every query. Here each choice is interpreted
//! along the line of a tree that the pair has anyway, so a query is a position, and needs no search.

use crate::lazy_tree::LazyTree;
use alloc::vec::Vec;
use core::ops::Range;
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
        let among_rest = append_members(span, out);
        self.verdicts.select_all(Side::Keys, among_rest);
        self.slots.select_all(Side::Keys, among_rest);
        let mut positions = among_rest.to_vec();
        self.known.select_all(Side::NonKeys, &mut positions);
        for ((number, position), member) in among_rest.iter_mut().zip(positions).zip(members(span))
        {
            *number = position.wrapping_sub(*number).wrapping_add(member);
        }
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
        let slots = append_members(span, out);
        self.verdicts.select_all(Side::NonKeys, slots);
        let mut positions = slots.to_vec();
        self.slots.select_all(Side::Keys, &mut positions);
        for ((number, position), member) in slots.iter_mut().zip(positions).zip(members(span)) {
            *number = position.wrapping_sub(number.wrapping_sub(member));
        }
    }
}

/// The numbers of the members of `span` among all members.
fn members(span: &Span) -> Range<u64> {
    span.start.members..span.end.members
}

/// Appends those, and returns where they are.
fn append_members<'o>(span: &Span, out: &'o mut Vec<u64>) -> &'o mut [u64] {
    let start = out.len();
    out.extend(members(span));
    &mut out[start..]
}
