//! The queries of a shape node. On damaged bits they give some answer.

use super::descend::{Part, Query, Steer};
use super::leaf::{Leaf, cell_of, low};
use super::node::{Density, ShapeNode};
use super::tables::{END_LOG_SIZE, Shape, Splits};
use crate::node::Probe;
use spillover::cpu::{accelerated, select_one};
use spillover::{Bits, View};

impl ShapeNode {
    /// The slots that [`decode`](Self::decode) needs beyond the keys.
    pub const DECODE_SLACK: usize = 8;

    /// Places `x` among the keys of the string `view`. Only its bits below the node's size count.
    pub fn probe(self, bits: Bits<'_>, view: View, x: u64) -> Probe {
        self.answer(bits, view, Place(x)).unwrap_or_default()
    }

    /// [`probe`](Self::probe) for a hot path: inlined, and without a call. `word` has the first 48
    /// whole bits of `view`. It may give up if the node is crowded or its keys are, and within eight
    /// bytes of the end of `bits`.
    #[inline(always)]
    pub fn try_probe(self, bits: Bits<'_>, view: View, word: u64, x: u64) -> Option<Probe> {
        Part::whole(self, view, word).descend::<true, _>(self.density, bits, Place(x))
    }

    /// Key number `index`, counted from the start of the node's interval.
    #[inline(always)]
    pub fn select(self, bits: Bits<'_>, view: View, index: u8) -> u64 {
        let whole = Part::whole(self, view, bits.window(view.start));
        match whole.descend::<true, _>(self.density, bits, Select(index.into())) {
            Some(key) => key,
            None => self.answer(bits, view, Select(index.into())).unwrap_or(0),
        }
    }

    /// Writes the keys to the front of `out`, ascending and with `first` added. `out` must be longer
    /// than that by [`DECODE_SLACK`](Self::DECODE_SLACK), which may be overwritten too.
    #[inline(always)]
    pub fn decode(self, bits: Bits<'_>, view: View, first: u64, out: &mut [u64]) {
        let (whole, mut index) = (Part::whole(self, view, bits.window(view.start)), 0);
        if self.density == Density::Sparse {
            for right in [false, true] {
                let Some(half) = whole.split::<true>(Splits::SPARSE, bits, &right) else { break };
                let shape =
                    Shape::at(half.index).filter(|_| !half.is_large() && half.before == index);
                let end = shape.and_then(
                    #[inline(always)]
                    |shape| Decode { index, first, out }.in_shape::<true>(bits, half, shape),
                );
                index = end.unwrap_or(index);
            }
        }
        if index < self.keys.into() {
            self.decode_from(bits, view, Decode { index, first, out });
        }
    }

    /// Decodes one shape or bitmap after another.
    #[inline(never)]
    fn decode_from(self, bits: Bits<'_>, view: View, rest: Decode<'_>) {
        let (whole, Decode { mut index, first, out }) =
            (Part::whole(self, view, bits.window(view.start)), rest);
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
        let x = low(self.0, part.log_size) as u32 % 64;
        let rank = part.before.wrapping_add(low(bitmap, x).count_ones());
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
        let out = self.out.get_mut(part.before as usize..)?.first_chunk_mut()?;
        let part_first = self.first.wrapping_add(part.first);
        while starts != 0 {
            let (leaf, first) = leaf_at(&part, leaves, starts.trailing_zeros());
            leaf.decode::<QUICK>(bits, part_first.wrapping_add(first), out)?;
            starts &= starts - 1;
        }
        Some(part.before.wrapping_add(part.keys))
    }

    #[inline(always)]
    fn in_bitmap(self, part: Part, mut bitmap: u64) -> Option<u32> {
        let first = self.first.wrapping_add(part.first);
        for slot in self.out.get_mut(part.before as usize..)?.get_mut(..part.keys as usize)? {
            *slot = first.wrapping_add(bitmap.trailing_zeros().into());
            bitmap &= bitmap.wrapping_sub(1);
        }
        Some(part.before.wrapping_add(part.keys))
    }
}
