//! What a Las Vegas set says of its construction.

use super::header::stored_span;
use super::plan::SPREADS;
use crate::geometry::{Geometry, LOG_PRIMARY_KEYS};
use core::fmt;
use set_core::KeySpan;

/// How a set in the Las Vegas layout came out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LasVegasStats {
    /// Which case of the construction holds.
    pub route: Route,
    /// The block pairs, good and bad, without the last partial block.
    pub pairs: u64,
    /// The pairs with too many or too few keys.
    pub bad_pairs: u64,
    /// The share of the keys that the main structures answer for, from 0 to 1.
    pub fast_path_share: f64,
    /// The shifts that were drawn from the seed.
    pub attempts: u64,
}

/// The statistics of a set of `span` for which [`Plan::search`](crate::Plan::search) found nothing,
/// and which is therefore stored as one tree.
pub fn stats_without_pairs(span: KeySpan) -> LasVegasStats {
    let geometry = Geometry::choose(stored_span(span).0, LOG_PRIMARY_KEYS, SPREADS[0]);
    let (route, attempts) = match geometry {
        Some(_) => (Route::LastResort, SPREADS.len() as u64),
        None => (Route::SmallInput, 0),
    };
    LasVegasStats { route, pairs: 0, bad_pairs: 0, fast_path_share: 0.0, attempts }
}

/// The cases of the Las Vegas construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Route {
    /// Block pairs, all of them good.
    GoodPairs,
    /// Block pairs, with the bad ones, or an overfull last block, stored apart.
    BadPairs,
    /// One exact tree, because the keys or the non-keys are too few to fill a pair.
    SmallInput,
    /// One exact tree, because no attempt stayed within the size bound.
    LastResort,
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::GoodPairs => "good-pairs",
            Self::BadPairs => "bad-pairs",
            Self::SmallInput => "small-input",
            Self::LastResort => "last-resort",
        })
    }
}
