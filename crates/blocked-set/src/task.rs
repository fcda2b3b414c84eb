//! A region before it is written.

use crate::region::Nesting;
use crate::tuning::Tuning;
use set_core::{KeySpan, Keys};

/// A region to be written.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub tuning: Tuning,
    pub keys: Keys<'a>,
    /// The number that is 0 in the region's interval.
    pub first: u64,
    pub span: KeySpan,
    pub nesting: Nesting,
}
