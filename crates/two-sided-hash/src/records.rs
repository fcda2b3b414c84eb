//! Hashing for a caller who will then read a record at the key's number.
//!
//! That read would wait for memory only after the hash has. But the blocked layout knows the number
//! roughly as soon as it has found the bucket or the cell, so the two waits can overlap.

use crate::body::AnyBody;
use crate::embedded::EmbeddedSet;
use crate::set::Set;
use set_core::{Hashed, hash_by_rank};
use spillover::{BitPos, Bits};

/// The binary places of a record's length. The error over 2^32 records is then a bit.
const PLACES: u32 = 32;

/// About how far a guess from the nearest sample is off: one standard deviation.
const SPREAD: u64 = 16;

/// Records of about equal length, one for each key, in the same storage as a [`Set`].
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

    /// [`Set::hash`], which meanwhile fetches the records near the likely answer.
    #[inline]
    pub fn hash<B: AsRef<[u8]>>(&self, set: &Set<B>, x: u64) -> Hashed {
        let (embedded, bits) = set.embedded();
        self.hash_in(embedded, bits, x, Bits::new(set.storage().as_ref()))
    }

    /// This is not generic, so that the query is compiled once, in this crate.
    fn hash_in(&self, set: &EmbeddedSet, bits: Bits<'_>, x: u64, storage: Bits<'_>) -> Hashed {
        let (AnyBody::Blocked(blocked), true) = (&set.body, set.covers(x)) else {
            return set.hash(bits, x);
        };
        let probe = blocked.probe_guessing(bits, x, |number| self.prefetch_around(storage, number));
        set.within_range(hash_by_rank(x, probe))
    }
}
