//! The true size of a peer, and the peak of a build: what they hold on the heap, counted by the allocator.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// Bytes that this thread has allocated, less those that it has freed.
    static BALANCE: Cell<isize> = const { Cell::new(0) };
    /// The highest that it has been.
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(change: isize) {
    BALANCE.set(BALANCE.get().wrapping_add(change));
    PEAK.set(PEAK.get().max(BALANCE.get()));
}

// SAFETY: every call goes unchanged to the system allocator, and counting never allocates.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's promises are those that the system allocator needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// What `build` returns, and the heap bytes that it holds.
pub fn weigh<T>(build: impl FnOnce() -> T) -> (T, u64) {
    let before = BALANCE.get();
    let built = build();
    (built, BALANCE.get().wrapping_sub(before) as u64)
}

/// What `build` returns, and the most heap bytes that it held at once on this thread.
pub fn peak_of<T>(build: impl FnOnce() -> T) -> (T, u64) {
    let before = BALANCE.get();
    PEAK.set(before);
    let built = build();
    (built, PEAK.get().wrapping_sub(before) as u64)
}

/// A clone, which has no spare capacity, and the heap bytes that it holds.
pub fn weigh_trimmed<T: Clone>(structure: T) -> (T, u64) {
    weigh(|| structure.clone())
}
