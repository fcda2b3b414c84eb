//! The Las Vegas layout: the construction of `sec_medium` and `sec_block`, with real constants.
//!
//! The universe is shifted at random and cut into pairs of a large primary and a small secondary
//! block. Each pair has a main structure of a fixed length, which is found by a multiplication and
//! answers most queries. What varies in length goes into one auxiliary tree, which is slow.
//! `docs/las-vegas.md` explains the construction, and `docs/format/las-vegas.md` its bits.
//!
//! | module | the paper |
//! |---|---|
//! | `geometry`, `random` | the block sizes; the random string |
//! | `pair` | `lem_block` |
//! | `mains`, `aux_tree` | `lem_no_bad_block` |
//! | `bad_pairs`, `loose` | `lem_with_bad_block` |
//! | `plan`, `encode`, `pairs`, `body` | `thm_medium_set` |

mod aux_tree;
mod bad_pairs;
mod block;
mod body;
mod encode;
mod geometry;
mod header;
mod lazy_tree;
mod loose;
mod mains;
mod ordered;
mod pair;
mod pairs;
mod plan;
mod random;
mod search;
mod shifted_keys;
mod stats;
mod stretch;
mod tally;
mod verify;

pub(crate) use body::LasVegas;
pub(crate) use geometry::LOG_PRIMARY_KEYS_RANGE;
pub use stats::{LasVegasStats, Route};

use crate::body::AnyBody;
use crate::builder::Job;
use crate::exact::{self, Exact};
use crate::span::Span;
use crate::{BuildError, FormatError};
use plan::Plan;
use spillover::{BitPos, BitVec, Bits};

const TAG_BITS: u32 = 2;
const TAG_TREE: u64 = 0;
const TAG_PAIRS: u64 = 1;

/// Appends block pairs if some attempt fits, and otherwise one exact tree.
pub(crate) fn encode(job: Job<'_>, out: &mut BitVec) -> Result<(), BuildError> {
    let plan = Plan::search(job);
    out.push(if plan.is_some() { TAG_PAIRS } else { TAG_TREE }, TAG_BITS);
    match plan {
        Some(plan) => plan.encode(out),
        None => exact::encode(job, out),
    }
}

#[inline(never)]
pub(crate) fn open(bits: Bits<'_>, at: BitPos, span: Span) -> Result<AnyBody, FormatError> {
    let mut reader = bits.reader(at);
    match reader.read(TAG_BITS) {
        TAG_TREE => Exact::open(bits, reader.position(), span).map(AnyBody::Exact),
        TAG_PAIRS => LasVegas::open(bits, reader, span)
            .map(AnyBody::LasVegas)
            .ok_or(FormatError::new("the set's block pairs are damaged or cut short")),
        _ => Err(FormatError::new("the set's Las Vegas route is unknown")),
    }
}
