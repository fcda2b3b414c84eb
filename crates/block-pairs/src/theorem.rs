//! The whole set (`thm_medium_set`): the shift, the good pairs and the bad ones.

// Building: the paper's `perfHash`.
mod encode;
mod header;
mod options;
mod plan;
mod savings;
mod shifted_keys;

// Querying: the paper's `qAlg`, and the queries that keep order.
mod batch;
mod block;
mod body;
mod ordered;
mod pairs;

mod reads;
mod stats;
mod verify;

// Sets of any size and kind (`thm_main`).
mod route;

pub use body::BlockPairs;
pub use options::Options;
pub use route::{Opened, encode, open};
pub use stats::{LasVegasStats, Route, stats_without_pairs};
