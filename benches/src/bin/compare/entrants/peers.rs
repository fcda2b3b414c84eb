//! Building the peers' sets from sorted keys.

use crate::input::Input;
use anyhow::Result;
use roaring::{RoaringBitmap, RoaringTreemap};
use std::hash::Hash;
use sux::dict::{EfDict, EliasFanoBuilder};

/// The narrowest type that holds the universe, for peers that store whole keys.
pub trait Word: Copy + Ord + Hash + 'static {
    fn narrow(key: u64) -> Self;

    fn all(keys: &[u64]) -> impl ExactSizeIterator<Item = Self> {
        keys.iter().map(|&key| Self::narrow(key))
    }
}

impl Word for u32 {
    fn narrow(key: u64) -> Self {
        key as Self
    }
}

impl Word for u64 {
    fn narrow(key: u64) -> Self {
        key
    }
}

pub fn elias_fano(input: &Input) -> EfDict<u64> {
    elias_fano_builder(input).build_with_dict()
}

/// All keys, before an index is chosen.
pub fn elias_fano_builder(input: &Input) -> EliasFanoBuilder<u64> {
    // U, not U - 1, as the bound: where U / n is a power of two, that saves it 0.3 bits a key.
    let bound = u64::try_from(input.universe).unwrap_or(u64::MAX);
    let mut builder = EliasFanoBuilder::new(input.keys.len(), bound);
    builder.extend(input.keys.iter().copied());
    builder
}

/// Roaring for 32-bit keys, with run containers where they are smaller.
pub fn bitmap(keys: &[u64]) -> Result<RoaringBitmap> {
    let mut bitmap = RoaringBitmap::from_sorted_iter(u32::all(keys))?;
    bitmap.optimize();
    Ok(bitmap)
}

/// Likewise for 64-bit keys.
pub fn treemap(keys: &[u64]) -> Result<RoaringTreemap> {
    let mut treemap = RoaringTreemap::from_sorted_iter(u64::all(keys))?;
    treemap.optimize();
    Ok(treemap)
}
