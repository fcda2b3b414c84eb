//! What a set says of its size.

use crate::layout::Layout;
use block_pairs::LasVegasStats;

/// The size of a [`Set`](crate::Set) beside the least possible, from [`stats`](crate::Set::stats).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SetStats {
    /// The layout.
    pub layout: Layout,
    /// The number of keys.
    pub len: u64,
    /// The universe.
    pub universe: u128,
    /// lg C(U, n): what the worst set of this size needs under any encoding.
    pub optimum_bits: f64,
    /// The set's bytes, in bits, without a file's frame. An opened set holds nothing else that
    /// depends on its keys.
    pub bits: u64,
    /// The lookup tables that the set's queries can read. They depend on no key, and a process holds
    /// them once.
    pub table_bits: u64,
    /// How the construction went, in [`Layout::LasVegas`].
    pub las_vegas: Option<LasVegasStats>,
}
