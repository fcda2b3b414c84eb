//! The main structures of all good pairs, concatenated so that any is found in constant time.
//!
//! They have one length, so this is `prop_concat_approx` with prefix sums that are products: their
//! spills form an array in the base of their common range, and their whole bits follow in a row.

use crate::geometry::Geometry;
use crate::pair::{self, EncodedAux, Main, MainShape};
use crate::random::Mask;
use alloc::vec::Vec;
use set_core::{BuildError, parallel};
use spillover::{BaseArray, BitPos, BitVec, Bits, Precision, Spill, View};

/// The keys of the pairs that are encoded at a time: 16 MiB, and work for several threads.
const BATCH_KEYS: u64 = 1 << 21;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mains {
    shape: MainShape,
    spills: BaseArray,
    pub start: BitPos,
}

impl Mains {
    /// The reads that find a main structure's two trees: its spill, which is spread over up to three
    /// fields of the array, and the gap.
    pub const READS: u32 = 4;

    /// `count` main structures from `start`.
    pub fn new(geometry: &Geometry, count: u64, start: BitPos) -> Option<Self> {
        let shape = MainShape::new(geometry)?;
        let spills =
            BaseArray::new(count, shape.length().spill_range.into(), Precision::Fast).ok()?;
        count.checked_mul(shape.length().bits + u64::from(u64::BITS))?;
        Some(Self { shape, spills, start })
    }

    #[inline(always)]
    pub fn count(&self) -> u64 {
        self.spills.len()
    }

    /// How far from the start the whole bits of main structure number `index` are.
    #[inline(always)]
    fn offset(&self, index: u64) -> u64 {
        self.spills.bit_len().wrapping_add(index.wrapping_mul(self.shape.length().bits))
    }

    pub fn bit_len(&self) -> u64 {
        self.offset(self.count())
    }

    #[inline(always)]
    pub fn get<'a>(&self, bits: Bits<'a>, index: u64) -> Main<'a> {
        let start = self.start + self.offset(index);
        bits.prefetch(start);
        self.shape
            .decode(bits, View { start, spill: Spill(self.spills.get(bits, self.start, index)) })
    }

    /// Appends the main structures of `pairs`, and returns their auxiliary structures. `keys_of`
    /// gives a pair's keys, counted from its start.
    pub fn encode(
        geometry: &Geometry,
        mask: Mask,
        pairs: &[u64],
        keys_of: impl Fn(u64) -> Vec<u64>,
        out: &mut BitVec,
    ) -> Result<Vec<EncodedAux>, BuildError> {
        let mains = Self::new(geometry, pairs.len() as u64, out.end())
            .ok_or_else(|| BuildError::internal("the main structures have no shape"))?;
        out.push_zeros(mains.spills.bit_len());
        let (mut spills, mut auxiliaries) = (Vec::new(), Vec::new());
        let encode_batch = |batch: &[u64]| {
            let keys: Vec<Vec<u64>> = batch.iter().map(|&pair| keys_of(pair)).collect();
            parallel::map(&keys, |keys| pair::encode(geometry, &mains.shape, mask, keys))
        };
        let batch_pairs = (BATCH_KEYS / geometry.known_keys).clamp(4, 32) as usize;
        for encoded in pairs.chunks(batch_pairs).flat_map(encode_batch) {
            let (main, auxiliary) = encoded?;
            out.append(&main.bits);
            spills.push(main.spill.0);
            auxiliaries.push(auxiliary);
        }
        let mut array = BitVec::new();
        mains.spills.encode(spills, &mut array).map_err(BuildError::internal)?;
        out.fill_from(mains.start, array.as_bits(), BitPos(0), array.len());
        Ok(auxiliaries)
    }
}
