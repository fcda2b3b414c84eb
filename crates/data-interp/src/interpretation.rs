//! From a string to a subset (the paper's `prepIntoSet`).

use crate::split::Split;
use crate::subsets::{KAPPA, Subsets};
use crate::{InterpretedString, Rank, RankOracle, Span, leaf};
use alloc::vec::Vec;
use binom_approx::lg;
use spillover::{DoubleLength, DoubleView, Kappa, Length, PackedString};

/// Why a string could not be made a subset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InterpretError {
    /// There are more members than elements, or more elements than positions.
    #[error("cannot choose {chosen} out of {size}")]
    TooMany {
        /// How many were to be chosen.
        chosen: u64,
        /// How many there are to choose from.
        size: u64,
    },
    /// The string is longer than the [capacity](Interpretation::capacity).
    #[error("the string is longer than the subsets can hold")]
    TooLong,
    /// The head's range is outside [2^29, 2^30), the tail's outside [1, 2^30), or an end is not
    /// below its range. Only the last matters for subsets that hold less than 120 bits.
    #[error("an end of the string, or its range, is out of bounds")]
    BadEnds,
    /// The counts of elements below the positions contradict the number of elements.
    #[error("the elements do not lie one to a position")]
    BadPositions,
}

/// The correspondence between strings and the subsets of one size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interpretation {
    line: Span,
}

impl Interpretation {
    /// The fineness of the strings. A [`Division`](spillover::Division) with this κ gives parts
    /// whose ends can be interpreted.
    pub const KAPPA: Kappa = KAPPA;

    /// For subsets of `members` of the numbers below `elements`.
    ///
    /// # Errors
    /// If there are more members than elements.
    pub fn new(elements: u64, members: u64) -> Result<Self, InterpretError> {
        Self::scattered(elements, elements, members)
    }

    /// For subsets of `members` of `elements` elements, which lie at distinct positions below
    /// `positions`. The capacity depends on the positions only through their number.
    ///
    /// # Errors
    /// If there are more members than elements, or more elements than positions.
    pub fn scattered(positions: u64, elements: u64, members: u64) -> Result<Self, InterpretError> {
        for (chosen, size) in [(elements, positions), (members, elements)] {
            if chosen > size {
                return Err(InterpretError::TooMany { chosen, size });
            }
        }
        let end = Rank { position: positions, elements, members };
        Ok(Self { line: Span { start: Rank::default(), end } })
    }

    /// The length of the longest string that can be interpreted.
    ///
    /// ```
    /// let poker_hands = data_interp::Interpretation::new(52, 5)?.capacity();
    /// assert_eq!((poker_hands.bits, poker_hands.spill_range), (0, 2_598_960));
    /// # Ok::<(), data_interp::InterpretError>(())
    /// ```
    pub fn capacity(&self) -> Length {
        Subsets::of(self.line).capacity()
    }

    /// The members, ascending, of the subset that stands for `string`, when the elements are not
    /// scattered. Different strings of one length give different subsets.
    ///
    /// # Errors
    /// If the string is longer than the [capacity](Self::capacity), or its ends are
    /// [out of bounds](InterpretError::BadEnds).
    pub fn interpret(&self, string: DoubleView<'_>) -> Result<Vec<u64>, InterpretError> {
        self.interpret_scattered(string, |position| position)
    }

    /// As [`interpret`](Self::interpret), given the number of elements below each position. The
    /// members are returned as the numbers of their elements, not as positions.
    ///
    /// # Errors
    /// As `interpret`, and if `elements_below` crowds too many elements into one position.
    pub fn interpret_scattered(
        &self,
        string: DoubleView<'_>,
        elements_below: impl Fn(u64) -> u64,
    ) -> Result<Vec<u64>, InterpretError> {
        self.check(&string)?;
        let mut members = Vec::new();
        choose(Subsets::of(self.line), string, &elements_below, &mut members)?;
        Ok(members)
    }

    fn check(&self, string: &DoubleView<'_>) -> Result<(), InterpretError> {
        let DoubleLength { head_range, bits, tail_range } = string.length;
        let subsets = Subsets::of(self.line);
        let fine = head_range >> KAPPA.get() == 1 && tail_range >> KAPPA.get() <= 1;
        if string.head >= head_range || string.tail >= tail_range || !(fine || subsets.is_leaf()) {
            return Err(InterpretError::BadEnds);
        }
        let fits = if subsets.is_leaf() {
            let count = leaf::binomial(subsets.elements, subsets.few());
            string.length.count().is_some_and(|strings| strings <= count)
        } else {
            // The margin is the rounding of this comparison, and far below a cut's spare slack.
            let ends = lg(head_range as f64 * tail_range as f64);
            bits as f64 + ends <= subsets.capacity_bits() * (1.0 + 4.0 * f64::EPSILON)
        };
        if fits { Ok(()) } else { Err(InterpretError::TooLong) }
    }

    /// The string of `length` that was interpreted as the subset behind `oracle`.
    ///
    /// This asks nothing yet. Each access decodes the pieces that it needs, and keeps them.
    pub fn string<O: RankOracle + Copy>(
        &self,
        oracle: O,
        length: DoubleLength,
    ) -> InterpretedString<O> {
        InterpretedString::new(oracle, Subsets::of(self.line), length)
    }
}

/// Appends the members within the span of `subsets`.
fn choose(
    subsets: Subsets,
    string: DoubleView<'_>,
    elements_below: &impl Fn(u64) -> u64,
    members: &mut Vec<u64>,
) -> Result<(), InterpretError> {
    let span = subsets.span;
    if subsets.is_leaf() {
        let number = PackedString::new(&string).number;
        let few = leaf::subset_of(number, subsets.elements, subsets.few());
        let in_line = |element| span.start.elements + element;
        if subsets.few() == subsets.members {
            members.extend(few.into_iter().map(in_line));
        } else {
            let others = (0..subsets.elements).filter(|x| few.binary_search(x).is_err());
            members.extend(others.map(in_line));
        }
        return Ok(());
    }
    let position = span.middle().ok_or(InterpretError::BadPositions)?;
    let (left, right) =
        span.cut_at(Rank { position, elements: elements_below(position), members: 0 });
    if left.elements() == 0 || right.elements() == 0 {
        let occupied = if left.elements() == 0 { right } else { left };
        return choose(Subsets::of(occupied), string, elements_below, members);
    }
    let split =
        Split::find(&subsets, left.end, string.length, |_, heads| heads.contains(&string.head))
            .ok_or(InterpretError::TooLong)?;
    let (left, right) = split.division.divide(split.extraction.extract(string));
    choose(split.left, left, elements_below, members)?;
    choose(split.right, right, elements_below, members)
}
