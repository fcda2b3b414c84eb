//! The whole set (`thm_medium_set`): the shift, the good pairs and the bad ones.

// Building: the paper's `perfHash`.
mod encode;
mod header;
mod options;
mod plan;
mod shifted_keys;

// Querying: the paper's `qAlg`, and the queries that keep order.
mod block;
mod body;
mod ordered;
mod pairs;

mod stats;
mod verify;

pub use body::BlockPairs;
pub use options::Options;
pub use plan::Plan;
pub use stats::{LasVegasStats, Route, stats_without_pairs};
