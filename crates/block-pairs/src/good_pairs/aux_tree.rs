//! The auxiliary structures of all good pairs, as one string (`dict_rec` and `qalg_rec`).
//!
//! It is the tree of every other layout, with one change: a node's length is the optimum for its
//! pairs *less their main structures*, which are stored apart. A node of one pair fuses the count
//! of its primary block into that pair's auxiliary structure.

use crate::geometry::Geometry;
use crate::pair::{AuxShape, EncodedAux};
use binom_approx::{Hypergeometric, Slots, lg_binomial};
use set_core::{BuildError, KeySpan};
use spillover::{BitPos, BitVec, Bits, Join, Length, Spill, View, bit_width};
use trie_rank::{ComputedNode, Node, Tree};

/// What one node may lose: the loss of its [`Slots`], and as much again for rounding its length.
const NODE_SLACK: f64 = 2.0 * Slots::LOSS_BITS;

/// What a key may lose at each level: the values that its case takes, and the error of lg C(V, m).
const KEY_SLACK: f64 = 1.0 / (1u64 << 40) as f64;

/// What a pair may lose in the uneven nodes of its verdicts and of its secondary block: under
/// [`Slots::LOSS_BITS`] for each of the 20 bits that their sizes can have.
const PAIR_SLACK: f64 = 20.0 * Slots::LOSS_BITS;

/// What a slot may lose in its interpretation (5 · 64 · 2^-29) and in the verdicts' tree.
const SLOT_SLACK: f64 = 1.5 / (1 << 21) as f64;

/// What a key may lose in a tree of computed nodes.
const TREE_KEY_SLACK: f64 = 1.0 / (1 << 24) as f64;

/// What the root may lose, with the tree of a last block that is not [overfull](crate::bad_pairs::separate::is_overfull).
const ROOT_SLACK: f64 = 1.0;

/// A string that fuses how its keys divide between two sides, and concatenates two strings.
struct Fork {
    slots: Slots,
    bits: u64,
}

impl Fork {
    fn new(left_size: u64, right_size: u64, keys: u64, length: Length) -> Option<Self> {
        let slots = Hypergeometric::new(left_size, right_size, keys)?.slots(length.spill_range);
        Some(Self { slots, bits: length.bits })
    }

    /// The two strings. `case` is given the keys on the left, and returns the strings' lengths
    /// and whatever else it worked out.
    fn decode<T>(
        &self,
        bits: Bits<'_>,
        view: View,
        case: impl FnOnce(u64) -> Option<((Length, Length), T)>,
    ) -> Option<((View, View), T)> {
        let (left_keys, first_spill) = self.slots.case_of(view.spill.0);
        let ((left, right), found) = case(left_keys)?;
        Some((Join::new(self.bits, left, right, Spill(first_spill))?.decode(bits, view), found))
    }

    /// The join of one case, if it fits.
    fn join(&self, left_keys: u64, (left, right): (Length, Length)) -> Option<Join> {
        let values = self.slots.of_case(left_keys)?;
        let join = Join::new(self.bits, left, right, Spill(values.start))?;
        (join.spill_values(left.spill_range) <= values.end - values.start).then_some(join)
    }
}

fn keys_in(pairs: &[EncodedAux]) -> u64 {
    pairs.iter().map(|pair| pair.primary_keys + pair.shape.secondary.keys()).sum()
}

fn misfit() -> BuildError {
    BuildError::internal("a case does not fit its node of the auxiliary tree")
}

/// Consecutive good pairs, at least one, and the keys in them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AuxNode {
    pub pairs: u64,
    pub keys: u64,
    pub length: Length,
}

/// The lengths of the tree's nodes, for one geometry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AuxTree {
    pub geometry: Geometry,
    /// What each pair takes off a node's length: its main structure, less the pair's slack.
    credit: f64,
}

impl AuxTree {
    pub fn new(geometry: Geometry) -> Self {
        let slack = PAIR_SLACK
            + SLOT_SLACK * geometry.unknown_slots as f64
            + TREE_KEY_SLACK * geometry.most_secondary_keys as f64
            + 2.0 * NODE_SLACK;
        Self { geometry, credit: geometry.main_optimum() - slack }
    }

    /// The length for `keys` keys in `size` numbers that hold `pairs` pairs (`eqn_size_aux`).
    fn length(&self, size: u128, pairs: u64, keys: u64, slack: f64) -> Option<Length> {
        let levels = f64::from(bit_width(pairs.checked_sub(1)?) + 1);
        let slack = slack + KEY_SLACK * keys as f64 * levels;
        let bits = lg_binomial(size, keys) - pairs as f64 * self.credit + slack;
        (bits >= f64::from(u64::BITS)).then(|| ComputedNode::length_for(bits))
    }

    /// There is no node if so many good pairs cannot have so many keys.
    pub fn node(&self, pairs: u64, keys: u64) -> Option<AuxNode> {
        let size = u128::from(pairs) * u128::from(self.geometry.pair_size());
        Some(AuxNode { pairs, keys, length: self.length(size, pairs, keys, -NODE_SLACK)? })
    }

    fn fork(&self, node: AuxNode) -> Option<Fork> {
        let (Geometry { primary, secondary, .. }, size) =
            (self.geometry, self.geometry.pair_size());
        let (left, right) = match node.pairs {
            1 => (primary, secondary),
            pairs => (pairs / 2 * size, pairs.div_ceil(2) * size),
        };
        Fork::new(left, right, node.keys, node.length)
    }

    fn halves(
        &self,
        node: AuxNode,
        left_keys: u64,
    ) -> Option<((Length, Length), (AuxNode, AuxNode))> {
        let left = self.node(node.pairs / 2, left_keys)?;
        let right = self.node(node.pairs.div_ceil(2), node.keys.checked_sub(left_keys)?)?;
        Some(((left.length, right.length), (left, right)))
    }

