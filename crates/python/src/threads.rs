//! Working while other Python threads run.

use std::panic::{self, AssertUnwindSafe};

use any_dict::{Error, Interrupt};
use pyo3::prelude::*;

use crate::errors::exception;

/// Fewer keys than this are built sooner than more threads are started.
const PARALLEL_KEYS: u64 = 1 << 15;

/// Does `work` without the interpreter's lock.
pub fn released<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    let outcome = py.detach(|| panic::catch_unwind(AssertUnwindSafe(work)));
    outcome.map_err(|payload| exception(Error::from_panic(&*payload)))
}

/// Does `work` on so many `keys` without the interpreter's lock, unless a signal's handler raises,
/// as that of Ctrl-C does.
pub fn interruptible<T: Send>(
    py: Python<'_>,
    keys: u64,
    threads: Option<usize>,
    work: impl FnOnce(&Interrupt) -> Result<T, Error> + Send,
) -> PyResult<Result<T, Error>> {
    let threads = if keys < PARALLEL_KEYS { 1 } else { threads.unwrap_or(0) };
    let mut signals = Ok(());
    let should_stop = || {
        signals = Python::attach(|py| py.check_signals());
        signals.is_err()
    };
    let outcome = py.detach(|| Interrupt::run(threads, work, should_stop));
    signals.map(|()| outcome)
}
