//! An opened set, and its queries.

use crate::batch::{answers, place_all};
use crate::forms::runs;
use crate::partition::Part;
use crate::region::{Nesting, Region, Wanted};
use crate::tables::TableUse;
use crate::top::{Entrance, Role, Top};
use alloc::vec::Vec;
use set_core::{Encodings, FormatError, Hashed, KeySpan, Probe, SetBody, SharedTables, Side};
use set_core::{hash_by_rank, neighbour_by_rank, require};
use spillover::{BitPos, Bits};

/// An opened set: a few numbers, with which its bits answer the queries of [`SetBody`].
#[derive(Clone, Copy, Debug)]
pub struct BlockedSet(pub(crate) Entrance);

impl BlockedSet {
    /// Opens, in constant time, the set of `span` that [`encode`](Self::encode) wrote at `at`.
    ///
    /// # Errors
    /// If the set is cut short, or its form is unknown.
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos, span: KeySpan) -> Result<Self, FormatError> {
        let root = Region::with_length(bits, at, span, Nesting::ROOT);
        require(root.start <= root.end && root.end <= bits.end(), "the set is cut short")?;
        Entrance::open(root, bits).map(Self)
    }

    /// The exponent of the counters' spacing, if the whole set is [`Plain`](crate::Plain) bits.
    pub fn plain_spacing(&self) -> Option<u32> {
        match self.0.top {
            Top::Plain(plain) if self.0.role == Role::Keys => Some(plain.log_spacing()),
            _ => None,
        }
    }

    /// Places `x`, and may tell `guess` its likely rank as soon as that is known, so that the caller
    /// can ask for memory of its own.
    #[inline(always)]
    pub fn probe_guessing(&self, bits: Bits<'_>, x: u64, guess: impl FnOnce(u64)) -> Probe {
        match (&self.0.top, self.0.role) {
            (Top::Buckets(buckets), Role::Keys) => buckets.probe_at_top(bits, x, guess),
            (top, Role::Keys) => top.place::<true>(bits, x, guess),
            _ => self.probe(bits, x),
        }
    }

    /// [`probe`](SetBody::probe) if the set is buckets, and otherwise nothing. It is small enough to
    /// be inlined into any caller, and saves the usual query a call. Unless `RANKED`, only `found`
    /// is meaningful.
    #[inline(always)]
    pub fn probe_if_usual<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Option<Probe> {
        let (Top::Buckets(buckets), Role::Keys) = (&self.0.top, self.0.role) else { return None };
        (x <= self.0.root.span.last).then(|| match RANKED {
            true => buckets.rank(bits, x),
            false => Probe { rank: 0, found: buckets.contains(bits, x) },
        })
    }

    /// It is out of line, so that the way through buckets saves no registers.
    #[inline(never)]
    fn neighbour_by_rank(&self, bits: Bits<'_>, keys: u64, x: u64, upward: bool) -> Option<u64> {
        neighbour_by_rank(self, bits, keys, x, upward)
    }

    /// Places `x` among the keys of the top.
    #[inline(always)]
    fn place<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Probe {
        self.0.top.place::<RANKED>(bits, x, |_| ())
    }
}

impl SetBody for BlockedSet {
    #[inline(always)]
    fn probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        match self.0.role {
            Role::Keys => self.place::<true>(bits, x),
            Role::NonKeys => self.place::<true>(bits, x).complement(x),
            Role::Edges => self.0.root.probe::<true>(bits, x),
        }
    }

    #[inline(always)]
    fn contains(&self, bits: Bits<'_>, x: u64) -> bool {
        match self.0.role {
            Role::Edges => runs::is_inside(self.place::<true>(bits, x)),
            role => self.place::<false>(bits, x).found != (role == Role::NonKeys),
        }
    }

    fn contains_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [bool]) {
        let Entrance { root, role, ref top } = self.0;
        if role == Role::Edges {
            let sink = &mut answers(out, |_, probe| runs::is_inside(probe));
            return place_all::<true>(top, root, bits, queries, sink);
        }
        let sink = &mut answers(out, |_, probe| probe.found != (role == Role::NonKeys));
        place_all::<false>(top, root, bits, queries, sink);
    }

    fn hash_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [Hashed]) {
        let Entrance { root, role, top } = self.0;
        let top = if role == Role::Edges { Top::Other(root) } else { top };
        let hash = |x, probe: Probe| {
            hash_by_rank(x, if role == Role::NonKeys { probe.complement(x) } else { probe })
        };
        place_all::<true>(&top, root, bits, queries, &mut answers(out, hash));
    }

    #[inline]
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        match (&self.0.top, self.0.role) {
            (Top::Buckets(buckets), Role::Keys) => buckets.select_on(bits, side, index),
            _ => self.0.root.select(bits, side, index),
        }
    }

    #[inline]
    fn neighbour(&self, bits: Bits<'_>, keys: u64, x: u64, upward: bool) -> Option<u64> {
        match (&self.0.top, self.0.role) {
            (Top::Buckets(buckets), Role::Keys) if upward => buckets.neighbour::<true>(bits, x),
            (Top::Buckets(buckets), Role::Keys) => buckets.neighbour::<false>(bits, x),
            _ => self.neighbour_by_rank(bits, keys, x, upward),
        }
    }

    fn read(&self, bits: Bits<'_>, side: Side, index: u64, count: u64, out: &mut Vec<u64>) {
        self.0.root.read(bits, Wanted { side, index, count, first: 0 }, out);
    }

    fn select_many(&self, bits: Bits<'_>, indices: &mut [u64]) {
        match (&self.0.top, self.0.role) {
            (Top::Buckets(buckets), Role::Keys) => buckets.select_all(bits, indices),
            _ => {
                indices.iter_mut().for_each(|index| *index = self.select(bits, Side::Keys, *index))
            }
        }
    }

    fn verify(&self, bits: Bits<'_>, encodings: &mut Encodings) -> Result<BitPos, FormatError> {
        self.0.root.verify(bits, encodings).map(|()| self.0.root.end)
    }

    fn tables(&self, bits: Bits<'_>) -> SharedTables {
        let mut usage = TableUse::new(bits.end().0);
        self.0.root.note_tables(bits, &mut usage);
        usage.tables
    }
}
