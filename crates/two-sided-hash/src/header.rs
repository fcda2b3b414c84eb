//! The fields in front of a set's body.

use crate::error::require;
use crate::span::Span;
use crate::{FormatError, Layout};
use spillover::{BitPos, BitVec, Bits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    pub layout: Layout,
    /// At most 2^64.
    pub universe: u128,
    /// At most the universe.
    pub len: u64,
}

impl Header {
    /// The span of the body. An empty or full set has none.
    #[inline(always)]
    pub fn span(self) -> Option<Span> {
        let span = Span { last: self.universe.saturating_sub(1) as u64, keys: self.len };
        (!span.is_trivial()).then_some(span)
    }

    #[inline(always)]
    pub fn check(self) -> Result<Self, FormatError> {
        require(self.universe <= 1 << 64, "the set's universe is larger than 2^64")?;
        require(u128::from(self.len) <= self.universe, "the set has more keys than its universe")?;
        Ok(self)
    }

    pub fn write(self, out: &mut BitVec) {
        out.push(self.layout.code(), Layout::CODE_BITS);
        // A power of two, 2^64 above all, is written as its exponent.
        let by_exponent = self.universe.is_power_of_two();
        out.push(by_exponent.into(), 1);
        out.push_number(if by_exponent {
            self.universe.ilog2().into()
        } else {
            self.universe as u64
        });
        out.push_number(self.len);
    }

    /// The header at the start of `bits`, and where the body begins.
    pub fn read(bits: Bits<'_>) -> Result<(Self, BitPos), FormatError> {
        let mut reader = bits.reader(BitPos(0));
        let layout = Layout::from_code(reader.read(Layout::CODE_BITS));
        let layout = layout.ok_or(FormatError::new("the set's layout is unknown"))?;
        let (by_exponent, number) = (reader.read(1) == 1, reader.read_number());
        let universe = if by_exponent { 1 << number.min(65) } else { number.into() };
        let len = reader.read_number();
        require(reader.position() <= bits.end(), "the set's header is cut short")?;
        Ok((Self { layout, universe, len }.check()?, reader.position()))
    }
}
