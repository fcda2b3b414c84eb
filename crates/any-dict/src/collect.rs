//! Building from a column of keys in any order.

use key_forms::Key;
use rayon::slice::ParallelSliceMut;
use succinct_dict::{KeyType, ValueCoding};

use crate::column::Column;
use crate::encode::{Encoded, Encoder, Options};
use crate::error::Error;
use crate::file::DictionaryFile;
use crate::interrupt::Interrupt;
use crate::stored_key::StoredKey;
use crate::universe::Universe;

/// The values of a map, and the labels that they stand for.
type Values<'a> = (&'a [u64], Option<Vec<String>>);

impl Column<'_> {
    /// The set of these keys, all below `universe`. Keys that ascend are not copied.
    ///
    /// The default universe is the largest key + 1, or all k-mers, fingerprints or digests of the
    /// keys' length. The file is the one that `sdict build` writes.
    ///
    /// # Errors
    /// If an item is no key of the form or is outside the universe, or if the library refuses.
    pub fn to_set(
        self,
        universe: Option<Universe>,
        options: Options,
        interrupt: &Interrupt,
    ) -> Result<DictionaryFile, Error> {
        Build::survey(self, universe, options, interrupt)?.run(None)
    }

    /// The map from these keys to `values`, which stand for `labels` if there are any.
    ///
    /// # Errors
    /// As [`to_set`](Self::to_set), or if a key has two values.
    ///
    /// # Panics
    /// If there are not as many values as keys.
    pub fn to_map(
        self,
        values: &[u64],
        labels: Option<Vec<String>>,
        universe: Option<Universe>,
        options: Options,
        interrupt: &Interrupt,
    ) -> Result<DictionaryFile, Error> {
        assert_eq!(self.items.len(), values.len(), "each key has one value");
        Build::survey(self, universe, options, interrupt)?.run(Some((values, labels)))
    }
}

struct Build<'a> {
    keys: Column<'a>,
    ascends: bool,
    key_type: KeyType,
    encoder: Encoder<'a>,
    interrupt: &'a Interrupt,
}

impl<'a> Build<'a> {
    fn survey(
        keys: Column<'a>,
        asked: Option<Universe>,
        options: Options,
        interrupt: &'a Interrupt,
    ) -> Result<Self, Error> {
        let (form, mut largest, mut ascends) = (keys.form, None::<Key>, true);
        let asked = asked.map(|universe| universe.stored(form));
        for position in 0..keys.items.len() {
            interrupt.check();
            let key = keys.key(position).map_err(|_| Error::NoKey(position))?;
            if largest.as_ref().is_some_and(|largest| key < *largest) {
                ascends = false;
            } else if asked.is_some_and(|universe| !universe.holds(&key)) {
                return Err(Error::OutsideUniverse(position));
            } else {
                largest = Some(key);
            }
        }
        let encoder = Encoder::fitting(options, form, asked, largest.as_ref());
        Ok(Self { keys, ascends, key_type: encoder.key_type(largest.as_ref()), encoder, interrupt })
    }

    fn run(&self, values: Option<Values<'_>>) -> Result<DictionaryFile, Error> {
        let encode = match self.key_type {
            KeyType::U64 => Self::encode::<u64>,
            KeyType::U128 => Self::encode::<u128>,
            _ => Self::encode::<Vec<u8>>,
        };
        encode(self, values)?.open()
    }

    fn encode<K: StoredKey>(&self, values: Option<Values<'_>>) -> Result<Encoded, Error> {
        let Some((values, labels)) = values else {
            return self
                .encoder
                .set::<K, _>(|stream| self.in_order(|_| (), |key, ()| Ok(stream.push(key)?)));
        };
        self.encoder.map::<K, _>(labels, ValueCoding::Auto, |stream| {
            let mut previous = None::<(K, usize)>;
            let push = |key: K, position: usize| match &previous {
                Some((same, first)) if *same == key => (values[*first] == values[position])
                    .then_some(())
                    .ok_or(Error::TwoValues(*first, position)),
                _ => {
                    previous = Some((key.clone(), position));
                    Ok(stream.push(key, values[position])?)
                }
            };
            self.in_order(|position| position, push)
        })
    }

    /// Shows `visit` the keys in ascending order, each with the `payload` of its position.
    fn in_order<K: StoredKey, P: Ord + Send>(
        &self,
        payload: impl Fn(usize) -> P,
        mut visit: impl FnMut(K, P) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut visit = |(key, payload)| {
            self.interrupt.check();
            visit(key, payload)
        };
        let mut rows = (0..self.keys.items.len()).map(|position| {
            let key = self.keys.key(position).ok().and_then(K::from_owned);
            key.map(|key| (key, payload(position))).ok_or(Error::NoKey(position))
        });
        if self.ascends {
            return rows.try_for_each(|row| visit(row?));
        }
        let mut sorted = Vec::new();
        sorted.try_reserve_exact(rows.len()).map_err(|_| Error::OutOfMemory)?;
        rows.try_for_each(|row| row.map(|row| sorted.push(row)))?;
        sorted.par_sort_unstable_by(|a, b| {
            self.interrupt.check();
            a.cmp(b)
        });
        sorted.into_iter().try_for_each(visit)
    }
}
