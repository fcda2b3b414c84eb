//! Hops rounded to the finest classes that a slot can name, so that they can be counted.

use super::hop::{Hop, Kind, MAX_STRIDES, Parser};
use super::slot::Slot;
use alloc::{vec, vec::Vec};
use spillover::{bit_width, low_mask};

/// Values below this are symbols by themselves.
const EXACT: u64 = 1 << Slot::HEAD_BITS;
/// Larger ones go by this many leading bits. More would gain under 0.005 bits on a smooth law.
const LEADING_BITS: u32 = 4;
const PER_OCTAVE: u64 = 1 << (LEADING_BITS - 1);
const PER_KIND: u64 = EXACT + PER_OCTAVE * (u64::BITS - Slot::HEAD_BITS) as u64;

/// The hops of one kind whose values lie in `low..=high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symbol {
    pub kind: Kind,
    pub low: u64,
    pub high: u64,
}

impl Symbol {
    /// The bit width of its values.
    pub fn octave(self) -> u32 {
        bit_width(self.low)
    }

    /// The place of the symbol of `hop` among all that there can be.
    #[inline]
    fn place_of(Hop { kind, value }: Hop) -> usize {
        let within = match bit_width(value).checked_sub(Slot::HEAD_BITS + 1) {
            None => value,
            Some(octaves) => {
                let leading = value >> (bit_width(value) - LEADING_BITS);
                EXACT + u64::from(octaves) * PER_OCTAVE + leading - PER_OCTAVE
            }
        };
        ((2 * u64::from(kind.stride) + u64::from(kind.is_run)) * PER_KIND + within) as usize
    }

    fn at(place: usize) -> Self {
        let (kind, within) = (place as u64 / PER_KIND, place as u64 % PER_KIND);
        let kind = Kind { stride: (kind / 2) as u8, is_run: kind % 2 == 1 };
        let Some(above) = within.checked_sub(EXACT) else {
            return Self { kind, low: within, high: within };
        };
        let raw_bits = (above / PER_OCTAVE) as u32 + Slot::HEAD_BITS + 1 - LEADING_BITS;
        let low = (PER_OCTAVE + above % PER_OCTAVE) << raw_bits;
        Self { kind, low, high: low | low_mask(raw_bits) }
    }
}

/// A region's hops, as symbols.
pub(super) struct Text {
    pub parser: Parser,
    /// The symbols that occur, by kind and then by value.
    pub alphabet: Vec<Symbol>,
    /// For each hop, its symbol's index in the alphabet.
    pub symbols: Vec<u16>,
}

impl Text {
    pub fn new(parser: Parser, keys: &[u64]) -> Self {
        const { assert!(2 * MAX_STRIDES as u64 * PER_KIND <= 1 << u16::BITS) };
        let mut indices = vec![None; 2 * parser.strides.len() * PER_KIND as usize];
        let mut symbols = Vec::new();
        parser.hops(keys).map(Symbol::place_of).for_each(|place| {
            indices[place] = Some(0);
            symbols.push(place as u16);
        });
        let mut alphabet = Vec::new();
        for (place, index) in indices.iter_mut().enumerate().filter(|(_, index)| index.is_some()) {
            *index = Some(alphabet.len() as u16);
            alphabet.push(Symbol::at(place));
        }
        symbols.iter_mut().for_each(|symbol| *symbol = indices[usize::from(*symbol)].unwrap_or(0));
        Self { parser, alphabet, symbols }
    }
}
