//! The search for a seed. An attempt is judged from its counts alone, before anything is encoded.

use super::TAG_BITS;
use super::aux_tree::{AuxTree, Root};
use super::bad_pairs::{BadPairs, PlannedBlock};
use super::geometry::{Geometry, LOG_PRIMARY_KEYS};
use super::header::{ATTEMPT_BITS, Header, stored_span};
use super::loose::{Storage, is_overfull};
use super::mains::Mains;
use super::pair::AuxShape;
use super::random::{Mask, Randomness};
use super::shifted_keys::ShiftedKeys;
use super::tally::Count;
use crate::builder::Job;
use crate::span::Span;
use alloc::vec::Vec;
use spillover::{BitPos, BitVec};

/// For each attempt, how many standard deviations a good pair's counts may stray.
///
/// At 4, one pair of uniform keys in 10,000 is bad. A pair that strays by z deviations has saved
/// 0.72 z² + 9 bits, and its row in the table takes about 65. If the density drifts by a few
/// percent, many pairs are bad without paying, and no shift helps. At 10 every bad pair pays.
pub(super) const SPREADS: [u64; 12] = [4, 4, 4, 4, 5, 5, 6, 6, 8, 8, 10, 10];
static_assertions::const_assert!(SPREADS.len() <= 1 << ATTEMPT_BITS);

/// How far a set's body may exceed its optimum. The rest of 1024 bits is for the headers of the
/// set and of the file, and for a map's values or a wide key's universe.
const ALLOWANCE: u64 = 600;

/// The same for a node of a sequence. Its header and a seed of 64 bits take up to 130.
const EMBEDDED_ALLOWANCE: u64 = 135;

/// An attempt that fits.
pub(super) struct Plan<'a> {
    pub stored: Span,
    pub header: Header,
    pub keys: ShiftedKeys<'a>,
    pub mask: Mask,
    pub good_pairs: Vec<u64>,
    good_keys: u64,
    /// The bad pairs and then the last block. It is empty if there is no bad pair and the last
    /// block is not overfull: that block is then part of the [`Root`].
    pub loose: Vec<PlannedBlock>,
}

impl<'a> Plan<'a> {
    /// The first attempt that fits, if any does.
    pub fn search(job: Job<'a>) -> Option<Self> {
        // A node of a sequence is also granted what its pairs lose, at under 2^-6 bits each.
        let allowance = if job.embedded {
            EMBEDDED_ALLOWANCE + (job.span.keys >> 21).min(128)
        } else {
            ALLOWANCE
        };
        let budget = job.span.optimum() as u64 + allowance;
        (0..).zip(SPREADS).find_map(|(attempt, spread)| {
            let mut plan = Self::count(job, attempt, spread)?;
            let spare = budget.checked_sub(plan.bits()?)?;
            // A sequence needs the hash to keep the order within each block.
            if !job.embedded {
                plan.hash_overfull_blocks(spare);
            }
            Some(plan)
        })
    }

    /// Sorts the pairs into good and bad.
    fn count(job: Job<'a>, attempt: u64, spread: u64) -> Option<Self> {
        let ((stored, side), seed) = (stored_span(job.span), job.options.seed);
        let geometry = Geometry::choose(
            stored,
            job.options.log_primary_keys.unwrap_or(LOG_PRIMARY_KEYS),
            spread,
        )?;
        let Randomness { shift, mask } = Randomness::draw(seed, attempt, stored.last);
        let keys = ShiftedKeys { input: job.keys, shift, side };
        let (mut good_pairs, mut good_keys, mut loose) = (Vec::new(), 0, Vec::new());
        for index in 0..=geometry.pairs {
            let (start, size) = (index * geometry.pair_size(), geometry.block_size(stored, index));
            let (all, primary) =
                (keys.count(start, size), keys.count(start, size.min(geometry.primary)));
            let is_last = index == geometry.pairs;
            if !is_last && AuxShape::new(&geometry, primary, all - primary).is_some() {
                good_pairs.push(index);
                good_keys += all;
            } else if !is_last || !loose.is_empty() || is_overfull(&geometry, all) {
                loose.push(PlannedBlock {
                    index,
                    count: Count { size, keys: all },
                    storage: Storage::Tree,
                });
            }
        }
        let header = Header { seed, attempt, geometry, wrapped_keys: keys.count(0, shift.by) };
        Some(Self { stored, header, keys, mask, good_pairs, good_keys, loose })
    }

    /// The length of the body, with every loose block a tree.
    fn bits(&self) -> Option<u64> {
        let (geometry, good) = (self.header.geometry, self.good_pairs.len() as u64);
        let tree = AuxTree::new(geometry);
        let root = Root::new(tree, self.stored)?;
        let mut fields = BitVec::new();
        self.header.write(self.stored, &mut fields);
        let mut bits = u64::from(TAG_BITS + root.case_bits());
        bits += Mains::new(&geometry, good, BitPos(0))?.bit_len();
        if self.loose.is_empty() {
            return Some(bits + fields.len() + root.length.bits);
        }
        BadPairs::encode_index(self.stored, &self.loose, &mut fields).ok()?;
        if good > 0 {
            bits += tree.node(good, self.good_keys)?.length.whole_bits();
        }
        let blocks = self.loose.iter().map(|block| Storage::Tree.most_bits(block.count));
        Some(bits + fields.len() + blocks.sum::<Option<u64>>()?)
    }

    /// Spends `spare` bits, which the bad pairs have saved, on constant time in overfull blocks.
    fn hash_overfull_blocks(&mut self, mut spare: u64) {
        let geometry = self.header.geometry;
        for block in self.loose.iter_mut().filter(|block| is_overfull(&geometry, block.count.keys))
        {
            let most_bits = |storage: Storage| storage.most_bits(block.count);
            let extra = || most_bits(Storage::Hashed)?.checked_sub(most_bits(Storage::Tree)?);
            if let Some(left) = extra().and_then(|extra| spare.checked_sub(extra)) {
                (block.storage, spare) = (Storage::Hashed, left);
            }
        }
    }
}
