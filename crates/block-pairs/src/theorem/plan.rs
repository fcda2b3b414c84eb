//! The search for a seed. An attempt is judged from its counts alone, before anything is encoded.

use super::header::{ATTEMPT_BITS, PairsHeader, stored_span};
use super::options::Options;
use super::shifted_keys::ShiftedKeys;
use crate::bad_pairs::list::{BadPairs, PlannedBlock};
use crate::bad_pairs::separate::{Storage, is_overfull};
use crate::geometry::Geometry;
use crate::good_pairs::aux_tree::{AuxTree, Root};
use crate::good_pairs::mains::Mains;
use crate::pair::AuxShape;
use crate::random::{Mask, Randomness};
use crate::tally::Count;
use alloc::vec::Vec;
use set_core::{Job, KeySpan};
use spillover::{BitPos, BitVec};

/// For each attempt, how many standard deviations a good pair's counts may stray.
///
/// At 4, one pair of uniform keys in 10,000 is bad. A pair that strays by z deviations has saved
/// 0.72 z² + 9 bits, and its row in the table takes about 65. If the density drifts by a few
/// percent, many pairs are bad without paying, and no shift helps. At 10 every bad pair pays.
pub(crate) const SPREADS: [u64; 12] = [4, 4, 4, 4, 5, 5, 6, 6, 8, 8, 10, 10];
static_assertions::const_assert!(SPREADS.len() <= 1 << ATTEMPT_BITS);

/// How far a set's body may exceed its optimum. The rest of 1024 bits is for the headers of the
/// set and of the file, for the two bits that name its route, and for a map's values or a wide key's universe.
const ALLOWANCE: u64 = 598;

/// The same for a node of a sequence. Its header and a seed of 64 bits take up to 128.
const EMBEDDED_ALLOWANCE: u64 = 133;

/// A shift under which a set's pairs keep the size bound, ready to be [written](Self::write).
#[derive(Debug)]
pub struct Plan<'a> {
    pub(crate) stored: KeySpan,
    pub(crate) header: PairsHeader,
    pub(crate) keys: ShiftedKeys<'a>,
    pub(crate) mask: Mask,
    pub(crate) good_pairs: Vec<u64>,
    good_keys: u64,
    /// The bad pairs and then the last block. It is empty if there is no bad pair and the last
    /// block is not overfull: that block is then part of the [`Root`].
    pub(crate) separate: Vec<PlannedBlock>,
}

impl<'a> Plan<'a> {
    /// The first attempt that fits. There is none if the keys or the non-keys are too few to fill a
    /// pair, and in rare cases if no attempt stays within 598 bits of lg C(U, n).
    pub fn search(job: Job<'a>, options: Options) -> Option<Self> {
        // A node of a sequence is also granted what its pairs lose, at under 2^-6 bits each.
        let allowance = if job.is_embedded() {
            EMBEDDED_ALLOWANCE + (job.span().keys >> 21).min(128)
        } else {
            ALLOWANCE
        };
        let budget = job.span().optimum() as u64 + allowance;
        (0..).zip(SPREADS).find_map(|(attempt, spread)| {
            let mut plan = Self::count(job, options, attempt, spread)?;
            let spare = budget.checked_sub(plan.bits()?)?;
            // A sequence needs the hash to keep the order within each block.
            if !job.is_embedded() {
                plan.hash_overfull_blocks(spare);
            }
            Some(plan)
        })
    }

    /// Sorts the pairs into good and bad.
    fn count(job: Job<'a>, options: Options, attempt: u64, spread: u64) -> Option<Self> {
        let ((stored, side), seed) = (stored_span(job.span()), options.seed);
        let geometry = Geometry::choose(stored, options.log_primary_keys, spread)?;
        let Randomness { shift, mask } = Randomness::draw(seed, attempt, stored.last);
        let keys = ShiftedKeys { input: job.keys(), shift, side };
        let (mut good_pairs, mut good_keys, mut separate) = (Vec::new(), 0, Vec::new());
        for index in 0..=geometry.pairs {
            let (start, size) = (index * geometry.pair_size(), geometry.block_size(stored, index));
            let (all, primary) =
                (keys.count(start, size), keys.count(start, size.min(geometry.primary)));
            let is_last = index == geometry.pairs;
            if !is_last && AuxShape::new(&geometry, primary, all - primary).is_some() {
                good_pairs.push(index);
                good_keys += all;
            } else if !is_last || !separate.is_empty() || is_overfull(&geometry, all) {
                separate.push(PlannedBlock {
                    index,
                    count: Count { size, keys: all },
                    storage: Storage::Tree,
                });
            }
        }
        let header = PairsHeader { seed, attempt, geometry, wrapped_keys: keys.count(0, shift.by) };
        Some(Self { stored, header, keys, mask, good_pairs, good_keys, separate })
    }

    /// The length of the body, with every separate block a tree.
    fn bits(&self) -> Option<u64> {
        let (geometry, good) = (self.header.geometry, self.good_pairs.len() as u64);
        let tree = AuxTree::new(geometry);
        let root = Root::new(tree, self.stored)?;
        let mut fields = BitVec::new();
        self.header.write(self.stored, &mut fields);
        let mut bits = u64::from(root.case_bits());
        bits += Mains::new(&geometry, good, BitPos(0))?.bit_len();
        if self.separate.is_empty() {
            return Some(bits + fields.len() + root.length.bits);
        }
        BadPairs::encode_index(self.stored, &self.separate, &mut fields).ok()?;
        if good > 0 {
            bits += tree.node(good, self.good_keys)?.length.whole_bits();
        }
        let blocks = self.separate.iter().map(|block| Storage::Tree.most_bits(block.count));
        Some(bits + fields.len() + blocks.sum::<Option<u64>>()?)
    }

    /// Spends `spare` bits, which the bad pairs have saved, on constant time in overfull blocks.
    fn hash_overfull_blocks(&mut self, mut spare: u64) {
        let geometry = self.header.geometry;
        for block in
            self.separate.iter_mut().filter(|block| is_overfull(&geometry, block.count.keys))
        {
            let most_bits = |storage: Storage| storage.most_bits(block.count);
            let extra = || most_bits(Storage::Hashed)?.checked_sub(most_bits(Storage::Tree)?);
            if let Some(left) = extra().and_then(|extra| spare.checked_sub(extra)) {
                (block.storage, spare) = (Storage::Hashed, left);
            }
        }
    }
}
