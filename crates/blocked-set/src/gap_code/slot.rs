//! An entry of the decoder's table.

use super::hop::Kind;
use spillover::low_mask;

/// A class of hops, and the length of its code word. The class has the values whose bits above the
/// raw ones are its *head*.
///
/// It has two parts, which are stored apart, and may have junk above them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    /// What the next lookup waits for. From the lowest bit: the length of the whole word (7), the
    /// next state (4), and the head (5).
    pub urgent: u32,
    /// The length of the code word (3), the stride's number (4), and the run flag (1).
    pub rest: u32,
}

impl Slot {
    pub const URGENT_BITS: u32 = 16;
    pub const REST_BITS: u32 = 8;
    pub const BITS: u64 = (Self::URGENT_BITS + Self::REST_BITS) as u64;
    pub const MAX_CODE_BITS: u32 = 7;
    pub const HEAD_BITS: u32 = 5;
    pub const MAX_STATES: usize = 16;

    pub(super) fn new(kind: Kind, head: u64, raw_bits: u32, code_bits: u32, next: u8) -> Self {
        Self {
            urgent: (code_bits + raw_bits) | u32::from(next) << 7 | (head as u32) << 11,
            rest: code_bits | u32::from(kind.stride) << 3 | u32::from(kind.is_run) << 7,
        }
    }

    /// The slot of bits that begin no code word. It ends a block.
    pub(super) fn unused(code_bits: u32) -> Self {
        Self { urgent: 0, rest: code_bits }
    }

    /// The code word and the raw bits together, or 0 if the slot is unused.
    #[inline(always)]
    pub fn word_bits(self) -> u32 {
        self.urgent & 127
    }

    #[inline(always)]
    pub fn is_run(self) -> bool {
        self.rest & 128 != 0
    }

    #[inline(always)]
    pub fn code_bits(self) -> u32 {
        self.rest & 7
    }

    #[inline(always)]
    pub fn raw_bits(self) -> u32 {
        self.word_bits().wrapping_sub(self.code_bits())
    }

    #[inline(always)]
    pub fn head(self) -> u64 {
        u64::from(self.urgent >> 11) & low_mask(Self::HEAD_BITS)
    }

    #[inline(always)]
    pub fn stride(self) -> u64 {
        (self.rest >> 3 & 15).into()
    }

    #[inline(always)]
    pub fn next_state(self) -> u64 {
        (self.urgent >> 7 & 15).into()
    }
}
