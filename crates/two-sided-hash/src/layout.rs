//! The choice between size and speed.

use core::fmt;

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
    /// The paper's theorem: OPT + 1024 bits, with queries in expected constant time.
    LasVegas,
}

impl Layout {
    /// The bits of a layout's code.
    #[doc(hidden)]
    pub const CODE_BITS: u32 = 4;

    /// The number that stands for the layout in a header.
    #[doc(hidden)]
    pub const fn code(self) -> u64 {
        match self {
            Self::Blocked => 0,
            Self::Exact => 1,
            Self::LasVegas => 2,
        }
    }

    /// The inverse of [`code`](Self::code).
    #[doc(hidden)]
    pub fn from_code(code: u64) -> Option<Self> {
        [Self::Blocked, Self::Exact, Self::LasVegas]
            .into_iter()
            .find(|layout| layout.code() == code)
    }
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
