//! Checking that a tree's bits are just those that its keys encode to.

use crate::{ComputedNode, Node, Tree};
use alloc::vec::Vec;
use spillover::{BitPos, BitVec, Bits, Radix, View, WideRadix};

/// A subtree of so few keys is decoded and encoded whole. Enough that its buffers cost little, and
/// few enough that a nearly full set is checked in time that follows its bits, not its keys.
const WHOLE_KEYS: u64 = 256;

impl Tree<'_, ComputedNode> {
    /// Whether the tree's bits are just those that its keys encode to, in time linear in the bits.
    pub fn is_canonical(&self) -> bool {
        is_sound(self.node, self.bits, self.view)
    }
}

fn is_sound(node: ComputedNode, bits: Bits<'_>, view: View) -> bool {
    let mut again = BitVec::new();
    if node.keys() <= WHOLE_KEYS {
        let mut keys = Vec::with_capacity(node.keys() as usize);
        Tree::new(node, bits, view).visit(0, &mut |key| keys.push(key));
        let start = again.push_zeros(node.length().bits);
        return Tree::encode(node, &keys, 0, &mut again, start) == Ok(view.spill)
            && again.occurs_at(bits, view.start);
    }
    if node.is_leaf() {
        let holes = ComputedNode::new(node.last(), node.last() - (node.keys() - 1));
        return holes.is_some_and(|holes| is_sound(holes, bits, view));
    }
    let Some(case) = node.case_of_count(node.case_of_spill(view.spill).left.keys()) else {
        return false;
    };
    let (left, right) = case.join.decode(bits, view);
    let used = case.join.gap.min(WideRadix::COMBINED_BITS.into());
    again.push_zeros(used);
    case.join.encode(&mut again, BitPos(0), left.spill, right.spill) == view.spill
        && again.occurs_at(bits, view.start)
        && all_zeros(bits, view.start + used, case.join.gap - used)
        && is_sound(case.left, bits, left)
        && is_sound(case.right, bits, right)
}

fn all_zeros(bits: Bits<'_>, start: BitPos, count: u64) -> bool {
    let width = |done: u64| (count - done).min(Bits::WINDOW.into()) as u32;
    (0..count).step_by(Bits::WINDOW as usize).all(|done| bits.read(start + done, width(done)) == 0)
}
