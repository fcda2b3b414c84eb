//! Encoding and querying a tree, for any kind of node.

use crate::{Descent, EncodeError, Node, Probe, Side};
use core::ops::Range;
use spillover::{BitPos, BitVec, Bits, Spill, View, cpu::accelerated};

/// A node together with its string: a set that can be queried.
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a, N> {
    pub(crate) node: N,
    pub(crate) bits: Bits<'a>,
    pub(crate) view: View,
}

impl<'a, N: Node> Tree<'a, N> {
    /// Encodes `keys`, which lie in the interval of `node` that begins at `first`. The whole bits
    /// go over zeros at `start`, and the spill is returned for the caller to store.
    ///
    /// # Errors
    /// If `keys` are not as many as the node holds, strictly ascending and in its interval.
    pub fn encode(
        node: N,
        keys: &[u64],
        first: u64,
        out: &mut BitVec,
        start: BitPos,
    ) -> Result<Spill, EncodeError> {
        let inside = |key: &u64| key.checked_sub(first).is_some_and(|x| x <= node.last());
        if keys.len() as u64 != node.keys()
            || !is_strictly_ascending(keys)
            || !keys.first().into_iter().chain(keys.last()).all(inside)
        {
            return Err(EncodeError::BadKeys { expected: node.keys() });
        }
        encode_node(node, keys, first, out, start)
    }

    /// As [`encode`](Self::encode), but appends the spill and then the whole bits, which takes
    /// `node.length().whole_bits()` bits.
    ///
    /// # Errors
    /// As for `encode`.
    pub fn write(node: N, keys: &[u64], first: u64, out: &mut BitVec) -> Result<(), EncodeError> {
        let length = node.length();
        let at = out.push_zeros(length.whole_bits());
        let spill = Self::encode(node, keys, first, out, at + length.spill_bits().into())?;
        out.fill(at, spill.0, length.spill_bits());
        Ok(())
    }

    /// The tree of a string from [`encode`](Self::encode).
    #[inline(always)]
    pub fn new(node: N, bits: Bits<'a>, view: View) -> Self {
        Self { node, bits, view }
    }

    /// The tree that [`write`](Self::write) put at `at`.
    #[inline(always)]
    pub fn open(node: N, bits: Bits<'a>, at: BitPos) -> Self {
        Self::new(node, bits, View::open(bits, at, node.length()))
    }

    /// The root.
    #[inline(always)]
    pub fn node(&self) -> N {
        self.node
    }

    /// The two halves, unless the root is a leaf.
    #[inline(always)]
    pub fn children(&self) -> Option<(Self, Self)> {
        if self.node.is_leaf() {
            return None;
        }
        let case = self.node.case_of_spill(self.view.spill);
        let (left, right) = case.join.decode(self.bits, self.view);
        Some((Self::new(case.left, self.bits, left), Self::new(case.right, self.bits, right)))
    }

    /// Starts a [`probe`](Self::probe), which the caller finishes later. `keys_before` is added to
    /// its rank. The answer is meaningless unless `x` lies in the interval.
    #[inline(always)]
    pub fn descent(&self, x: u64, keys_before: u64) -> Descent<N> {
        Descent::new(self.node, self.view, x, keys_before)
    }

    /// Places `x` among the keys.
    #[inline(always)]
    pub fn probe(&self, x: u64) -> Probe {
        if x > self.node.last() {
            return Probe { rank: self.node.keys(), found: false };
        }
        self.descent(x, 0).finish(self.bits)
    }

    /// The fields that a probe of `x`, which lies in the interval, reads: the gap of each node on its
    /// way, and its leaf.
    pub fn reads(&self, x: u64) -> u32 {
        let (mut descent, mut reads) = (self.descent(x, 0), 1);
        while !descent.at_leaf() {
            descent.step(self.bits);
            reads += 1;
        }
        reads
    }

