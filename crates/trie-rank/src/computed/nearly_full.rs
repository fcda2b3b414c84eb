//! Leaves with at most two non-keys, which are stored as if they were the keys.

use crate::Side;
use crate::leaf::{self, FEW_KEYS, Leaf};
use spillover::{BitPos, BitVec, Bits, Spill, View};

/// `holes` is the shape of the non-keys. They are where `keys` skip a number.
pub(super) fn encode(
    holes: Leaf,
    keys: &[u64],
    first: u64,
    out: &mut BitVec,
    start: BitPos,
) -> Spill {
    let hole = |earlier: usize| {
        let before =
            keys.iter().zip(0..).take_while(|&(key, index)| key - first - index <= earlier as u64);
        (before.count() + earlier) as u64
    };
    let found: [u64; FEW_KEYS as usize] = core::array::from_fn(hole);
    leaf::encode(holes, &found[..holes.keys as usize], 0, out, start)
}

/// The non-keys of a leaf, ascending, then `u64::MAX`.
#[derive(Clone, Copy)]
pub(super) struct Holes([u64; FEW_KEYS as usize]);

impl Holes {
    pub fn decode(holes: Leaf, bits: Bits<'_>, view: View) -> Self {
        let mut found = [u64::MAX; FEW_KEYS as usize];
        let mut slots = found.iter_mut();
        leaf::visit(holes, bits, view, |hole| {
            slots.next().into_iter().for_each(|slot| *slot = hole)
        });
        Self(found)
    }

    #[inline]
    pub fn select(self, side: Side, index: u64) -> u64 {
        match side {
            Side::Keys => {
                self.0.iter().fold(index, |key, &hole| key.wrapping_add((hole <= key).into()))
            }
            Side::NonKeys => self.0[(index % FEW_KEYS) as usize],
        }
    }
}
