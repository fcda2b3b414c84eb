//! The order of a secondary block's bits: the top of its tree first.
//!
//! A query reads the gap of each node on its way, and in a tree's own order those lie far apart. Each
//! would be a window of its own into the choices, which is what makes the slow path slow. So the
//! *crown*, the first words of the string, takes the gaps of the upper nodes. It falls into the stored
//! part, and what a query needs of the choices is one short stretch.
//!
//! The root has a quota of words. A node keeps one, and shares the others between its children by
//! their lengths. Its *string* is its gap and then its children's *remainders*: the words that it
//! keeps are the front of that string, and the rest is its own remainder.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;
use spillover::{BitPos, BitVec, Bits, DoubleEnded, DoubleLength, Spill, View};
use trie_rank::{Case, ComputedNode, Node};

const WORD: u64 = u64::BITS as u64;

/// A node on the way from the root to the bit that was asked for last.
#[derive(Clone, Copy)]
struct Frame {
    /// Its bits, in the tree's own order.
    view: View,
    bits: u64,
    /// Where the words that it keeps are in the crown, and their bits.
    kept_at: u64,
    kept: u64,
    /// Where its remainder starts in its parent's string.
    remainder_at: u64,
    /// The case and the children's quotas, unless the node is a leaf or has no quota.
    fork: Option<(Case<ComputedNode>, [u64; 2])>,
}

impl Frame {
    fn new(node: ComputedNode, view: View, quota: u64, kept_at: u64, remainder_at: u64) -> Self {
        let fork = (quota > 0 && !node.is_leaf()).then(|| {
            let case = node.case_of_spill(view.spill);
            let [left, right] = [case.left, case.right].map(|child| child.length().bits);
            let share = ((quota - 1) * left + (left + right) / 2) / (left + right).max(1);
            let on_left = share.min(left / WORD);
            (case, [on_left, (quota - 1 - on_left).min(right / WORD)])
        });
        let kept = WORD * (quota - fork.map_or(0, |(_, [left, right])| left + right));
        Self { view, bits: node.length().bits, kept_at, kept, remainder_at, fork }
    }
}

/// Finds the bits of one tree in their new order.
struct Crown(Vec<Frame>);

/// Up to 64 bits of the string in its new order.
trait Read: Fn(u64, u32) -> u64 {}
impl<F: Fn(u64, u32) -> u64> Read for F {}

impl Crown {
    /// Deep enough for the crown of even keys.
    const USUAL_DEPTH: usize = 16;

    /// `words` must fit into the root's whole bits.
    fn new(root: ComputedNode, spill: Spill, words: u64) -> Self {
        let mut path = Vec::with_capacity(Self::USUAL_DEPTH);
        path.push(Frame::new(root, View { start: BitPos(0), spill }, words, 0, WORD * words));
        Self(path)
    }

    /// Where the bits `within` the last node's string went, or at least the first of them.
    fn place(&self, within: Range<u64>) -> Range<u64> {
        let (mut at, count) = (within.start, within.end - within.start);
        for frame in self.0.iter().rev() {
            if at < frame.kept {
                return frame.kept_at + at..frame.kept_at + frame.kept.min(at + count);
            }
            at = frame.remainder_at.wrapping_add(at - frame.kept);
        }
        at..at.saturating_add(count)
    }

    /// The same for bits of the tree, of which there must be some. It reads gaps before them.
    fn locate(&mut self, wanted: Range<u64>, read: &impl Read) -> Range<u64> {
        let offset = |frame: &Frame| wanted.start.wrapping_sub(frame.view.start.0);
        while self.0.len() > 1 && self.0.last().is_some_and(|last| offset(last) >= last.bits) {
            self.0.pop();
        }
        loop {
            let frame = &self.0[self.0.len() - 1];
            let (at, count) = (offset(frame), wanted.end - wanted.start);
            let own = frame.fork.map_or(frame.bits, |(case, _)| case.join.gap);
            let Some((case, quotas)) = frame.fork.filter(|_| at >= own) else {
                return self.place(at..at + count.min(own.saturating_sub(at)).max(1));
            };
            let gap = [0, WORD].map(|from| {
                let part = from..own.clamp(from, from + WORD);
                gather(part, |part| self.place(part), read).to_le_bytes()
            });
            let at_gap = View { start: BitPos(0), ..frame.view };
            let (left, right) = case.join.decode(Bits::new(gap.as_flattened()), at_gap);
            let moved = |view: View| View { start: frame.view.start + view.start.0, ..view };
            let kept_at = frame.kept_at + frame.kept;
            self.0.push(if at - own < case.join.left_bits {
                Frame::new(case.left, moved(left), quotas[0], kept_at, own)
            } else {
                let taken = WORD * quotas[0];
                let remainder_at = own + (case.join.left_bits - taken);
                Frame::new(case.right, moved(right), quotas[1], kept_at + taken, remainder_at)
            });
        }
    }
}

