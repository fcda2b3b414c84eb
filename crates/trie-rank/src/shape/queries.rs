//! The queries of a shape node. On damaged bits they give some answer.

use super::descend::{Part, Query, Steer};
use super::leaf::{Leaf, cell_of};
use super::node::ShapeNode;
use super::tables::{END_LOG_SIZE, Shape};
use crate::node::Probe;
use core::hint::select_unpredictable;
use spillover::cpu::{accelerated, low_bits, select_one};
use spillover::{Bits, View};

impl ShapeNode {
    /// Places `x` among the keys of the string `view`. Only its bits below the node's size count.
    pub fn probe(self, bits: Bits<'_>, view: View, x: u64) -> Probe {
        self.answer(bits, view, Place(x)).unwrap_or_default()
    }

    /// [`probe`](Self::probe) for a hot path: inlined, and without a call. `word` has the first 48
    /// whole bits of `view`. It may give up at over 21 keys or at 8 close together, and within eight
    /// bytes of the end of `bits`.
    #[inline(always)]
    pub fn try_probe(self, bits: Bits<'_>, view: View, word: u64, x: u64) -> Option<Probe> {
        Part::whole(self, view, word).descend::<true, _>(self.density, bits, Place(x))
    }

    /// Key number `index`, counted from the start of the node's interval. The answer is meaningless
    /// unless the node has more than `index` keys.
    pub fn select(self, bits: Bits<'_>, view: View, index: u8) -> u64 {
        self.answer(bits, view, Select(index.into())).unwrap_or(0)
    }

    /// [`select`](Self::select) for a hot path, in the way of [`try_probe`](Self::try_probe).
    #[inline(always)]
    pub fn try_select(self, bits: Bits<'_>, view: View, word: u64, index: u8) -> Option<u64> {
        Part::whole(self, view, word).descend::<true, _>(self.density, bits, Select(index.into()))
    }

    /// The nearest key to `x` that is at least `x` if `upward`, and otherwise at most, if it shares a
    /// shape or a bitmap with `x`. If not, the error is the rank that it would have, which may be −1
    /// or the number of keys. It gives up where [`try_probe`](Self::try_probe) does.
    #[inline(always)]
    pub fn try_neighbour(
        self,
        bits: Bits<'_>,
        view: View,
        word: u64,
        x: u64,
        upward: bool,
    ) -> Option<Result<u64, i32>> {
        Part::whole(self, view, word).descend::<true, _>(
            self.density,
            bits,
            Neighbour { x, upward },
        )
    }

    /// Writes the keys to the front of `out`, as far as it goes, ascending and with `first` added.
    /// For many nodes a [`ShapeDecoder`](crate::ShapeDecoder) is faster.
    pub fn decode(self, bits: Bits<'_>, view: View, first: u64, out: &mut [u64]) {
        let (whole, mut index) = (Part::whole(self, view, bits.window(view.start)), 0);
        accelerated(
            #[inline(always)]
            move || {
                while index < self.keys.into() {
                    let end =
                        whole.descend::<false, _>(self.density, bits, Decode { index, first, out });
                    index = end.unwrap_or(u32::MAX).max(index + 1);
                }
            },
        );
    }

    #[inline(never)]
    fn answer<Q: Query>(self, bits: Bits<'_>, view: View, query: Q) -> Option<Q::Answer> {
        accelerated(
            #[inline(always)]
            move || {
                Part::whole(self, view, bits.window(view.start)).descend::<false, Q>(
                    self.density,
                    bits,
                    query,
                )
            },
        )
    }
}

/// To the right half if true.
impl Steer for bool {
    #[inline(always)]
    fn goes_right(&self, _: &Part, _: u32) -> bool {
        *self
    }
}

/// Where a number stands.
pub(super) struct Place(pub u64);

impl Steer for Place {
    #[inline(always)]
    fn goes_right(&self, part: &Part, _: u32) -> bool {
        self.0 >> (part.log_size.wrapping_sub(1) % 64) & 1 == 1
    }
}

impl Query for Place {
    type Answer = Probe;

    #[inline(always)]
    fn in_shape<const QUICK: bool>(
        self,
        bits: Bits<'_>,
        part: Part,
        shape: Shape,
    ) -> Option<Probe> {
        let leaf =
            Leaf::new(shape.leaves()?[cell_of(self.0, part.log_size)], part.log_size, part.start);
        Some(leaf.probe::<QUICK>(bits, self.0)?.after(part.before.wrapping_add(leaf.before).into()))
    }

    #[inline(always)]
    fn in_bitmap(self, part: Part, bitmap: u64) -> Option<Probe> {
        let x = low_bits(self.0, part.log_size) as u32 % 64;
        let rank = part.before.wrapping_add(low_bits(bitmap, x).count_ones());
        Some(Probe { rank: rank.into(), found: bitmap >> x & 1 == 1 })
    }
}

/// The key of a rank.
struct Select(u32);

/// The leaf of `cell` in `part`, and its first number.
#[inline(always)]
fn leaf_at(part: &Part, leaves: &[[u8; 2]; 16], cell: u32) -> (Leaf, u64) {
    let leaf = Leaf::new(leaves[cell as usize % 16], part.log_size, part.start);
    (leaf, u64::from(cell) << (part.log_size.wrapping_sub(END_LOG_SIZE) % 64))
}

