//! sdsl's `wt_huff<rrr_vector<63>>`, through the C interface in `sdsl.cpp`.

#![allow(unsafe_code)]

use super::sequences::{Queries, SDSL};
use benches::entrant::Entrant;
use std::ffi::c_void;

#[link(name = "sdsl_bridge", kind = "static")]
#[link(name = "sdsl")]
#[link(name = "stdc++")]
unsafe extern "C" {
    fn sdsl_new(symbols: *const u8, len: usize) -> *mut c_void;
    fn sdsl_bytes(tree: *const c_void) -> u64;
    fn sdsl_get(tree: *const c_void, indexes: *const u64, symbols: *mut u32, count: usize);
    fn sdsl_free(tree: *mut c_void);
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
