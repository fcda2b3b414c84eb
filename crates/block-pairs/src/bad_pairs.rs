//! The pairs whose counts are too far from their means (`lem_with_bad_block`).
//!
//! Such counts are unlikely, so they have saved bits. Those pay for storing each bad pair as a
//! [`separate`] block, and for the [`list`] that finds it.

pub(crate) mod list;
pub(crate) mod separate;