    /// Key or non-key number `index`, counted from 0, if there is one.
    pub fn select(&self, side: Side, mut index: u64) -> Option<u64> {
        let exists = match side {
            Side::Keys => index < self.node.keys(),
            Side::NonKeys => {
                index.checked_add(self.node.keys()).is_some_and(|x| x <= self.node.last())
            }
        };
        if !exists {
            return None;
        }
        let (mut tree, mut first) = (*self, 0u64);
        while let Some((left, right)) = tree.children() {
            let left_size = tree.node.left_size();
            match index.checked_sub(side.count(left_size, left.node.keys())) {
                Some(rest) => (tree, index, first) = (right, rest, first.wrapping_add(left_size)),
                None => tree = left,
            }
        }
        Some(first.wrapping_add(tree.node.select_leaf(self.bits, tree.view, side, index)))
    }

    /// Calls `visit` with every key, ascending, and with `first` added.
    pub fn visit(&self, first: u64, visit: &mut impl FnMut(u64)) {
        let (mut tree, mut first) = (*self, first);
        while let Some((left, right)) = tree.children() {
            left.visit(first, visit);
            (first, tree) = (first.wrapping_add(tree.node.left_size()), right);
        }
        tree.node.visit_leaf(self.bits, tree.view, first, visit);
    }

    /// Calls `visit` with the keys or non-keys whose numbers are in `indices`, ascending, and with
    /// `first` added. It takes one descent, and then time linear in what it visits.
    pub fn visit_range(
        &self,
        side: Side,
        indices: Range<u64>,
        first: u64,
        visit: &mut impl FnMut(u64),
    ) {
        let (keys, Range { start, end }) = (self.node.keys(), indices);
        let count = match side {
            Side::Keys => keys,
            Side::NonKeys if keys == 0 => self.node.last().saturating_add(1),
            Side::NonKeys => self.node.last() - (keys - 1),
        };
        let end = end.min(count);
        if start >= end {
            return;
        }
        if side == Side::Keys && end - start == keys {
            return self.visit(first, visit);
        }
        let Some((left, right)) = self.children() else {
            let select = |index| self.node.select_leaf(self.bits, self.view, side, index);
            return (start..end).for_each(|index| visit(first.wrapping_add(select(index))));
        };
        let left_size = self.node.left_size();
        let on_left = side.count(left_size, left.node.keys());
        left.visit_range(side, start..end, first, visit);
        let rest = start.saturating_sub(on_left)..end.saturating_sub(on_left);
        right.visit_range(side, rest, first.wrapping_add(left_size), visit);
    }
}

/// Whether each key is above the one before, as [`Tree::write`] requires. It has no branch, so that
/// it runs in vectors.
pub fn is_strictly_ascending(keys: &[u64]) -> bool {
    accelerated(|| keys.iter().zip(keys.iter().skip(1)).fold(true, |all, (a, b)| all & (a < b)))
}

#[inline(always)]
fn encode_node<N: Node>(
    node: N,
    keys: &[u64],
    first: u64,
    out: &mut BitVec,
    start: BitPos,
) -> Result<Spill, EncodeError> {
    if node.is_leaf() {
        node.encode_leaf(keys, first, out, start)
    } else {
        encode_inner(node, keys, first, out, start)
    }
}

fn encode_inner<N: Node>(
    node: N,
    keys: &[u64],
    first: u64,
    out: &mut BitVec,
    start: BitPos,
) -> Result<Spill, EncodeError> {
    let middle = first.wrapping_add(node.left_size());
    let last_left = first.saturating_add(node.left_size() - 1);
    let (left_keys, right_keys) = keys.split_at(keys.partition_point(|&key| key <= last_left));
    let misfit = || EncodeError::DoesNotFit {
        last: node.last(),
        keys: node.keys(),
        left_keys: left_keys.len() as u64,
    };
    let case = node.case_of_count(left_keys.len() as u64).ok_or_else(misfit)?;
    let (left_start, right_start) = case.join.starts(start);
    let left = encode_node(case.left, left_keys, first, out, left_start)?;
    let right = encode_node(case.right, right_keys, middle, out, right_start)?;
    Ok(case.join.encode(out, start, left, right))
}
