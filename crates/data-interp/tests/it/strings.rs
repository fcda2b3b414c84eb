//! Random strings that fill an interpretation.

use data_interp::Interpretation;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use spillover::{BitPos, Bits, DoubleEnded, DoubleLength, DoubleView};

pub fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

pub struct Sample {
    pub length: DoubleLength,
    pub head: u64,
    pub bytes: Vec<u8>,
    pub tail: u64,
}

impl Sample {
    /// A string within 2^-28 bits of the capacity.
    pub fn filling(subsets: &Interpretation, rng: &mut Xoshiro256PlusPlus) -> Self {
        let capacity = subsets.capacity();
        let length = if capacity.bits == 0 {
            capacity.into()
        } else {
            let excess = capacity.spill_range.ilog2() - 29;
            let (head_range, bits) =
                (capacity.spill_range >> excess, capacity.bits + u64::from(excess));
            DoubleLength { head_range, bits: bits - 29, tail_range: 1 << 29 }
        };
        Self::random(length, rng)
    }

    /// The bytes go on past the string's end, with garbage.
    pub fn random(length: DoubleLength, rng: &mut Xoshiro256PlusPlus) -> Self {
        Self {
            length,
            head: rng.random_range(0..length.head_range),
            bytes: (0..length.bits / 8 + 9).map(|_| rng.random()).collect(),
            tail: rng.random_range(0..length.tail_range),
        }
    }

    pub fn view(&self) -> DoubleView<'_> {
        let Self { length, head, tail, .. } = *self;
        DoubleView { length, head, bits: Bits::new(&self.bytes), start: BitPos(0), tail }
    }

    pub fn assert_equals(&self, other: &impl DoubleEnded) {
        assert_eq!((other.head(), other.tail()), (self.head, self.tail));
        for at in (0..self.length.bits).step_by(37) {
            assert_eq!(other.read(at, 64), self.view().read(at, 64), "at bit {at}");
        }
    }
}
