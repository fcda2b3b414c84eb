//! The search for a seed. An attempt is judged from its counts alone, before anything is encoded.

use super::header::{ATTEMPT_BITS, PairsHeader, stored_span};
use super::options::Options;
use super::shifted_keys::ShiftedKeys;
use crate::bad_pairs::list::{BadPairs, Listing, PlannedBlock};
use crate::bad_pairs::{region, separate::is_overfull};
use crate::geometry::{Geometry, Spread, log_primary_keys};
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
/// about 0.72 z² + 9 bits, and its row in the table takes 60 to 100. If the density drifts by a few
/// percent, many pairs are bad without paying, and no shift helps. At 12 every bad pair pays.
pub(crate) const SPREADS: [u64; 12] = [4, 4, 4, 4, 4, 5, 6, 8, 10, 12, 12, 12];
static_assertions::const_assert!(SPREADS.len() <= 1 << ATTEMPT_BITS);

/// The first attempts take a [snug](Spread::snug) spread instead, and count only if no pair is bad.
const SNUG_ATTEMPTS: u64 = 4;

/// How far a set's body may exceed its optimum. The rest of 1024 bits is for the headers of the
/// set and of the file, for the two bits that name its route, and for a map's values or a wide key's universe.
const ALLOWANCE: u64 = 598;

/// The same for a node of a sequence. Its header and a seed of 64 bits take up to 128.
const EMBEDDED_ALLOWANCE: u64 = 133;

/// The most bits that the body of `job` may take.
pub(crate) fn budget(job: Job<'_>) -> u64 {
    // A node of a sequence is also granted what its pairs lose.
    let allowance = if job.is_embedded() {
        EMBEDDED_ALLOWANCE + (job.span().keys >> 21).min(128)
    } else {
        ALLOWANCE
    };
    job.span().optimum() as u64 + allowance
}

/// Whether the keys and the non-keys of `span` are enough to fill a pair of the usual size.
pub(crate) fn fills_a_pair(span: KeySpan) -> bool {
    let (stored, spread) = (stored_span(span).0, Spread::deviations(SPREADS[0]));
    Geometry::choose(stored, log_primary_keys(stored, None), spread).is_some()
}

/// A shift under which a set's pairs keep the size bound, ready to be [written](Self::write).
#[derive(Clone, Debug)]
pub(crate) struct Plan<'a> {
    pub stored: KeySpan,
    pub header: PairsHeader,
    pub keys: ShiftedKeys<'a>,
    pub mask: Mask,
    pub good_pairs: Vec<u64>,
    good_keys: u64,
    /// The bad pairs and then the last block. It is empty if there is no bad pair and the last
    /// block is not overfull: that block is then part of the [`Root`].
    pub separate: Vec<PlannedBlock>,
}

impl<'a> Plan<'a> {
    /// The first attempt that fits the budget. There is none if the keys or the non-keys are too few
    /// to fill a pair, and in rare cases if every attempt is over it.
    pub fn search(job: Job<'a>, options: Options) -> Option<Self> {
        let (stored, wish) = (stored_span(job.span()).0, options.log_primary_keys);
        let log_keys = log_primary_keys(stored, wish);
        (0..).zip(SPREADS).find_map(|(attempt, deviations)| {
            let is_snug = attempt < SNUG_ATTEMPTS && wish.is_none();
            let spread = match is_snug {
                true => Spread::snug(stored.keys >> log_keys, attempt),
                false => Spread::deviations(deviations),
            };
            let geometry = Geometry::choose(stored, log_keys, spread)?;
            let plan = Self::count(job, geometry, options.seed, attempt)?;
            let fits = plan.bits()? + plan.reserve() <= budget(job);
            (fits && (plan.separate.is_empty() || !is_snug)).then_some(plan)
        })
    }

    /// Sorts the pairs into good and bad.
    fn count(job: Job<'a>, geometry: Geometry, seed: u64, attempt: u64) -> Option<Self> {
        let (stored, side) = stored_span(job.span());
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
                separate.push(PlannedBlock::new(index, Count { size, keys: all })?);
            }
        }
        let header = PairsHeader { seed, attempt, geometry, wrapped_keys: keys.count(0, shift.by) };
        Some(Self { stored, header, keys, mask, good_pairs, good_keys, separate })
    }

    /// The first number and the size of pair number `index`, or of the last block.
    fn interval(&self, index: u64) -> (u64, u64) {
        let geometry = self.header.geometry;
        (index * geometry.pair_size(), geometry.block_size(self.stored, index))
    }

    /// Its keys, counted from its start.
    pub fn keys_of(&self, index: u64) -> Vec<u64> {
        let (start, size) = self.interval(index);
        self.keys.load(start, size)
    }

    /// Lists pair number `index`, or the last block, as a separate tree, unless it is listed already.
    /// Returns its place in the list.
    pub fn set_apart(&mut self, index: u64) -> Option<usize> {
        for index in [self.header.geometry.pairs, index] {
            if let Err(place) = self.separate.binary_search_by_key(&index, |block| block.index) {
                let (start, size) = self.interval(index);
                let count = Count { size, keys: self.keys.count(start, size) };
                self.separate.insert(place, PlannedBlock::new(index, count)?);
                if let Ok(good) = self.good_pairs.binary_search(&index) {
                    self.good_pairs.remove(good);
                    self.good_keys -= count.keys;
                }
            }
        }
        self.separate.binary_search_by_key(&index, |block| block.index).ok()
    }

    /// How the plan's bad pairs are listed. Without any it is the root's case that says so.
    pub fn listing(&self) -> Listing {
        if self.separate.is_empty() { Listing::Fused } else { Listing::Counted }
    }

    /// The length of the body.
    pub fn bits(&self) -> Option<u64> {
        let (geometry, good) = (self.header.geometry, self.good_pairs.len() as u64);
        let tree = AuxTree::new(geometry);
        let mut fields = BitVec::new();
        self.header.write(self.stored, self.listing(), &mut fields);
        let mut bits = Mains::new(&geometry, good, BitPos(0))?.bit_len();
        if self.separate.is_empty() {
            let root = Root::new(tree, self.stored)?;
            return Some(bits + fields.len() + u64::from(root.case_bits()) + root.length.bits);
        }
        BadPairs::encode_index(self.stored, &self.separate, &mut fields).ok()?;
        if good > 0 {
            bits += tree.node(good, self.good_keys)?.length.whole_bits();
        }
        Some(bits + fields.len() + self.separate.iter().map(|block| block.bits).sum::<u64>())
    }

    /// What must be left over so that no overfull block has to stay a tree.
    fn reserve(&self) -> u64 {
        let keys = self.separate.iter().map(|block| block.count.keys);
        keys.filter(|&keys| is_overfull(&self.header.geometry, keys)).map(region::most_waste).sum()
    }
}
