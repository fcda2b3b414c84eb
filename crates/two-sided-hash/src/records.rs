//! Hashing for a caller who will then read a record at the key's number.
//!
//! That read would wait for memory only after the hash has. But the blocked layout knows the number
//! roughly as soon as it has found the bucket or the cell, so the two waits can overlap.

use crate::body::AnyBody;
use crate::embedded::EmbeddedSet;
use crate::set::Set;
use set_core::Probe;
use spillover::{BitPos, Bits};

/// The binary places of a record's length. The error over 2^32 records is then a bit.
const PLACES: u32 = 32;

/// About how far a guess from the nearest sample is off: one standard deviation.
const SPREAD: u64 = 16;

/// Records of fewer bits than this in all stay in a processor's second cache, and fetching them
/// early costs more than it saves.
const CACHED_BITS: u64 = 8 << 18;

/// Records of about equal length, one for each key, in the same storage as a [`Set`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Records {
    at: BitPos,
    /// The bits of one, with [`PLACES`] binary places, or 0 if they are not fetched.
    stride: u64,
}

impl Records {
    /// `count` records that take `bit_len` bits from `at`.
    pub fn new(at: BitPos, bit_len: u64, count: u64) -> Self {
        let stride = (u128::from(bit_len) << PLACES).checked_div(count.into());
        Self { at, stride: stride.filter(|_| bit_len >= CACHED_BITS).unwrap_or(0) as u64 }
    }

    #[inline(always)]
    fn prefetch_around(self, storage: Bits<'_>, number: u64) {
        let middle = self.at + ((u128::from(number) * u128::from(self.stride)) >> PLACES) as u64;
        let reach = self.stride.wrapping_mul(SPREAD) >> PLACES;
        storage.prefetch(middle);
        storage.prefetch(middle + reach);
        storage.prefetch(middle + reach.wrapping_neg());
    }

    /// The [hash](Set::hash) of `x` if it is a key. Meanwhile the records near it are fetched.
    #[inline(always)]
    pub fn key_number<B: AsRef<[u8]>>(&self, set: &Set<B>, x: u64) -> Option<u64> {
        let (embedded, bits) = set.embedded();
        if self.stride == 0
            && let Some(probe) = embedded.probe_if_usual::<true>(bits, x)
        {
            return rank_of_key(embedded, probe);
        }
        self.key_number_in(embedded, bits, x, Bits::new(set.storage().as_ref()))
    }

    /// This is not generic, so that the query is compiled once, in this crate.
    fn key_number_in(
        &self,
        set: &EmbeddedSet,
        bits: Bits<'_>,
        x: u64,
        storage: Bits<'_>,
    ) -> Option<u64> {
        let (AnyBody::Blocked(blocked), true) = (&set.body, set.covers(x)) else {
            return set.hash(bits, x).key();
        };
        let probe = blocked.probe_guessing(bits, x, |number| self.prefetch_around(storage, number));
        rank_of_key(set, probe)
    }
}

/// The rank that `probe` gives a key. Callers index by it, so damage must not take it out of range.
#[inline(always)]
fn rank_of_key(set: &EmbeddedSet, Probe { rank, found }: Probe) -> Option<u64> {
    (found & (rank < set.len())).then_some(rank)
}
