//! Keys in the blocked layout, which is some ten times as fast as a tree and a little larger.

use blocked_set::{BlockedSet, Tuning};
use set_core::{BuildError, Job};
use spillover::BitVec;

/// The two ways in which savings are spent on a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grade {
    /// The default layout. It wastes up to 0.05 bits on a key without a pattern.
    Quick,
    /// The largest cells, which waste a fifth of that and take two or three times as long.
    Lean,
}

impl Grade {
    /// The region of `job`. The job's keys can be read again afterwards.
    pub fn encode(self, job: Job<'_>) -> Result<BitVec, BuildError> {
        let tuning = match self {
            Self::Quick => Tuning::default(),
            Self::Lean => Tuning::default().cell_keys(200),
        };
        let mut out = BitVec::new();
        job.keys().keeping(|| BlockedSet::encode(job, tuning, &mut out))?;
        Ok(out)
    }
}

/// The most that a region of so many keys exceeds its optimum by: the blocked layout's bound.
pub(crate) fn most_waste(keys: u64) -> u64 {
    keys * 3 / 20 + 1024
}
