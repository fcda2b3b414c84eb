//! One good pair of blocks (`lem_block`).
//!
//! The *main* structure has a fixed length. It marks a fixed number of the primary block's keys as
//! known, and a fixed number of the other positions as unknown slots. Every key that is not known
//! is in a slot, so whatever is neither is a non-key.
//!
//! Which keys and which non-keys go into the slots is a free choice. Both choices are made by
//! reading pieces of the secondary block's string as subsets, so those pieces need no other
//! storage. The *auxiliary* structure holds the rest of that string, and the *verdicts*, which say
//! which slots are keys.

mod auxiliary;
mod choices;
mod crown;
mod encode;
mod main_part;
mod query;

pub(crate) use auxiliary::AuxShape;
pub(crate) use encode::{EncodedAux, encode};
pub(crate) use main_part::{Main, MainShape};
pub(crate) use query::BlockPair;

#[cfg(test)]
mod tests;
