//! What a layout must answer, and the choice among the layouts.

use crate::blocked::{self, Blocked};
use crate::builder::Job;
use crate::exact::{self, Exact};
use crate::header::Header;
use crate::las_vegas::{self, LasVegas};
use crate::{BuildError, FormatError, Hashed, Layout, SetStats};
use alloc::{collections::BTreeSet, vec::Vec};
use spillover::{BitPos, BitVec, Bits};
use trie_rank::{Probe, Side};

/// The names of the internal encodings that a set uses.
pub(crate) type Census = BTreeSet<&'static str>;

/// An opened layout: a few numbers, with which its bits can be queried.
///
/// Callers keep indices in range, and `x` in the universe except in the batched methods, whose
/// answers for other numbers are discarded. The bits may be anything: every method then still
/// returns, in time bounded by their number and by what was asked for.
pub(crate) trait Body {
    /// Places `x` among the keys.
    fn probe(&self, bits: Bits<'_>, x: u64) -> Probe;

    #[inline(always)]
    fn contains(&self, bits: Bits<'_>, x: u64) -> bool {
        matches!(self.hash(bits, x), Hashed::Key(_))
    }

    #[inline(always)]
    fn hash(&self, bits: Bits<'_>, x: u64) -> Hashed {
        Hashed::by_rank(x, self.probe(bits, x))
    }

    /// `out` is as long as `queries`. Those above `last` are outside the universe.
    fn contains_many(&self, bits: Bits<'_>, last: u64, queries: &[u64], out: &mut [bool]) {
        queries.iter().zip(out).for_each(|(&x, found)| *found = self.contains(bits, x.min(last)));
    }

    /// As [`contains_many`](Self::contains_many).
    fn hash_many(&self, bits: Bits<'_>, last: u64, queries: &[u64], out: &mut [Hashed]) {
        queries.iter().zip(out).for_each(|(&x, hashed)| *hashed = self.hash(bits, x.min(last)));
    }

    /// Key or non-key number `index` in ascending order.
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64;

    /// Appends keys or non-keys in ascending order from number `index`: at least one, at most `count`.
    fn read(&self, bits: Bits<'_>, side: Side, index: u64, count: u64, out: &mut Vec<u64>);

    /// Checks the whole body and returns where it ends.
    fn verify(&self, bits: Bits<'_>, census: &mut Census) -> Result<BitPos, FormatError>;

    /// Fills in what only the layout knows, `table_bits` at least.
    fn describe(&self, bits: Bits<'_>, stats: &mut SetStats);
}

/// The body of any set.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::large_enum_variant, reason = "opening a set allocates nothing")]
pub(crate) enum AnyBody {
    Blocked(Blocked),
    Exact(Exact),
    LasVegas(LasVegas),
    Trivial(Trivial),
}

/// Evaluates `$call` with `$name` bound to the concrete body.
macro_rules! with_body {
    ($any:expr, $name:ident => $call:expr) => {
        match $any {
            $crate::body::AnyBody::Blocked($name) => $call,
            $crate::body::AnyBody::Exact($name) => $call,
            $crate::body::AnyBody::LasVegas($name) => $call,
            $crate::body::AnyBody::Trivial($name) => $call,
        }
    };
}
pub(crate) use with_body;

pub(crate) fn encode(job: Job<'_>, out: &mut BitVec) -> Result<(), BuildError> {
    match job.options.layout {
        Layout::Blocked => blocked::encode(job, out),
        Layout::Exact => exact::encode(job, out),
        Layout::LasVegas => las_vegas::encode(job, out),
    }
}

impl AnyBody {
    /// Opens the body at `at`, in constant time.
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos, header: Header) -> Result<Self, FormatError> {
        let Some(span) = header.span() else {
            return Ok(Self::Trivial(Trivial { full: header.len > 0, at }));
        };
        match header.layout {
            Layout::Blocked => Blocked::open(bits, at, span).map(Self::Blocked),
            Layout::Exact => Exact::open(bits, at, span).map(Self::Exact),
            Layout::LasVegas => las_vegas::open(bits, at, span),
        }
    }
}

/// The empty or the full set, which has no bits in any layout.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trivial {
    full: bool,
    at: BitPos,
}

impl Body for Trivial {
    #[inline(always)]
    fn probe(&self, _: Bits<'_>, x: u64) -> Probe {
        Probe { rank: if self.full { x } else { 0 }, found: self.full }
    }

    fn select(&self, _: Bits<'_>, _: Side, index: u64) -> u64 {
        index
    }

    fn read(&self, _: Bits<'_>, _: Side, index: u64, count: u64, out: &mut Vec<u64>) {
        out.extend((0..count).map(|offset| index + offset));
    }

    fn verify(&self, _: Bits<'_>, census: &mut Census) -> Result<BitPos, FormatError> {
        census.insert(if self.full { "full" } else { "empty" });
        Ok(self.at)
    }

    fn describe(&self, _: Bits<'_>, _: &mut SetStats) {}
}
