//! What a builder keeps beside each key, a suffix or a value, until the keys have their numbers.

use spillover::{BitPos, BitVec, bit_width};

/// Packed records of one width.
#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    bits: BitVec,
    width: u32,
    len: u64,
}

impl Column {
    pub fn new(width: u32) -> Self {
        Self { width, ..Self::default() }
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    /// Appends the record whose 64-bit words, from the lowest, are `word(0)`, `word(1)` and so on.
    #[inline]
    pub fn push_words(&mut self, word: impl Fn(u32) -> u64) {
        for index in 0..self.width.div_ceil(64) {
            self.bits.push(word(index), (self.width - 64 * index).min(64));
        }
        self.len += 1;
    }

    /// Appends a number, first widening all records if it needs that.
    #[inline]
    pub fn push_number(&mut self, number: u64) {
        if bit_width(number) > self.width {
            self.widen(bit_width(number));
        }
        self.push_words(|_| number);
    }

    #[cold]
    fn widen(&mut self, width: u32) {
        let mut wider = Self::new(width);
        self.numbers().for_each(|number| wider.push_words(|_| number));
        *self = wider;
    }

    /// The records, which have at most 64 bits.
    pub fn numbers(&self) -> impl Iterator<Item = u64> + Clone {
        (0..self.len).map(|index| self.bits.as_bits().read(self.position(index), self.width))
    }

    /// Moves each record to the index that `targets`, a permutation, gives for it.
    pub fn permute(&mut self, targets: impl Iterator<Item = u64>) {
        let mut moved = BitVec::new();
        moved.push_zeros(self.bits.len());
        for (index, target) in (0..self.len).zip(targets) {
            let (from, to) = (self.position(index), self.position(target));
            moved.fill_from(to, self.bits.as_bits(), from, self.width.into());
        }
        self.bits = moved;
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bits.into_bytes()
    }

    fn position(&self, index: u64) -> BitPos {
        BitPos(index * u64::from(self.width))
    }
}
