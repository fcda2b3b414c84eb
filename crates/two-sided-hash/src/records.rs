//! Hashing for a caller who will then read a record at the key's number.
//!
//! That read would wait for memory only after the hash has. But the blocked layout knows the number
//! roughly as soon as it has found the cell, so the two waits can overlap.

use crate::body::AnyBody;
use crate::{EmbeddedSet, Hashed, Set};
use spillover::{BitPos, Bits, cpu::accelerated};

/// The binary places of a record's length. The error over 2^32 records is then a bit.
const PLACES: u32 = 32;

/// How far a guess within a cell of 100 keys is off: one standard deviation.
const SPREAD: u64 = 5;

/// Records of about equal length, one for each key, in the same storage as a [`Set`]. The type
/// serves the other crates of this workspace, and may change in any release.
#[derive(Clone, Copy, Debug, Default)]
pub struct Records {
    at: BitPos,
    /// The bits of one, with [`PLACES`] binary places.
    stride: u64,
}

impl Records {
    /// `count` records that take `bit_len` bits from `at`.
    pub fn new(at: BitPos, bit_len: u64, count: u64) -> Self {
        Self {
            at,
            stride: (u128::from(bit_len) << PLACES).checked_div(count.into()).unwrap_or(0) as u64,
        }
    }

    #[inline(always)]
    fn prefetch_around(self, storage: Bits<'_>, number: u64) {
        let middle = self.at + ((u128::from(number) * u128::from(self.stride)) >> PLACES) as u64;
        let reach = self.stride.wrapping_mul(SPREAD) >> PLACES;
        storage.prefetch(middle);
        storage.prefetch(middle + reach);
        storage.prefetch(middle + reach.wrapping_neg());
    }
}

impl<B: AsRef<[u8]>> Set<B> {
    /// [`hash`](Self::hash), which meanwhile fetches the `records` near the likely answer.
    #[doc(hidden)]
    #[inline]
    pub fn hash_fetching(&self, x: u64, records: &Records) -> Hashed {
        let (set, bits) = self.embedded();
        hash_fetching(set, bits, x, Bits::new(self.storage().as_ref()), records)
    }
}

fn hash_fetching(
    set: &EmbeddedSet,
    bits: Bits<'_>,
    x: u64,
    storage: Bits<'_>,
    records: &Records,
) -> Hashed {
    let grid = if let AnyBody::Blocked(blocked) = &set.body { blocked.key_grid() } else { None };
    let Some(grid) = grid.filter(|_| set.covers(x)) else { return crate::hash(set, bits, x) };
    accelerated(
        #[inline(always)]
        move || {
            let probe =
                grid.probe_guessing(bits, x, |number| records.prefetch_around(storage, number));
            set.within_range(Hashed::by_rank(x, probe))
        },
    )
}
