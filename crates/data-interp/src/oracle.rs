//! What the reader may ask about the subset.

use alloc::vec::Vec;
use spillover::bit_width;

/// How much lies strictly below one position of the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rank {
    /// The position.
    pub position: u64,
    /// The elements below it. Unless the elements are scattered, this is the position itself.
    pub elements: u64,
    /// How many of those are members of the subset.
    pub members: u64,
}

/// An interval of the line, with the ranks of its two ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first position.
    pub start: Rank,
    /// The position after the last.
    pub end: Rank,
}

impl Span {
    pub(crate) fn elements(&self) -> u64 {
        self.end.elements - self.start.elements
    }

    pub(crate) fn members(&self) -> u64 {
        self.end.members - self.start.members
    }

    /// How often the span can be cut before it is a single position.
    pub(crate) fn height(&self) -> u32 {
        bit_width((self.end.position - self.start.position).saturating_sub(1))
    }

    /// Where the line's trie cuts the span, unless it is a single position.
    pub(crate) fn middle(&self) -> Option<u64> {
        Some(self.start.position + (1 << self.height().checked_sub(1)?))
    }

    /// The spans on either side of `cut`. Counts that cannot be true are replaced by the nearest
    /// that can, so every span is consistent, whatever an oracle says.
    pub(crate) fn cut_at(&self, cut: Rank) -> (Self, Self) {
        let elements = cut.elements.saturating_sub(self.start.elements).min(self.elements());
        let fewest = self.members().saturating_sub(self.elements() - elements);
        let most = self.members().min(elements);
        let members = cut.members.saturating_sub(self.start.members).clamp(fewest, most);
        let cut = Rank {
            position: cut.position,
            elements: self.start.elements + elements,
            members: self.start.members + members,
        };
        (Self { end: cut, ..*self }, Self { start: cut, ..*self })
    }

    /// The two halves, at the cost of one query.
    pub(crate) fn halves(&self, oracle: &(impl RankOracle + ?Sized)) -> Option<(Self, Self)> {
        let position = self.middle()?;
        Some(self.cut_at(Rank { position, ..oracle.rank(position) }))
    }

    /// Appends the numbers of the members, or else of the other elements, by rank queries alone.
    pub(crate) fn search(
        &self,
        oracle: &(impl RankOracle + ?Sized),
        members: bool,
        out: &mut Vec<u64>,
    ) {
        let wanted = if members { self.members() } else { self.elements() - self.members() };
        if wanted == self.elements() {
            out.extend(self.start.elements..self.end.elements);
        } else if let Some((left, right)) = (wanted > 0).then(|| self.halves(oracle)).flatten() {
            left.search(oracle, members, out);
            right.search(oracle, members, out);
        }
    }
}

/// Rank queries on a subset. Elements are numbered from 0, in the order of their positions.
///
/// Wrong answers give a wrong string, but never a panic or a long search.
pub trait RankOracle {
    /// The counts below `position`.
    fn rank(&self, position: u64) -> Rank;

    /// Appends the numbers of the members in `span`, ascending. There are at most 62.
    ///
    /// The default finds them by rank queries. An oracle that can select does it faster.
    fn list_members(&self, span: &Span, out: &mut Vec<u64>) {
        span.search(self, true, out);
    }
}

/// The members in ascending order, of elements that are not scattered.
impl RankOracle for [u64] {
    fn rank(&self, position: u64) -> Rank {
        let members = self.partition_point(|&member| member < position) as u64;
        Rank { position, elements: position, members }
    }
}

impl<O: RankOracle + ?Sized> RankOracle for &O {
    fn rank(&self, position: u64) -> Rank {
        (**self).rank(position)
    }

    fn list_members(&self, span: &Span, out: &mut Vec<u64>) {
        (**self).list_members(span, out);
    }
}
