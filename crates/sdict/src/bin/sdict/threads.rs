//! Starting as many threads as the system will give.

use std::num::NonZeroUsize;
use std::sync::mpsc;
use std::thread;

use anyhow::{Context, Result};
use rayon::{ThreadBuilder, ThreadPoolBuilder};
use sdict::remark::Remark;

use crate::system;

/// More threads than this for each core only get in each other's way.
const THREADS_PER_CORE: usize = 4;

/// The memory for which one thread is started, so that their stacks take a sixteenth at most.
const BYTES_PER_THREAD: u64 = 32 << 20;

/// Starts rayon's threads, and says so if they are fewer than were `asked` for.
pub fn start(asked: Option<NonZeroUsize>) -> Result<Option<Remark>> {
    system::limit_arenas();
    let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let asked = asked.or_else(|| std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok());
    let affordable = system::memory_limit().map_or(u64::MAX, |bytes| bytes / BYTES_PER_THREAD);
    let most = (THREADS_PER_CORE * cores).min(affordable.try_into().unwrap_or(usize::MAX)).max(1);
    let wanted = asked.map_or(cores.min(most), NonZeroUsize::get);

    // Rayon cannot try again after a thread has failed to start, so they are started first.
    let spawn = |_| {
        let (sender, receiver) = mpsc::channel::<ThreadBuilder>();
        thread::Builder::new().spawn(move || receiver.recv().map(ThreadBuilder::run)).ok()?;
        Some(sender)
    };
    let waiting: Vec<_> = (0..wanted.min(most)).filter(|_| wanted > 1).map_while(spawn).collect();
    let started = waiting.len().max(1);
    let pool = ThreadPoolBuilder::new().num_threads(started);
    let pool = if waiting.is_empty() { pool.use_current_thread() } else { pool };
    pool.spawn_handler(|work| {
        waiting[work.index()].send(work).map_err(|_| std::io::ErrorKind::Other.into())
    })
    .build_global()
    .context("cannot start threads")?;
    Ok((started < wanted).then(|| {
        let cause =
            if started < wanted.min(most) { "no more can start" } else { "more would not help" };
        Remark::Note(format!("using {started} of {wanted} threads, as {cause}"))
    }))
}
