//! Sorting rows within a budget of memory, and beyond it on disk.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::ops::Range;
use std::path::PathBuf;

use any_dict::StoredKey;
use anyhow::{Context, Result};
use rayon::slice::ParallelSliceMut;

use super::row::{Payload, Row};
use super::spool::{Spool, SpoolRows};
use crate::system;

/// Rows are first cleared of repeats at this many, and again as they grow.
const FIRST_SWEEP: usize = 1 << 22;

/// The default budget is the memory of the process over this. The rest is for the dictionary.
const MEMORY_SHARE: u64 = 4;

/// And it is at most this, since merging sorted parts so large costs little.
const MAX_DEFAULT_BYTES: u64 = 1 << 30;

/// The room for sorting.
#[derive(Clone)]
pub struct Scratch {
    pub memory_bytes: u64,
    /// For temporary files.
    pub directory: PathBuf,
}

impl Scratch {
    pub fn new(memory_bytes: Option<u64>, directory: PathBuf) -> Self {
        let share = || system::memory_limit().map_or(u64::MAX, |bytes| bytes / MEMORY_SHARE);
        Self {
            memory_bytes: memory_bytes.unwrap_or_else(|| share().min(MAX_DEFAULT_BYTES)),
            directory,
        }
    }
}

/// Given a key, the payload that it has so far and a greater one, says which to keep or refuses.
pub type Resolve<'a, K, P> = &'a dyn Fn(&K, P, P) -> Result<P>;

/// Rows with ascending, distinct keys.
pub type SortedRows<'a, K, P> = Box<dyn Iterator<Item = Result<(K, P)>> + 'a>;

pub struct Sorter<'a, K, P> {
    held: Vec<(K, P)>,
    /// The rows that the budget allows.
    capacity: usize,
    next_sweep: usize,
    spool: Spool,
    /// The blocks of each sorted part in the spool.
    parts: Vec<Range<usize>>,
    resolve: Resolve<'a, K, P>,
}

impl<'a, K: StoredKey, P: Payload> Sorter<'a, K, P> {
    /// Each key has `heap_bytes` of its own on the heap.
    pub fn new(scratch: &Scratch, heap_bytes: usize, resolve: Resolve<'a, K, P>) -> Self {
        let row_bytes = (size_of::<(K, P)>() + heap_bytes) as u64;
        let capacity =
            usize::try_from(scratch.memory_bytes / row_bytes).unwrap_or(usize::MAX).max(2);
        Self {
            held: Vec::new(),
            capacity,
            next_sweep: FIRST_SWEEP.min(capacity),
            spool: Spool::new(scratch.directory.clone()),
            parts: Vec::new(),
            resolve,
        }
    }

    #[inline]
    pub fn push(&mut self, key: K, payload: P) -> Result<()> {
        if self.held.len() == self.held.capacity().min(self.next_sweep) {
            self.make_room()?;
        }
        self.held.push((key, payload));
        Ok(())
    }

    fn make_room(&mut self) -> Result<()> {
        if self.held.len() == self.next_sweep {
            self.sweep()?;
            // Where sweeping finds few repeats, the next one would be wasted.
            let had_repeats = self.held.len() < self.next_sweep / 4 * 3;
            if self.next_sweep == self.capacity && !had_repeats {
                return self.spill();
            }
            let next = self.held.len().saturating_mul(if had_repeats { 2 } else { 32 });
            self.next_sweep = next.max(FIRST_SWEEP).min(self.capacity);
        }
        // A vector's own doubling could overshoot the budget.
        let len = self.held.len();
        self.held.reserve_exact(len.max(1).min(self.next_sweep - len));
        Ok(())
    }

    /// Sorts the rows in memory, and leaves one for each key.
    fn sweep(&mut self) -> Result<()> {
        self.held.par_sort_unstable();
        let mut failure = Ok(());
        self.held.dedup_by(|later, kept| {
            if later.0 == kept.0 && failure.is_ok() {
                failure = (self.resolve)(&kept.0, kept.1, later.1).map(|payload| kept.1 = payload);
            }
            later.0 == kept.0
        });
        failure
    }

    fn spill(&mut self) -> Result<()> {
        for (key, payload) in self.held.drain(..) {
            self.spool.push(&payload.with_key(key.into_key()))?;
        }
        let start = self.parts.last().map_or(0, |part| part.end);
        self.parts.push(start..self.spool.end_block()?);
        Ok(())
    }

    /// Puts the rows in order, after the last is pushed.
    pub fn finish(&mut self) -> Result<()> {
        self.sweep()?;
        if !self.parts.is_empty() {
            self.spill()?;
        }
        self.held.shrink_to_fit();
        Ok(())
    }

    /// The same as [`rows`](Self::rows) for the last time, so that keys need not be copied.
    pub fn take_rows(&mut self) -> SortedRows<'_, K, P> {
        if self.parts.is_empty() { Box::new(self.held.drain(..).map(Ok)) } else { self.rows() }
    }

    /// The rows, once they are in order. They can be read more than once.
    pub fn rows(&self) -> SortedRows<'_, K, P> {
        if self.parts.is_empty() {
            return Box::new(self.held.iter().cloned().map(Ok));
        }
        let parts = self.parts.iter().map(|blocks| self.spool.rows(blocks.clone())).collect();
        let mut merge = Merge { parts, heads: BinaryHeap::new(), resolve: self.resolve };
        match merge.start() {
            Ok(()) => Box::new(std::iter::from_fn(move || merge.next().transpose())),
            Err(error) => Box::new(std::iter::once(Err(error))),
        }
    }
}

/// `row` in the types that it is sorted in.
#[inline(always)]
pub fn typed<K: StoredKey, P: Payload>(row: Row) -> Result<(K, P)> {
    let payload = P::of(&row);
    Ok((K::from_owned(row.key).context("a key is outside the universe")?, payload))
}

struct Merge<'a, K, P> {
    parts: Vec<SpoolRows<'a>>,
    /// The next row of each part that has one, and the index of that part.
    heads: BinaryHeap<Reverse<((K, P), usize)>>,
    resolve: Resolve<'a, K, P>,
}

impl<K: StoredKey, P: Payload> Merge<'_, K, P> {
    fn start(&mut self) -> Result<()> {
        for (index, part) in self.parts.iter_mut().enumerate() {
            if let Some(row) = part.next() {
                self.heads.push(Reverse((typed(row?)?, index)));
            }
        }
        Ok(())
    }

    #[inline]
    fn pop(&mut self) -> Result<Option<(K, P)>> {
        let Some(mut least) = self.heads.peek_mut() else { return Ok(None) };
        Ok(Some(match self.parts[least.0.1].next() {
            Some(row) => std::mem::replace(&mut least.0.0, typed(row?)?),
            None => PeekMut::pop(least).0.0,
        }))
    }

    fn next(&mut self) -> Result<Option<(K, P)>> {
        let Some((key, mut payload)) = self.pop()? else { return Ok(None) };
        while self.heads.peek().is_some_and(|Reverse(((next, _), _))| *next == key) {
            let (_, later) = self.pop()?.expect("there is a head");
            payload = (self.resolve)(&key, payload, later)?;
        }
        Ok(Some((key, payload)))
    }
}
