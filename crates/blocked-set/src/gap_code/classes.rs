//! Cutting the symbols of one state into classes, and giving each a code word.
//!
//! A word of l bits takes 2^-l of the state's slots. With a price on slots, each class has a best
//! length by itself, and the best cut is a shortest path. The price is then moved until they fit.

use super::alphabet::{Symbol, Text};
use super::machine::Machine;
use super::slot::Slot;
use alloc::{vec, vec::Vec};
use spillover::{bit_width, low_mask};

/// Halvings of the range of prices, which leave it within 1%.
const PRICE_ROUNDS: u32 = 10;

/// A class, and its code word from the lowest bit.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub slot: Slot,
    pub code: u8,
}

/// The classes of one state.
pub(super) struct Classes {
    pub all: Vec<Class>,
    /// For each symbol of the alphabet that occurs in this state, its class.
    by_symbol: Vec<u8>,
    /// The length of all words that are written in this state.
    pub bits: u64,
}

impl Classes {
    pub fn of(&self, symbol: u16) -> Class {
        self.all[usize::from(self.by_symbol[usize::from(symbol)])]
    }
}

/// A symbol that occurs in the state.
#[derive(Clone, Copy)]
struct Seen {
    /// In the alphabet.
    index: usize,
    symbol: Symbol,
    next_state: u8,
    count: u64,
}

/// Seen symbols that could be a class.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    end: usize,
    count: u64,
    raw_bits: u32,
}

/// The classes that one state could have.
pub(super) struct Choices {
    alphabet_len: usize,
    seen: Vec<Seen>,
    /// By their ends.
    spans: Vec<Span>,
}

impl Choices {
    pub fn of_each_state(text: &Text, machine: &Machine) -> Vec<Self> {
        let row = |state| {
            let symbols = text.alphabet.iter().zip(machine.moves(text, state)).enumerate();
            symbols.map(|(index, (&symbol, next_state))| Seen {
                index,
                symbol,
                next_state,
                count: 0,
            })
        };
        let (mut all, mut state) = (Vec::from_iter((0..machine.states()).flat_map(row)), 0);
        for &symbol in &text.symbols {
            let seen = &mut all[state * text.alphabet.len() + usize::from(symbol)];
            (seen.count, state) = (seen.count + 1, seen.next_state.into());
        }
        all.chunks(text.alphabet.len()).map(Self::new).collect()
    }

    /// A class is an aligned interval of values, less the octaves at its start that others take.
    fn new(alphabet: &[Seen]) -> Self {
        let seen: Vec<Seen> = alphabet.iter().copied().filter(|seen| seen.count > 0).collect();
        let (mut spans, mut before) = (Vec::new(), 0);
        for alike in
            seen.chunk_by(|a, b| (a.symbol.kind, a.next_state) == (b.symbol.kind, b.next_state))
        {
            for last in 0..alike.len() {
                let mut count = 0;
                for first in (0..=last).rev() {
                    let (low, high) = (alike[first].symbol, alike[last].symbol.high);
                    let raw_bits = bit_width(low.low ^ high);
                    let outside = |seen: &Seen| seen.symbol.low ^ high > low_mask(raw_bits);
                    count += alike[first].count;
                    let starts = |it: &Seen| outside(it) || it.symbol.octave() < low.octave();
                    if alike.get(last + 1).is_none_or(outside)
                        && alike[..first].last().is_none_or(starts)
                    {
                        spans.push(Span {
                            start: before + first,
                            end: before + last + 1,
                            count,
                            raw_bits,
                        });
                    }
                }
            }
            before += alike.len();
        }
        Self { alphabet_len: alphabet.len(), seen, spans }
    }

    /// The best classes that were found for 2^`log_slots` slots, unless those are too few.
    pub fn best(&self, log_slots: u32) -> Option<Classes> {
        let hops: u64 = self.seen.iter().map(|seen| seen.count).sum();
        // The price of all slots is 1.44 bits a hop if words can have any length.
        let (mut low, mut high) = ((hops / 2).max(1), (hops << 8).max(1));
        let mut best = self.at_price(high, log_slots)?;
        for _ in 0..PRICE_ROUNDS {
            let price = (low * high).isqrt();
            match self.at_price(price, log_slots) {
                Some(cut) => {
                    (high, best) = (price, if bits(&cut) < bits(&best) { cut } else { best });
                }
                None => low = price,
            }
        }
        Some(self.with_codes(best))
    }

    /// The cheapest classes and the lengths of their code words, if they fit.
    fn at_price(&self, price: u64, log_slots: u32) -> Option<Vec<(Span, u32)>> {
        let mut paths = vec![(u64::MAX, None); self.seen.len() + 1];
        paths[0].0 = 0;
        for &span in &self.spans {
            // A longer word pays as long as it costs less than the slots that it frees.
            let length = (price / span.count).checked_ilog2().unwrap_or(0).clamp(1, log_slots);
            let own = span.count * u64::from(length + span.raw_bits) + (price >> length);
            let cost = paths[span.start].0.saturating_add(own);
            if cost < paths[span.end].0 {
                paths[span.end] = (cost, Some((span, length)));
            }
        }
        let back = |(span, _): &(Span, u32)| paths[span.start].1;
        let mut cut: Vec<_> = core::iter::successors(paths[self.seen.len()].1, back).collect();

        let slots = |length: u32| 1u64 << (log_slots - length);
        let mut free = slots(0).checked_sub(cut.iter().map(|&(_, length)| slots(length)).sum())?;
        // Slots that are left over go where they save most.
        while let Some((_, length)) = cut
            .iter_mut()
            .filter(|(_, length)| *length > 1 && slots(*length) <= free)
            .max_by_key(|(span, length)| span.count << *length)
        {
            (free, *length) = (free - slots(*length), *length - 1);
        }
        Some(cut)
    }

    fn with_codes(&self, mut cut: Vec<(Span, u32)>) -> Classes {
        cut.sort_by_key(|&(_, length)| length);
        let (mut all, mut by_symbol, mut taken) = (Vec::new(), vec![0; self.alphabet_len], 0u32);
        for (class, &(span, length)) in (0..=u8::MAX).zip(&cut) {
            let seen = &self.seen[span.start..span.end];
            seen.iter().for_each(|seen| by_symbol[seen.index] = class);
            let Seen { symbol, next_state, .. } = seen[0];
            let head = symbol.low.unbounded_shr(span.raw_bits);
            let slot = Slot::new(symbol.kind, head, span.raw_bits, length, next_state);
            all.push(Class { slot, code: (taken as u8).reverse_bits() });
            taken += 1 << (u8::BITS - length);
        }
        Classes { all, by_symbol, bits: bits(&cut) }
    }
}

fn bits(cut: &[(Span, u32)]) -> u64 {
    cut.iter().map(|(span, length)| span.count * u64::from(length + span.raw_bits)).sum()
}
