//! What each way of summing takes and gives.

use crate::forms::buckets::cut::WINDOW;

/// The heads on one side of a mark.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    /// Head i begins at bit `shift` of byte i.
    pub bytes: &'a [u8; WINDOW + 1],
    /// Below 8.
    pub shift: u32,
    /// All ones for each head that counts. Any other counts as that of an empty bucket.
    pub keep: &'a [u8; WINDOW],
    /// Whether there are more than half as many.
    pub wide: bool,
}

/// The totals of a window. An escape counts as one key more than its codebook's most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sums {
    pub keys: u64,
    pub extras: u64,
    /// They are counted only on request.
    pub escapes: u64,
}
