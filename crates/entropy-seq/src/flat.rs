//! The forms without an index for counting. They read a symbol in constant time, and count by a scan.

mod array;
pub(crate) mod pages;

use crate::form::{CUT_SHORT, FormCode, IMPOSSIBLE_ALPHABET, read_len};
use crate::symbols::Symbols;
use alloc::vec::Vec;
use array::Array;
use core::ops::Range;
use pages::Pages;
use set_core::require;
use spillover::{BitPos, BitReader, Bits, bit_width, cpu::accelerated};
use two_sided_hash::FormatError;

/// A scan takes this many numbers at a time, which fit the first cache.
const STRETCH: u64 = 2048;
/// A query's bits are asked for this many queries early.
const LEAD: usize = 4;

/// The number of each position's symbol, and the symbols.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flat {
    pub len: u64,
    numbers: Numbers,
    pub symbols: Symbols,
}

#[derive(Clone, Copy, Debug)]
enum Numbers {
    Array(Array),
    Pages(Pages),
}

/// The bits of a number among so many `distinct` symbols.
pub(crate) fn number_width(distinct: u64) -> u32 {
    bit_width(distinct - 1)
}

fn stretches(indices: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    let end = indices.end;
    indices.step_by(STRETCH as usize).map(move |start| start..end.min(start + STRETCH))
}

impl Flat {
    /// Opens what follows the `form` and the number of `distinct` symbols.
    pub fn open(
        bits: Bits<'_>,
        form: FormCode,
        distinct: u64,
        mut reader: BitReader<'_>,
    ) -> Result<Self, FormatError> {
        let (len, width) = (read_len(&mut reader)?, number_width(distinct));
        // Each number is written at least once, so counting them allocates no more than the bytes allow.
        require(distinct <= len.min(bits.end().0 / u64::from(width)), IMPOSSIBLE_ALPHABET)?;
        let (numbers, end) = if form == FormCode::Pages {
            let pages = Pages::open(bits, reader, len, width)?;
            (Numbers::Pages(pages), pages.end)
        } else {
            let array = Array { start: reader.position(), width };
            (Numbers::Array(array), array.place(len))
        };
        require(end <= bits.end(), CUT_SHORT)?;
        Ok(Self { len, numbers, symbols: Symbols::open(bits, end, distinct, 1)? })
    }

    pub fn name(&self) -> &'static str {
        if let Numbers::Array(_) = self.numbers { "array" } else { "pages" }
    }

    /// The numbers of the symbols of the one class.
    pub fn numbers(&self) -> Vec<Range<u64>> {
        core::iter::once(0..self.symbols.len).collect()
    }

    #[inline(always)]
    fn number(&self, bits: Bits<'_>, index: u64) -> u32 {
        match &self.numbers {
            Numbers::Array(array) => array.get(bits, index),
            Numbers::Pages(pages) => pages.get(bits, index),
        }
    }

    /// The symbol at `index`, which exists.
    pub fn get(&self, bits: Bits<'_>, index: u64) -> u32 {
        accelerated(
            #[inline(always)]
            move || {
                if let Numbers::Pages(pages) = &self.numbers {
                    pages.prefetch(bits, index);
                }
                self.symbols.get(bits, self.number(bits, index))
            },
        )
    }

    pub fn get_many(&self, bits: Bits<'_>, indices: &[u64], out: &mut [Option<u32>]) {
        accelerated(
            #[inline(always)]
            move || {
                for (slot, (&index, out)) in indices.iter().zip(out).enumerate() {
                    let ahead = indices.get(slot + LEAD).map_or(0, |&ahead| ahead.min(self.len));
                    match &self.numbers {
                        Numbers::Array(array) => bits.prefetch(array.place(ahead)),
                        Numbers::Pages(pages) => pages.prefetch(bits, ahead),
                    }
                    *out = match index < self.len {
                        true => Some(self.symbols.get(bits, self.number(bits, index))),
                        false => None,
                    };
                }
            },
        );
    }

    /// Fills `out` with the numbers of the symbols from position `start`, all of which exist.
    pub fn decode(&self, bits: Bits<'_>, start: u64, out: &mut [u32]) {
        accelerated(
            #[inline(always)]
            move || match &self.numbers {
                Numbers::Array(array) => {
                    (start..).zip(out).for_each(|(index, number)| *number = array.get(bits, index));
                }
                Numbers::Pages(pages) => pages.decode(bits, start, out),
            },
        );
    }

    /// Gives `visit` the numbers of one stretch.
    fn with_numbers<T>(
        &self,
        bits: Bits<'_>,
        stretch: Range<u64>,
        visit: impl FnOnce(&[u32]) -> T,
    ) -> T {
        let numbers = &mut [0; STRETCH as usize][..(stretch.end - stretch.start) as usize];
        self.decode(bits, stretch.start, numbers);
        visit(numbers)
    }

    /// How often `number` occurs in one stretch.
    fn count(&self, bits: Bits<'_>, number: u32, stretch: Range<u64>) -> u64 {
        match &self.numbers {
            Numbers::Array(array) => array.count(bits, number, stretch),
            Numbers::Pages(_) => self.with_numbers(bits, stretch, |numbers| {
                numbers.iter().filter(|&&other| other == number).count() as u64
            }),
        }
    }

    fn find(&self, bits: Bits<'_>, symbol: u32) -> Option<u32> {
        self.symbols.find(bits, 0, 0..self.symbols.len, symbol).map(|number| number as u32)
    }

    pub fn rank(&self, bits: Bits<'_>, symbol: u32, end: u64) -> u64 {
        let Some(number) = self.find(bits, symbol) else { return 0 };
        stretches(0..end.min(self.len)).map(|stretch| self.count(bits, number, stretch)).sum()
    }

    pub fn select(&self, bits: Bits<'_>, symbol: u32, mut earlier: u64) -> Option<u64> {
        let number = self.find(bits, symbol)?;
        let stretch = stretches(0..self.len).find(|stretch| {
            let later = earlier.checked_sub(self.count(bits, number, stretch.clone()));
            earlier = later.unwrap_or(earlier);
            later.is_none()
        })?;
        self.with_numbers(bits, stretch.clone(), |numbers| {
            let mut found = stretch.zip(numbers).filter(|(_, other)| **other == number);
            found.nth(earlier as usize).map(|(index, _)| index)
        })
    }

    /// How often each symbol occurs, unless some number has no symbol.
    pub fn counts(&self, bits: Bits<'_>) -> Option<Vec<u64>> {
        let mut counts = alloc::vec![0; self.symbols.len as usize];
        let mut add = |&number: &u32| counts.get_mut(number as usize).map(|count| *count += 1);
        stretches(0..self.len).try_for_each(|stretch| {
            self.with_numbers(bits, stretch, |numbers| numbers.iter().try_for_each(&mut add))
        })?;
        Some(counts)
    }

    /// Checks the whole sequence, and returns where it ends.
    pub fn verify(&self, bits: Bits<'_>) -> Result<BitPos, FormatError> {
        if let Numbers::Pages(pages) = &self.numbers {
            pages.verify(bits)?;
        }
        require(
            self.counts(bits).is_some_and(|counts| !counts.contains(&0)),
            "the sequence does not use just the symbols that it lists",
        )?;
        self.symbols.verify(bits, self.numbers())
    }
}
