//! The distinct symbols of a text, and their counts.

use alloc::vec::Vec;

/// Symbols below this are counted in an array however short the text: it covers all bytes.
const ALWAYS_DENSE: usize = 256;

pub(super) struct Alphabet {
    /// In ascending order.
    pub symbols: Vec<u32>,
    pub counts: Vec<u64>,
}

impl Alphabet {
    /// Finds the alphabet, and replaces each symbol of `text` by its number in it.
    pub fn number(text: &mut [u32]) -> Self {
        let largest = text.iter().copied().max().unwrap_or(0) as usize;
        // The array is then no larger than the sorted copy that it saves.
        if largest < ALWAYS_DENSE.max(text.len() / 2) {
            Self::by_array(text, largest)
        } else {
            Self::by_sorting(text)
        }
    }

    fn by_array(text: &mut [u32], largest: usize) -> Self {
        let mut slots = alloc::vec![0u64; largest + 1];
        text.iter().for_each(|&symbol| slots[symbol as usize] += 1);
        let (mut symbols, mut counts) = (Vec::new(), Vec::new());
        for (symbol, slot) in slots.iter_mut().enumerate().filter(|(_, count)| **count > 0) {
            counts.push(core::mem::replace(slot, symbols.len() as u64));
            symbols.push(symbol as u32);
        }
        text.iter_mut().for_each(|symbol| *symbol = slots[*symbol as usize] as u32);
        Self { symbols, counts }
    }

    fn by_sorting(text: &mut [u32]) -> Self {
        let mut sorted = text.to_vec();
        sorted.sort_unstable();
        let runs = sorted.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64));
        let (symbols, counts): (Vec<u32>, _) = runs.unzip();
        for symbol in text {
            *symbol = symbols.partition_point(|other| other < symbol) as u32;
        }
        Self { symbols, counts }
    }
}
