//! Spending on speed what an unusual set has saved (the argument of `lem_with_bad_block`).
//!
//! The savings of all blocks are one pool: the budget less the plan's bits. Each purchase is priced
//! by encoding the block, so the pool is never overdrawn.

use super::plan::Plan;
use crate::bad_pairs::list::PlannedBlock;
use crate::bad_pairs::region::Grade;
use crate::bad_pairs::separate::{Recipe, is_overfull};
use alloc::vec::Vec;

/// Three keys that lie 2^16 times closer than the mean lead their tree as many levels deeper than
/// the rest. Among uniform keys, one in 10^10 does.
const CROWDED_LEVELS: u32 = 16;

const REGIONS: [Recipe; 2] = [Recipe::Region(Grade::Quick), Recipe::Region(Grade::Lean)];

impl Plan<'_> {
    /// Makes as many blocks quick as `budget` bits allow. None is hashed unless it `may_hash`.
    pub fn spend(&mut self, budget: u64, may_hash: bool) {
        let geometry = self.header.geometry;
        let overfull = |block: &PlannedBlock| is_overfull(&geometry, block.count.keys);
        let [quick, lean] = REGIONS;
        // First what bounds the depth of every tree, then what makes most queries faster.
        self.buy(budget, overfull, REGIONS);
        self.set_crowds_apart(budget);
        self.buy(budget, |block| block.recipe == Recipe::Tree, REGIONS);
        self.buy(budget, |block| block.recipe == lean, [quick]);
        self.buy(budget, |block| may_hash && overfull(block), [Recipe::Hashed]);
    }

    /// Offers each `wanted` block the smallest of `recipes`, and takes the offers from the
    /// cheapest on while they fit.
    fn buy<const N: usize>(
        &mut self,
        budget: u64,
        wanted: impl Fn(&PlannedBlock) -> bool,
        recipes: [Recipe; N],
    ) {
        let Some(mut bits) = self.bits() else { return };
        let mut offers: Vec<(usize, PlannedBlock)> = (self.separate.iter().enumerate())
            .filter(|(_, block)| wanted(block))
            .filter_map(|(place, block)| Some((place, self.smallest(*block, &recipes)?)))
            .collect();
        offers.sort_by_key(|(place, offer)| offer.bits as i64 - self.separate[*place].bits as i64);
        for (place, offer) in offers {
            let with_offer = bits - self.separate[place].bits + offer.bits;
            if with_offer <= budget {
                (self.separate[place], bits) = (offer, with_offer);
            }
        }
    }

    /// The block by the smallest of `recipes`, unless it is empty or full and so needs none.
    fn smallest(&self, block: PlannedBlock, recipes: &[Recipe]) -> Option<PlannedBlock> {
        let is_mixed = (1..block.count.size).contains(&block.count.keys);
        let keys = is_mixed.then(|| self.keys_of(block.index))?;
        let priced = recipes.iter().filter_map(|&recipe| {
            let bits = recipe.encode(block.count.size, &keys).ok()?.len();
            Some(PlannedBlock { recipe, bits, ..block })
        });
        priced.min_by_key(|block| block.bits)
    }

    /// A pair can have the right counts and still a crowd that makes its tree deep. It becomes a
    /// region if the pool, with what the crowd saves, pays for that.
    fn set_crowds_apart(&mut self, budget: u64) {
        let geometry = self.header.geometry;
        let near = (geometry.primary / geometry.known_keys) >> CROWDED_LEVELS;
        for index in (0..=geometry.pairs).filter(|_| near > 2) {
            if !self.keys_of(index).windows(3).any(|three| three[2] - three[0] < near) {
                continue;
            }
            let mut apart = self.clone();
            let Some(place) = apart.set_apart(index) else { continue };
            let Some(region) = apart.smallest(apart.separate[place], &REGIONS) else { continue };
            apart.separate[place] = region;
            if apart.bits().is_some_and(|bits| bits <= budget) {
                *self = apart;
            }
        }
    }
}
