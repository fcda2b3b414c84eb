//! Work that runs on rayon's threads if that feature is on, with the same result.

use alloc::vec::Vec;

#[cfg(feature = "rayon")]
extern crate std;

/// What a thread calls before each task.
#[cfg(feature = "rayon")]
type Hook = alloc::boxed::Box<dyn Fn()>;

#[cfg(feature = "rayon")]
std::thread_local! {
    static HOOK: core::cell::RefCell<Option<Hook>> = const { core::cell::RefCell::new(None) };
}

/// Makes this thread call `hook` before each task of [`map`]. It may unwind, to stop a build.
#[cfg(feature = "rayon")]
pub fn before_each_task(hook: Hook) {
    HOOK.set(Some(hook));
}

/// Whether work may run on more than one thread.
pub const ENABLED: bool = cfg!(feature = "rayon");

/// `work` of each task, in the tasks' order.
pub fn map<T: Sync, R: Send>(tasks: &[T], work: impl Fn(&T) -> R + Send + Sync) -> Vec<R> {
    #[cfg(feature = "rayon")]
    let work = |task| {
        HOOK.with_borrow(|hook| hook.iter().for_each(|hook| hook()));
        work(task)
    };
    #[cfg(feature = "rayon")]
    if tasks.len() > 1 {
        use rayon::prelude::*;
        return tasks.par_iter().map(work).collect();
    }
    tasks.iter().map(work).collect()
}

/// Sorts `keys`, of which equal ones may change places.
pub fn sort<T: Ord + Send>(keys: &mut [T]) {
    #[cfg(feature = "rayon")]
    rayon::slice::ParallelSliceMut::par_sort_unstable(keys);
    #[cfg(not(feature = "rayon"))]
    keys.sort_unstable();
}
