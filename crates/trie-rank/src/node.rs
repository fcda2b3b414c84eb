//! What the descent needs to know about a node.

use spillover::{BitPos, BitVec, Bits, Join, Length, Radix, Spill, View};

/// Where a number stands among the keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Probe {
    /// The number of keys strictly below it.
    pub rank: u64,
    /// Whether it is a key.
    pub found: bool,
}

impl Probe {
    /// The same place, seen from an interval that starts `keys` keys earlier.
    #[inline(always)]
    pub const fn after(self, keys: u64) -> Self {
        Self { rank: self.rank.wrapping_add(keys), found: self.found }
    }

    /// Where `x`, which this probe placed, stands among the non-keys.
    #[inline(always)]
    pub const fn complement(self, x: u64) -> Self {
        Self { rank: x.wrapping_sub(self.rank), found: !self.found }
    }
}

/// The keys of an interval, or the rest of it. There can be no third side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The keys.
    Keys,
    /// The numbers of the interval that are no keys.
    NonKeys,
}

impl Side {
    /// How many of `size` numbers, of which `keys` are keys, are on this side.
    #[inline(always)]
    pub const fn count(self, size: u64, keys: u64) -> u64 {
        match self {
            Self::Keys => keys,
            Self::NonKeys => size.wrapping_sub(keys),
        }
    }

    /// The other side.
    pub const fn opposite(self) -> Self {
        match self {
            Self::Keys => Self::NonKeys,
            Self::NonKeys => Self::Keys,
        }
    }
}

/// Why keys could not be encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The keys are not as many as the node holds, not strictly ascending, or not in its interval.
    #[error("expected {expected} strictly ascending keys within the node's interval")]
    BadKeys {
        /// The number of keys of the node.
        expected: u64,
    },
    /// A case needs more room than its node's length gives it. This is a fault of the node's arithmetic.
    #[error(
        "the case of {left_keys} keys on the left does not fit a node of {keys} keys in 0..={last}"
    )]
    DoesNotFit {
        /// The last number of the node's interval.
        last: u64,
        /// The number of keys of the node.
        keys: u64,
        /// The number of them in the left child.
        left_keys: u64,
    },
}

/// One way for a node's keys to divide between its children.
#[derive(Clone, Copy, Debug)]
pub struct Case<N: Node> {
    /// The child of the smaller numbers.
    pub left: N,
    /// The child of the larger numbers.
    pub right: N,
    /// How the children's strings lie in the node's.
    pub join: Join<N::Radix>,
}

/// How far a [`shortcut`](Node::shortcut) took a query. It is not exported, which seals that method.
#[derive(Clone, Copy, Debug)]
pub struct Reached<N> {
    pub(crate) node: N,
    pub(crate) view: View,
    pub(crate) x: u64,
    /// The keys that it passed.
    pub(crate) rank: u64,
}

/// A number of keys in the interval `0..=last`, without the keys themselves.
///
/// [`Tree`](crate::Tree) encodes and queries any kind of node. It asks an inner node only for its
/// cases, and a leaf only for its keys. No method may panic, whatever the spill and the bits.
pub trait Node: Copy {
    /// The arithmetic of the node's joins.
    type Radix: Radix;

    /// Whether finding a case takes so long that the node's gap should be fetched meanwhile.
    const SLOW_CASES: bool = false;

    /// The number of keys.
    fn keys(self) -> u64;

    /// The last number of the interval, which is its size less one.
    fn last(self) -> u64;

    /// The length of the node's string.
    fn length(self) -> Length;

    /// Whether the node stores its keys by itself, with no children.
    fn is_leaf(self) -> bool;

    /// The size of an inner node's left child: at least 1, at most [`last`](Self::last).
    fn left_size(self) -> u64;

    /// The case of an inner node that owns `spill`, or some possible case if none does.
    fn case_of_spill(self, spill: Spill) -> Case<Self>;

    /// The case of an inner node with `left_keys` on the left, if it is possible and fits.
    fn case_of_count(self, left_keys: u64) -> Option<Case<Self>>;

    /// Whether `x` lies in the right child of an inner node, and what stands for it in that child.
    #[inline(always)]
    fn turn(self, x: u64) -> (bool, u64) {
        let go_right = x >= self.left_size();
        (go_right, core::hint::select_unpredictable(go_right, x.wrapping_sub(self.left_size()), x))
    }

    /// The leaf of `x` below an inner node, if there is a quicker way to it than case by case.
    /// Only this crate's nodes can have one.
    #[inline(always)]
    fn shortcut(self, _bits: Bits<'_>, _view: View, _x: u64) -> Option<Reached<Self>> {
        None
    }

    /// `right` if `go_right`, else `left`. The choice is a coin toss, so it should not be a branch.
    #[inline(always)]
    fn choose(go_right: bool, left: Self, right: Self) -> Self {
        core::hint::select_unpredictable(go_right, right, left)
    }

    /// Writes a leaf's whole bits over zeros at `start` and returns its spill. `keys` are valid
    /// for the interval that begins at `first`.
    fn encode_leaf(
        self,
        keys: &[u64],
        first: u64,
        out: &mut BitVec,
        start: BitPos,
    ) -> Result<Spill, EncodeError>;

    /// Places `x`, as [`turn`](Self::turn) left it, among a leaf's keys.
    fn probe_leaf(self, bits: Bits<'_>, view: View, x: u64) -> Probe;

    /// Calls `visit` with each key of a leaf, ascending, and with `first` added.
    fn visit_leaf(self, bits: Bits<'_>, view: View, first: u64, visit: &mut impl FnMut(u64));

    /// A leaf's key or non-key number `index`. The default visits every key, so a leaf with many
    /// keys must have its own.
    fn select_leaf(self, bits: Bits<'_>, view: View, side: Side, index: u64) -> u64 {
        select_by_visit(self, bits, view, side, index)
    }
}

/// A leaf's key or non-key number `index`, in time linear in its keys.
pub(crate) fn select_by_visit(
    leaf: impl Node,
    bits: Bits<'_>,
    view: View,
    side: Side,
    index: u64,
) -> u64 {
    let (mut answer, mut seen) = (index, 0);
    leaf.visit_leaf(bits, view, 0, &mut |key| {
        match side {
            Side::Keys if seen == index => answer = key,
            Side::NonKeys if key <= answer => answer = answer.wrapping_add(1),
            _ => {}
        }
        seen += 1;
    });
    answer
}
