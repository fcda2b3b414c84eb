//! The fields in front of a set's body.

use crate::layout::{Layout, read_layout, write_layout};
use set_core::{FormatError, KeySpan, require};
use spillover::{BitPos, BitVec, Bits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SetHeader {
    pub layout: Layout,
    /// At most 2^64.
    pub universe: u128,
    /// At most the universe.
    pub len: u64,
}

impl SetHeader {
    /// The span of the body. That of an empty universe is one non-key, which is as trivial.
    #[inline(always)]
    pub fn span(self) -> KeySpan {
        KeySpan { last: self.universe.saturating_sub(1) as u64, keys: self.len }
    }

    #[inline(always)]
    pub fn check(self) -> Result<Self, FormatError> {
        require(self.universe <= 1 << 64, "the set's universe is larger than 2^64")?;
        require(u128::from(self.len) <= self.universe, "the set has more keys than its universe")?;
        Ok(self)
    }

    pub fn write(self, out: &mut BitVec) {
        write_layout(self.layout, out);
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
        let layout = read_layout(&mut reader);
        let layout = layout.ok_or(FormatError::new("the set's layout is unknown"))?;
        let (by_exponent, number) = (reader.read(1) == 1, reader.read_number());
        let universe = if by_exponent { 1 << number.min(65) } else { number.into() };
        let len = reader.read_number();
        require(reader.position() <= bits.end(), "the set's header is cut short")?;
        Ok((Self { layout, universe, len }.check()?, reader.position()))
    }
}
