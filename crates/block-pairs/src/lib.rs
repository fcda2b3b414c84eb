#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

// The modules stand in the order of the paper's proof. Each uses only those above it.

// Tools: how the hash counts, and how trees and ranges are decoded.
mod decoded;
mod lazy_tree;
mod tally;

// 1. The sizes of the blocks, and the random string.
mod geometry;
mod random;

// 2. `lem_block`: one pair.
mod pair;

// 3. `lem_no_bad_block`: all pairs, if each is good.
mod good_pairs;

// 4. `lem_with_bad_block`: the pairs that are not.
mod bad_pairs;

// 5. `thm_medium_set`: the whole set.
mod theorem;

pub use theorem::{
    BlockPairs, LasVegasStats, Opened, Options, Route, encode, open, stats_without_pairs,
};
