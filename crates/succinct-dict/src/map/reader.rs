//! The values that an iterator passes.

use super::values::Values;
use crate::field::{ItemRef, Viewed};
use crate::{SequenceIter, Value, ValueType};
use spillover::Bits;
use std::marker::PhantomData;

/// The values of an array that are decoded together: as many as the first batch of keys.
const BATCH: u64 = 64;

/// Reads values by the numbers of their keys. It decodes many at a time, if it can.
#[derive(Clone)]
pub(super) struct ValueReader<'a, V> {
    values: &'a Values,
    bits: Bits<'a>,
    consecutive: bool,
    /// The front and the back.
    ends: [End<'a>; 2],
    value: PhantomData<V>,
}

/// The values that come next at one end, once that has been read.
#[derive(Clone, Default)]
struct End<'a> {
    /// Those of a sequence.
    symbols: Option<Box<SequenceIter<'a>>>,
    /// Those of an array, the next one last.
    digits: Vec<u64>,
}

impl<'a, V: Value> ValueReader<'a, V> {
    /// `consecutive` says that the numbers at the front will go up by one, and those at the back down.
    pub fn new(values: &'a Values, bits: Bits<'a>, consecutive: bool) -> Self {
        Self { values, bits, consecutive, ends: Default::default(), value: PhantomData }
    }

    /// The value of key `number`, which is the next at the back if `BACK`, and else at the front.
    #[inline(always)]
    pub fn read<const BACK: bool>(&mut self, number: u64) -> Option<V::Ref<'a>> {
        if !self.consecutive || V::TYPE == ValueType::Bytes {
            return self.values.get::<V>(self.bits, number);
        }
        let end = &mut self.ends[usize::from(BACK)];
        if end.digits.is_empty() && end.symbols.is_none() {
            end.refill(self.values, self.bits, number, BACK);
        }
        match &mut end.symbols {
            Some(symbols) if BACK => self.values.of_symbol::<V>(symbols.next_back()?),
            Some(symbols) => self.values.of_symbol::<V>(symbols.next()?),
            None => Viewed::from_view(ItemRef::Number(end.digits.pop()?.into())),
        }
    }
}

impl<'a> End<'a> {
    #[inline(never)]
    fn refill(&mut self, values: &Values, bits: Bits<'a>, number: u64, back: bool) {
        let (all, batch) = match back {
            true => (0..=number, number.saturating_sub(BATCH - 1)..number + 1),
            false => (number..=u64::MAX, number..number.saturating_add(BATCH)),
        };
        match values.digits(bits, batch) {
            Some(digits) => self.digits.extend(digits),
            None => self.symbols = values.symbols(bits, all).map(Box::new),
        }
        if !back {
            self.digits.reverse();
        }
    }
}
