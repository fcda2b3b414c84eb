//! Reading fields, with or without a test of their width.

use spillover::{BitPos, Bits};

/// Bits whose fields, if `NARROW`, are known to fit in one load. A search reads about ten fields, so
/// it pays to test that once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fields<'a, const NARROW: bool>(pub(crate) Bits<'a>);

impl<const NARROW: bool> Fields<'_, NARROW> {
    #[inline(always)]
    pub(crate) fn read(self, at: BitPos, width: u32) -> u64 {
        if NARROW { self.read_narrow(at, width) } else { self.0.read(at, width) }
    }

    /// A field of at most [`Bits::WINDOW`] bits.
    #[inline(always)]
    pub(crate) fn read_narrow(self, at: BitPos, width: u32) -> u64 {
        self.0.window(at) & ((1 << width) - 1)
    }
}