    /// The node of pair number `index`, its string, and the keys before it.
    pub fn descend(
        &self,
        bits: Bits<'_>,
        (mut node, mut view): (AuxNode, View),
        mut index: u64,
    ) -> Option<((AuxNode, View), u64)> {
        let mut keys_before = 0;
        while node.pairs > 1 {
            let (views, (left, right)) =
                self.fork(node)?.decode(bits, view, |keys| self.halves(node, keys))?;
            (node, view) = if index < left.pairs {
                (left, views.0)
            } else {
                index -= left.pairs;
                keys_before += left.keys;
                (right, views.1)
            };
        }
        Some(((node, view), keys_before))
    }

    /// The auxiliary structure in a node of one pair.
    pub fn decode_pair(
        &self,
        bits: Bits<'_>,
        (node, view): (AuxNode, View),
    ) -> Option<((View, View), AuxShape)> {
        self.fork(node)?.decode(bits, view, |primary_keys| {
            let shape =
                AuxShape::new(&self.geometry, primary_keys, node.keys.checked_sub(primary_keys)?)?;
            Some((shape.lengths(), shape))
        })
    }

    /// Appends the tree of `pairs` in whole bits: its spill, then the rest. No pairs take no bits.
    pub fn write(&self, pairs: &[EncodedAux], out: &mut BitVec) -> Result<(), BuildError> {
        if pairs.is_empty() {
            return Ok(());
        }
        let node = self.node(pairs.len() as u64, keys_in(pairs)).ok_or_else(misfit)?;
        let spill_at = out.push_zeros(node.length.spill_bits().into());
        let start = out.push_zeros(node.length.bits);
        let spill = self.encode(node, pairs, out, start)?;
        out.fill(spill_at, spill.0, node.length.spill_bits());
        Ok(())
    }

    /// Writes the string of `node`, whose pairs are `pairs`, over zeros at `start`.
    fn encode(
        &self,
        node: AuxNode,
        pairs: &[EncodedAux],
        out: &mut BitVec,
        start: BitPos,
    ) -> Result<Spill, BuildError> {
        let fork = self.fork(node).ok_or_else(misfit)?;
        if let [pair] = pairs {
            let join = fork.join(pair.primary_keys, pair.shape.lengths()).ok_or_else(misfit)?;
            let starts = join.starts(start);
            let spills = (pair.verdicts.place(out, starts.0), pair.stored.place(out, starts.1));
            return Ok(join.encode(out, start, spills.0, spills.1));
        }
        let (left_pairs, right_pairs) = pairs.split_at(pairs.len() / 2);
        let left_keys = keys_in(left_pairs);
        let (lengths, (left, right)) = self.halves(node, left_keys).ok_or_else(misfit)?;
        let join = fork.join(left_keys, lengths).ok_or_else(misfit)?;
        let starts = join.starts(start);
        let left = self.encode(left, left_pairs, out, starts.0)?;
        let right = self.encode(right, right_pairs, out, starts.1)?;
        Ok(join.encode(out, start, left, right))
    }
}

/// The top of a set without bad pairs: the auxiliary tree beside the last block's tree, with the
/// count between them fused in (the second half of the paper's `perfHash`).
pub(crate) struct Root {
    tree: AuxTree,
    keys: u64,
    last_block_size: u64,
    fork: Fork,
    pub length: Length,
}

impl Root {
    pub fn new(tree: AuxTree, span: KeySpan) -> Option<Self> {
        let pairs = tree.geometry.pairs;
        let last_block_size = tree.geometry.block_size(span, pairs);
        let length = tree.length(span.size(), pairs, span.keys, ROOT_SLACK)?;
        let fork =
            Fork::new(pairs * tree.geometry.pair_size(), last_block_size, span.keys, length)?;
        Some(Self { tree, keys: span.keys, last_block_size, fork, length })
    }

    /// The width of the spill once the sets with bad pairs are fused in. They follow the root's own
    /// values, one for each number of bad pairs, and their bits are not padded to the root's.
    pub fn case_bits(&self) -> u32 {
        bit_width(self.length.spill_range + self.tree.geometry.pairs)
    }

    fn case(&self, paired_keys: u64) -> Option<((Length, Length), (AuxNode, ComputedNode))> {
        let pairs = self.tree.node(self.tree.geometry.pairs, paired_keys)?;
        let last =
            ComputedNode::new(self.last_block_size - 1, self.keys.checked_sub(paired_keys)?)?;
        Some(((pairs.length, last.length()), (pairs, last)))
    }

    /// The two trees, each with its string.
    pub fn decode(
        &self,
        bits: Bits<'_>,
        view: View,
    ) -> Option<((AuxNode, View), (ComputedNode, View))> {
        let (views, nodes) = self.fork.decode(bits, view, |keys| self.case(keys))?;
        Some(((nodes.0, views.0), (nodes.1, views.1)))
    }

    /// Appends the whole bits, and returns the spill. `last_keys` count from their block's start.
    pub fn encode(
        &self,
        pairs: &[EncodedAux],
        last_keys: &[u64],
        out: &mut BitVec,
    ) -> Result<Spill, BuildError> {
        let paired_keys = keys_in(pairs);
        let (lengths, (node, last)) = self.case(paired_keys).ok_or_else(misfit)?;
        let join = self.fork.join(paired_keys, lengths).ok_or_else(misfit)?;
        let start = out.push_zeros(self.length.bits);
        let starts = join.starts(start);
        let left = self.tree.encode(node, pairs, out, starts.0)?;
        let right = Tree::encode(last, last_keys, 0, out, starts.1);
        Ok(join.encode(out, start, left, right.map_err(BuildError::internal)?))
    }
}
