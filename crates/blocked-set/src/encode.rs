//! Writing a whole set.

use crate::body::BlockedSet;
use crate::estimate;
use crate::forms::buckets::OVER_CELLS;
use crate::region::Nesting;
use crate::task::Task;
use crate::top::Top;
use crate::tuning::{Codes, Tuning};
use set_core::{BuildError, Job, LOAD_KEYS};
use spillover::{BitPos, BitVec};

/// Up to this many keys or non-keys a set is encoded with several sizes of cell, in milliseconds.
const SMALL_SET_KEYS: u64 = 1 << 15;
/// What buckets or smaller cells may add, out of the 1024 bits that any set is allowed.
const SPARE_BITS: u64 = 256;
/// What buckets may add to a set that is one of many: about their header.
const EMBEDDED_SPARE_BITS: u64 = 96;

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
        let spare_bits = if job.is_embedded() { EMBEDDED_SPARE_BITS } else { SPARE_BITS };
        let tuning = Tuning { spare_bits, ..tuning };
        let task = Task { tuning, keys: job.keys(), first: 0, span, nesting: Nesting::ROOT };
        if job.is_embedded() || span.minority() > SMALL_SET_KEYS || span.keys > LOAD_KEYS {
            return task.encode_with_length(out);
        }
        // Smaller cells are faster, and on uneven keys often no larger. A small set can afford to try.
        let skipped = out.len() % 8;
        let with = |tuning| {
            // Each attempt starts at the bit of a byte at which the set will.
            let mut attempt = BitVec::new();
            attempt.push_zeros(skipped);
            Task { tuning, ..task }.encode_with_length(&mut attempt).map(|()| attempt)
        };
        let mut best = with(task.tuning)?;
        let opened =
            Self::open(best.as_bits(), BitPos(skipped), span).map_err(BuildError::internal)?;
        let is_buckets = matches!(opened.0.top, Top::Buckets(_));
        let allowed = if is_buckets {
            // They are faster than any cells, so those must be clearly smaller.
            best.len().saturating_sub(SPARE_BITS / 2 + (OVER_CELLS * span.minority() as f64) as u64)
        } else {
            let by_estimate = estimate::without_pattern(span) as u64 + 2 * SPARE_BITS + skipped;
            best.len().max(by_estimate.min(best.len() + SPARE_BITS))
        };
        // Smaller cells are smaller only on uneven keys, on which buckets save something too.
        let is_even = is_buckets && best.len() as f64 > estimate::without_pattern(span);
        for tuning in task.tuning.finer().filter(|_| !is_even) {
            let finer = with(tuning)?;
            if finer.len() <= allowed {
                best = finer;
            } else if !is_buckets {
                break;
            }
        }
        let at = out.push_zeros(best.len() - skipped);
        out.fill_from(at, best.as_bits(), BitPos(skipped), best.len() - skipped);
        Ok(())
    }
}
