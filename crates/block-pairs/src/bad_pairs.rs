//! The pairs whose counts are too far from their means (`lem_with_bad_block`).
//!
//! Such counts are unlikely, so they have saved bits. Those pay for storing each bad pair as a
//! [`separate`] block, for the [`list`] that finds it, and for making it a quick [`region`].

pub(crate) mod list;
pub(crate) mod region;
pub(crate) mod separate;
