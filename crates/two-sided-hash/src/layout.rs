//! The choice between size and speed.

use core::fmt;
use spillover::{BitReader, BitVec};

/// How a structure lies in its bytes. Every layout answers every query.
///
/// OPT is the information-theoretic minimum, and "a key" counts min(n, U − n).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// For everyday use: OPT + 1024 bits + 0.05 bits a key on uniform keys (0.15 on any), and far
    /// less on runs and clusters. Queries take a small multiple of Elias-Fano's time.
    #[default]
    Blocked,
    /// The smallest on keys without a pattern: OPT + 512 bits. A query is one descent of a tree.
    Exact,
    /// The paper's theorem: OPT + 1024 bits, with an expected query time that does not grow with
    /// the set. Keys with a clear pattern are stored as in `Blocked`, and are as fast.
    LasVegas,
}

/// A header names a layout by its index here.
const CODES: [Layout; 3] = [Layout::Blocked, Layout::Exact, Layout::LasVegas];
const CODE_BITS: u32 = 4;

/// Appends the four bits that name `layout` in a header.
pub fn write_layout(layout: Layout, out: &mut BitVec) {
    out.push(CODES.iter().take_while(|&&other| other != layout).count() as u64, CODE_BITS);
}

/// Reads those bits. Gives nothing if they name no layout.
pub fn read_layout(reader: &mut BitReader<'_>) -> Option<Layout> {
    CODES.get(reader.read(CODE_BITS) as usize).copied()
}

/// Writes `blocked`, `exact` or `las-vegas`.
impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Blocked => "blocked",
            Self::Exact => "exact",
            Self::LasVegas => "las-vegas",
        })
    }
}
