//! Writing a whole set.

use crate::body::BlockedSet;
use crate::estimate;
use crate::region::Nesting;
use crate::task::Task;
use crate::tuning::{Codes, Tuning};
use set_core::{BuildError, Job, LOAD_KEYS};
use spillover::BitVec;

/// Up to this many keys or non-keys a set is encoded with several sizes of cell, in milliseconds.
const SMALL_SET_KEYS: u64 = 1 << 15;
/// What smaller cells may add, out of the 1024 bits that any set is allowed.
const FINER_CELLS_BITS: u64 = 256;

impl BlockedSet {
    /// Appends the set of `job`, for [`open`](Self::open).
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn encode(job: Job<'_>, tuning: Tuning, out: &mut BitVec) -> Result<(), BuildError> {
        tuning.check()?;
        let span = job.span();
        // A structure of many sets asks several of them for each query, so none may be slow.
        let tuning =
            if job.is_embedded() { tuning.with_codes(Codes::ToSaveClearly) } else { tuning };
        let task = Task { tuning, keys: job.keys(), first: 0, span, nesting: Nesting::ROOT };
        if job.is_embedded() || span.minority() > SMALL_SET_KEYS || span.keys > LOAD_KEYS {
            return task.encode_with_length(out);
        }
        // Smaller cells are faster, and on uneven keys often no larger. A small set can afford to try.
        let with = |tuning| {
            let mut out = BitVec::new();
            Task { tuning, ..task }.encode_with_length(&mut out).map(|()| out)
        };
        let mut best = with(task.tuning)?;
        let allowed = best.len().max(
            (best.len() + FINER_CELLS_BITS)
                .min(estimate::without_pattern(span) as u64 + 2 * FINER_CELLS_BITS),
        );
        for tuning in task.tuning.finer() {
            let finer = with(tuning)?;
            if finer.len() > allowed {
                break;
            }
            best = finer;
        }
        out.append(&best);
        Ok(())
    }
}
