//! The choice among the layouts.

use crate::exact::{self, Exact};
use crate::header::SetHeader;
use crate::layout::Layout;
use crate::options::SetBuilder;
use alloc::vec::Vec;
use block_pairs::{BlockPairs, Opened};
use blocked_set::BlockedSet;
use set_core::{BuildError, Encodings, FormatError, Job, Probe, SetBody, SharedTables, Side};
use spillover::{BitPos, BitVec, Bits};

/// The body of any set.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::large_enum_variant, reason = "opening a set allocates nothing")]
pub(crate) enum AnyBody {
    Blocked(BlockedSet),
    Exact(Exact),
    LasVegas(BlockPairs),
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

pub(crate) fn encode(
    job: Job<'_>,
    options: &SetBuilder,
    out: &mut BitVec,
) -> Result<(), BuildError> {
    match options.layout {
        _ if job.span().is_trivial() => Ok(()),
        Layout::Blocked => BlockedSet::encode(job, options.tuning, out),
        Layout::Exact => exact::encode(job, out),
        Layout::LasVegas => {
            block_pairs::encode(job, options.pairs, out, |out| exact::encode(job, out))
        }
    }
}

impl AnyBody {
    /// Opens the body at `at`, in constant time.
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos, header: SetHeader) -> Result<Self, FormatError> {
        let span = header.span();
        if span.is_trivial() {
            return Ok(Self::Trivial(Trivial { full: header.len > 0, at }));
        }
        match header.layout {
            Layout::Blocked => BlockedSet::open(bits, at, span).map(Self::Blocked),
            Layout::Exact => Exact::open(bits, at, span).map(Self::Exact),
            Layout::LasVegas => match block_pairs::open(bits, at, span)? {
                Opened::Pairs(pairs) => Ok(Self::LasVegas(pairs)),
                Opened::Region(region) => Ok(Self::Blocked(region)),
                Opened::Tree(at) => Exact::open(bits, at, span).map(Self::Exact),
                _ => Err(FormatError::new("the Las Vegas set has an unknown form")),
            },
        }
    }
}

/// The empty or the full set, which has no bits in any layout.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trivial {
    full: bool,
    at: BitPos,
}

impl SetBody for Trivial {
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

    fn verify(&self, _: Bits<'_>, encodings: &mut Encodings) -> Result<BitPos, FormatError> {
        encodings.insert(if self.full { "full" } else { "empty" });
        Ok(self.at)
    }

    fn tables(&self, _: Bits<'_>) -> SharedTables {
        SharedTables::default()
    }
}
