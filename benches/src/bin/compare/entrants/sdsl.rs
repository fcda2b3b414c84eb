//! sdsl's `rrr_vector<63>` and its `wt_huff`, through the C interface in `sdsl.cpp`.

#![allow(unsafe_code)]

use super::sequences::{Queries, SDSL};
use crate::input::Input;
use benches::entrant::Entrant;
use benches::workload::Workload;
use std::ffi::c_void;

#[link(name = "sdsl_bridge", kind = "static")]
#[link(name = "sdsl")]
#[link(name = "stdc++")]
unsafe extern "C" {
    fn sdsl_new(symbols: *const u8, len: usize) -> *mut c_void;
    fn sdsl_bytes(tree: *const c_void) -> u64;
    fn sdsl_get(tree: *const c_void, indexes: *const u64, symbols: *mut u32, count: usize);
    fn sdsl_free(tree: *mut c_void);
    fn sdsl_rrr_new(keys: *const u64, len: usize, universe: u64) -> *mut c_void;
    fn sdsl_rrr_bytes(set: *const c_void) -> u64;
    fn sdsl_rrr_contains(set: *const c_void, queries: *const u64, found: *mut bool, count: usize);
    fn sdsl_rrr_free(set: *mut c_void);
}

/// Owns a pointer from `sdsl_new`.
struct Tree(*mut c_void);

impl Tree {
    fn get_many(&self, indexes: &[u64], out: &mut [Option<u32>]) {
        let mut symbols = vec![0; indexes.len()];
        // SAFETY: the tree is alive, both arrays have this length, and the bridge checks each index.
        unsafe { sdsl_get(self.0, indexes.as_ptr(), symbols.as_mut_ptr(), indexes.len()) };
        out.iter_mut().zip(symbols).for_each(|(slot, symbol)| *slot = Some(symbol));
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        // SAFETY: the pointer came from `sdsl_new`, and is freed only here.
        unsafe { sdsl_free(self.0) }
    }
}

pub fn entrant<'a>(symbols: &[u8], queries: &'a Queries) -> Entrant<'a> {
    // SAFETY: the pointer and the length are those of a slice, which the bridge copies.
    let tree = Tree(unsafe { sdsl_new(symbols.as_ptr(), symbols.len()) });
    // SAFETY: the tree is alive.
    let bytes = unsafe { sdsl_bytes(tree.0) };
    Entrant::batch(SDSL, bytes, queries, move |indexes, out| tree.get_many(indexes, out))
}

/// Owns a pointer from `sdsl_rrr_new`.
struct Rrr(*mut c_void);

impl Rrr {
    fn contains_many(&self, queries: &[u64], out: &mut [bool]) {
        let count = queries.len().min(out.len());
        // SAFETY: the set is alive, both arrays reach this count, and the bridge checks each query.
        unsafe { sdsl_rrr_contains(self.0, queries.as_ptr(), out.as_mut_ptr(), count) }
    }
}

impl Drop for Rrr {
    fn drop(&mut self) {
        // SAFETY: the pointer came from `sdsl_rrr_new`, and is freed only here.
        unsafe { sdsl_rrr_free(self.0) }
    }
}

/// RRR is built from a bit for each number, so it takes part only up to a universe of 2^32.
pub fn rrr<'a>(input: &Input, queries: &'a Workload<u64, bool>) -> Option<Entrant<'a>> {
    let Input { keys, universe, .. } = Some(input).filter(|input| input.is_narrow())?;
    // SAFETY: the pointer and the length are those of a slice, and the bridge checks each key.
    let set = Rrr(unsafe { sdsl_rrr_new(keys.as_ptr(), keys.len(), *universe as u64) });
    // SAFETY: the set is alive.
    let bytes = unsafe { sdsl_rrr_bytes(set.0) };
    Some(Entrant::batch("sdsl RRR", bytes, queries, move |xs, out| set.contains_many(xs, out)))
}
