//! The values that an iterator passes.

use super::values::Values;
use crate::{SequenceIter, Value, ValueCoding};
use spillover::Bits;
use std::marker::PhantomData;

/// Reads values by the numbers of their keys. From a sequence it decodes many at a time, if it can.
#[derive(Clone)]
pub(super) struct ValueReader<'a, V> {
    values: &'a Values,
    bits: Bits<'a>,
    in_batches: bool,
    /// The symbols that come next at the front and at the back, once that end has been read.
    symbols: [Option<Box<SequenceIter<'a>>>; 2],
    value: PhantomData<V>,
}

impl<'a, V: Value> ValueReader<'a, V> {
    /// `consecutive` says that the numbers at the front will go up by one, and those at the back down.
    pub fn new(values: &'a Values, bits: Bits<'a>, consecutive: bool) -> Self {
        let in_batches = consecutive && values.coding() != ValueCoding::Array;
        Self { values, bits, in_batches, symbols: [None, None], value: PhantomData }
    }

    /// The value of key `number`, which is the next at the back if `BACK`, and else at the front.
    #[inline(always)]
    pub fn read<const BACK: bool>(&mut self, number: u64) -> Option<V::Ref<'a>> {
        let symbols = &mut self.symbols[usize::from(BACK)];
        if self.in_batches && symbols.is_none() {
            let numbers = if BACK { 0..=number } else { number..=u64::MAX };
            *symbols = self.values.symbols(self.bits, numbers).map(Box::new);
        }
        match symbols {
            Some(symbols) if BACK => self.values.of_symbol::<V>(symbols.next_back()?),
            Some(symbols) => self.values.of_symbol::<V>(symbols.next()?),
            None => self.values.get::<V>(self.bits, number),
        }
    }
}