impl Steer for Select {
    #[inline(always)]
    fn goes_right(&self, part: &Part, left_keys: u32) -> bool {
        self.0 >= part.before.wrapping_add(left_keys)
    }
}

impl Query for Select {
    type Answer = u64;

    #[inline(always)]
    fn in_shape<const QUICK: bool>(self, bits: Bits<'_>, part: Part, shape: Shape) -> Option<u64> {
        let (leaves, index) = (shape.leaves()?, self.0.wrapping_sub(part.before));
        let earlier = leaves.iter().map(|&entry| u16::from(Leaf::end_of(entry) <= index as u16));
        let (leaf, first) = leaf_at(&part, leaves, earlier.sum::<u16>().into());
        Some(part.first | first | leaf.select::<QUICK>(bits, index.wrapping_sub(leaf.before))?)
    }

    #[inline(always)]
    fn in_bitmap(self, part: Part, bitmap: u64) -> Option<u64> {
        Some(part.first | u64::from(select_one(bitmap, self.0.wrapping_sub(part.before))))
    }
}

/// The nearest key to a number, on one side of it.
struct Neighbour {
    x: u64,
    upward: bool,
}

impl Neighbour {
    /// The bits of `candidates` that lie on the wanted side of bit `own`, or at it if `inclusive`,
    /// and the nearest of them.
    #[inline(always)]
    fn nearest(&self, candidates: u64, own: u32, inclusive: bool) -> (u64, u32) {
        if self.upward {
            let above = candidates & (u64::MAX << u32::from(!inclusive)) << (own % 64);
            (above, above.trailing_zeros())
        } else {
            let below = candidates & (u64::MAX >> u32::from(!inclusive)) >> (!own % 64);
            (below, below.leading_zeros() ^ 63)
        }
    }

    /// The rank of the nearest key outside `part`.
    #[inline(always)]
    fn beyond(&self, part: &Part) -> i32 {
        part.before.wrapping_add(if self.upward { part.keys } else { u32::MAX }).cast_signed()
    }
}

impl Steer for Neighbour {
    #[inline(always)]
    fn goes_right(&self, part: &Part, left_keys: u32) -> bool {
        Place(self.x).goes_right(part, left_keys)
    }
}

impl Query for Neighbour {
    type Answer = Result<u64, i32>;

    /// The number's own leaf and the next that has keys are read together.
    #[inline(always)]
    fn in_shape<const QUICK: bool>(
        self,
        bits: Bits<'_>,
        part: Part,
        shape: Shape,
    ) -> Option<Self::Answer> {
        let (leaves, x) = (shape.leaves()?, low_bits(self.x, part.log_size));
        let own = Leaf::new(leaves[cell_of(x, part.log_size)], part.log_size, part.start);
        let own_first = x ^ low_bits(x, own.log_size);
        let (others, cell) =
            self.nearest(shape.starts()?.into(), cell_of(own_first, part.log_size) as u32, false);
        let (other, other_first) = leaf_at(&part, leaves, cell);
        let other_end = other
            .select::<QUICK>(bits, if self.upward { 0 } else { other.keys.wrapping_sub(1) })?;
        let (is_own, own_key) = own.neighbour::<QUICK>(bits, x, self.upward)?;
        let key = select_unpredictable(is_own, own_first | own_key, other_first | other_end);
        Some(if is_own | (others != 0) { Ok(part.first | key) } else { Err(self.beyond(&part)) })
    }

    #[inline(always)]
    fn in_bitmap(self, part: Part, bitmap: u64) -> Option<Self::Answer> {
        let (keys, nearest) = self.nearest(bitmap, low_bits(self.x, part.log_size) as u32, true);
        Some(if keys != 0 { Ok(part.first | u64::from(nearest)) } else { Err(self.beyond(&part)) })
    }
}

/// All keys of the shape or bitmap that has key number `index`. The answer is the rank after them.
struct Decode<'a> {
    index: u32,
    first: u64,
    out: &'a mut [u64],
}

impl Steer for Decode<'_> {
    #[inline(always)]
    fn goes_right(&self, part: &Part, left_keys: u32) -> bool {
        Select(self.index).goes_right(part, left_keys)
    }
}

impl Query for Decode<'_> {
    type Answer = u32;

    #[inline(always)]
    fn in_shape<const QUICK: bool>(self, bits: Bits<'_>, part: Part, shape: Shape) -> Option<u32> {
        let (leaves, mut starts) = (shape.leaves()?, u32::from(shape.starts()?));
        let out = self.out.get_mut(part.before as usize..)?;
        let part_first = self.first.wrapping_add(part.first);
        while starts != 0 {
            let (leaf, first) = leaf_at(&part, leaves, starts.trailing_zeros());
            leaf.decode::<QUICK>(bits, |rank, key| {
                out.get_mut(rank as usize)
                    .into_iter()
                    .for_each(|slot| *slot = part_first.wrapping_add(first | key));
            })?;
            starts &= starts - 1;
        }
        Some(part.before.wrapping_add(part.keys))
    }

    #[inline(always)]
    fn in_bitmap(self, part: Part, bitmap: u64) -> Option<u32> {
        part.list_bitmap(bitmap, self.first, self.out)?;
        Some(part.before.wrapping_add(part.keys))
    }
}
