//! What a Las Vegas set says of its construction.

use super::pairs::{Pairs, Separate};
use super::plan::{SPREADS, fills_a_pair};
use crate::bad_pairs::separate::SeparateBlock;
use crate::tally::Class;
use core::fmt;
use set_core::{KeySpan, Side};
use spillover::Bits;

/// How a set in the Las Vegas layout came out. The five shares of its keys add up to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LasVegasStats {
    /// Which case of the construction holds.
    pub route: Route,
    /// The block pairs, good and bad, without the last partial block.
    pub pairs: u64,
    /// The pairs with too many or too few keys, or with a crowd of them.
    pub bad_pairs: u64,
    /// The share of the keys that the main structures answer for, from 0 to 1.
    pub fast_path_share: f64,
    /// The share in unknown slots and secondary blocks, which need the auxiliary tree.
    pub slow_path_share: f64,
    /// The share in blocked regions.
    pub blocked_share: f64,
    /// The share in hashed blocks.
    pub hashed_share: f64,
    /// The share in trees outside the good pairs: bad pairs, the last block, or the whole set.
    pub tree_share: f64,
    /// The shifts that were drawn from the seed, up to the one that is stored. A set that is one
    /// region, or too small for a pair, has 0.
    pub attempts: u64,
}

/// The statistics of a set of `span` that is one blocked region, or else one tree.
pub fn stats_without_pairs(span: KeySpan, is_region: bool) -> LasVegasStats {
    let (route, attempts) = match (fills_a_pair(span), is_region) {
        (false, _) => (Route::SmallInput, 0),
        (true, true) => (Route::Blocked, 0),
        (true, false) => (Route::LastResort, SPREADS.len() as u64),
    };
    LasVegasStats {
        route,
        pairs: 0,
        bad_pairs: 0,
        fast_path_share: 0.0,
        slow_path_share: 0.0,
        blocked_share: f64::from(is_region),
        hashed_share: 0.0,
        tree_share: f64::from(!is_region),
        attempts,
    }
}

impl Pairs {
    /// The statistics, for a user whose keys are on the side `keys`.
    pub fn stats(&self, bits: Bits<'_>, keys: Side, attempts: u64) -> LasVegasStats {
        let (pairs, whole) = (self.geometry().pairs, self.whole());
        let share = |count: u64| count as f64 / whole.total().on(keys) as f64;
        let [mut blocked, mut hashed, mut in_trees] = [0u64; 3];
        for block in self.separate_blocks(bits) {
            let sum = match block {
                SeparateBlock::Region(..) => &mut blocked,
                SeparateBlock::Hashed(..) => &mut hashed,
                SeparateBlock::Tree(..) => &mut in_trees,
            };
            *sum = sum.wrapping_add(block.count().on(keys));
        }
        let has_list = matches!(self.separate, Separate::Listed(_));
        LasVegasStats {
            route: if has_list { Route::BadPairs } else { Route::GoodPairs },
            pairs,
            bad_pairs: pairs - self.mains.count(),
            fast_path_share: share(whole.of(Class::Known).on(keys)),
            slow_path_share: share(whole.of(Class::Auxiliary).on(keys)),
            blocked_share: share(blocked),
            hashed_share: share(hashed),
            tree_share: share(in_trees),
            attempts,
        }
    }
}

/// The cases of the Las Vegas construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// Block pairs, all of them good.
    GoodPairs,
    /// Block pairs, with the bad ones, or an overfull last block, stored apart.
    BadPairs,
    /// No pairs, because the keys or the non-keys are too few to fill one. The set is one blocked
    /// region if its savings and spare bits pay for that, and else one exact tree.
    SmallInput,
    /// One exact tree, because no attempt stayed within the size bound.
    LastResort,
    /// One blocked region, which the set's savings pay for.
    Blocked,
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::GoodPairs => "good-pairs",
            Self::BadPairs => "bad-pairs",
            Self::SmallInput => "small-input",
            Self::LastResort => "last-resort",
            Self::Blocked => "blocked",
        })
    }
}