/// At most 64 `wanted` bits, from the pieces that `find` gives for them.
fn gather(
    wanted: Range<u64>,
    mut find: impl FnMut(Range<u64>) -> Range<u64>,
    read: &impl Read,
) -> u64 {
    let (mut word, mut at) = (0, wanted.start);
    while at < wanted.end {
        let piece = find(at..wanted.end);
        let count = (piece.end - piece.start).max(1);
        word |= read(piece.start, count as u32) << (at - wanted.start);
        at += count;
    }
    word
}

/// The whole bits of the tree of `root`, with a crown of `words` in front.
pub(super) fn put_in_front(root: ComputedNode, spill: Spill, tree: Bits<'_>, words: u64) -> BitVec {
    let (mut crown, mut out, mut at) = (Crown::new(root, spill, words), BitVec::new(), 0);
    out.push_zeros(root.length().bits);
    while at < root.length().bits {
        let written = |at, width| out.as_bits().read(BitPos(at), width);
        let piece = crown.locate(at..root.length().bits, &written);
        out.fill_from(BitPos(piece.start), tree, BitPos(at), piece.end - piece.start);
        at += piece.end - piece.start;
    }
    out
}

/// A tree's string in its own order, read through the string that has its crown in front.
pub(super) struct InTreeOrder<S> {
    string: S,
    crown: RefCell<Crown>,
}

impl<S: DoubleEnded> InTreeOrder<S> {
    pub fn new(root: ComputedNode, string: S, words: u64) -> Self {
        let crown = RefCell::new(Crown::new(root, Spill(string.head()), words));
        Self { string, crown }
    }
}

impl<S: DoubleEnded> DoubleEnded for InTreeOrder<S> {
    fn length(&self) -> DoubleLength {
        self.string.length()
    }

    fn head(&self) -> u64 {
        self.string.head()
    }

    fn tail(&self) -> u64 {
        self.string.tail()
    }

    fn read(&self, at: u64, width: u32) -> u64 {
        let (crown, read) = (&mut self.crown.borrow_mut(), |at, width| self.string.read(at, width));
        let end = at.saturating_add(WORD.min(width.into())).min(self.length().bits);
        gather(at..end, |wanted| crown.locate(wanted, &read), &read)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lazy_tree::copy_bits;
    use crate::pair::encode::EncodedString;
    use spillover::DoubleView;

    #[test]
    fn any_crown_of_any_keys_is_only_another_order() {
        let even = Vec::from_iter((0..900u64).map(|index| index * 1_000_003 + index * index % 999));
        let crowded = Vec::from_iter((0..900u64).map(|index| ((index % 3) << 28) + index / 3));
        for mut keys in [even, crowded, Vec::from([5, 1 << 29]), Vec::new()] {
            keys.sort();
            let root = ComputedNode::new(999_999_999, keys.len() as u64).unwrap();
            let (tree, length) = (EncodedString::tree(root, &keys, 0).unwrap(), root.length());
            let most = length.bits / WORD;
            for words in [0, most.min(1), most / 6, most / 2, most] {
                let crowned = put_in_front(root, tree.spill, tree.bits.as_bits(), words);
                assert!(words > 0 || crowned == tree.bits);
                let (head, bits, start) = (tree.spill.0, crowned.as_bits(), BitPos(0));
                let string = DoubleView { length: length.into(), head, bits, start, tail: 0 };
                let restored = InTreeOrder::new(root, string, words);
                assert_eq!(copy_bits(&restored, 0..length.bits), tree.bits);
                for at in (0..length.bits).rev().step_by(37) {
                    assert_eq!(restored.read(at, 50), tree.bits.as_bits().read(BitPos(at), 50));
                }
            }
        }
    }
}
