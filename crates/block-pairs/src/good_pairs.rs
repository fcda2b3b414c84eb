//! All good pairs together (`lem_no_bad_block`).
//!
//! Their main structures have one length, so [`mains`] finds any of them by a multiplication. What
//! varies in length goes into one tree, [`aux_tree`], which only the slow path descends.

pub(crate) mod aux_tree;
pub(crate) mod mains;
