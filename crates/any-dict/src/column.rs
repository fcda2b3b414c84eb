//! Keys in memory, as a program without text holds them.

use std::cmp::Ordering;

use key_forms::{Key, KeyForm};

use crate::error::Error;
use crate::stored_key::StoredKey;

/// The queries that are converted at a time: few enough to stay in the first-level cache.
const BATCH: usize = 1024;

/// One key or query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// An integer, to which the form's offset is still to be added.
    Integer(i128),
    /// A key as it is stored.
    Key(Key),
    /// A number that is less, or greater, than any key can be.
    Beyond(Ordering),
}

impl Item {
    /// The key that this is in `form`.
    ///
    /// # Errors
    /// If no key stands for it: whether it is less or greater than all keys.
    #[inline]
    pub fn key(&self, form: KeyForm) -> Result<Key, Ordering> {
        match self {
            Self::Integer(integer) => key_of(*integer, form.offset()),
            Self::Key(key) => Ok(key.clone()),
            Self::Beyond(side) => Err(*side),
        }
    }
}

/// Unlike [`KeyForm::key_of`] this keeps the order, as `rank` needs.
#[inline(always)]
fn key_of(integer: i128, offset: u128) -> Result<Key, Ordering> {
    offset.checked_add_signed(integer).map(Key::Number).ok_or(Ordering::Less)
}

/// The items of a [`Column`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Items<'a> {
    /// Integers without a sign.
    Unsigned(&'a [u64]),
    /// Integers with a sign.
    Signed(&'a [i64]),
    /// Anything else.
    Any(&'a [Item]),
}

/// Keys to build from, or queries, in any order.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    /// The form of the dictionary's keys.
    pub form: KeyForm,
    /// The keys or queries.
    pub items: Items<'a>,
}

impl Items<'_> {
    /// Their number.
    pub fn len(self) -> usize {
        match self {
            Self::Unsigned(integers) => integers.len(),
            Self::Signed(integers) => integers.len(),
            Self::Any(items) => items.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The form for keys that are all integers: signed if one is negative, or if `is_signed`.
    ///
    /// # Errors
    /// If the form is signed and a key is 2^127 or more.
    pub fn integer_form(self, is_signed: bool) -> Result<KeyForm, Error> {
        let integer = |item: &Item| if let Item::Integer(integer) = item { *integer } else { 0 };
        let least = match self {
            Self::Unsigned(_) => None,
            Self::Signed(integers) => integers.iter().copied().min().map(i128::from),
            Self::Any(items) => items.iter().map(integer).min(),
        };
        let is_huge = |item| matches!(item, &Item::Key(_));
        match (KeyForm::for_integers(least.unwrap_or(0).min(-i128::from(is_signed))), self) {
            (KeyForm::Signed { .. }, Self::Any(items)) if items.iter().any(is_huge) => {
                Err(Error::TooLargeForSigned)
            }
            (form, _) => Ok(form),
        }
    }
}

impl Column<'_> {
    /// As [`Item::key`], for the item at `position`.
    #[inline(always)]
    pub(crate) fn key(&self, position: usize) -> Result<Key, Ordering> {
        match self.items {
            Items::Unsigned(integers) => key_of(integers[position].into(), self.form.offset()),
            Items::Signed(integers) => key_of(integers[position].into(), self.form.offset()),
            Items::Any(items) => items[position].key(self.form),
        }
    }

    /// [`answers`](Self::answers) for `u64` keys. Queries that are such keys already are not copied.
    pub(crate) fn narrow_answers<T: Clone>(
        &self,
        beyond: impl Fn(Ordering) -> T,
        mut answer: impl FnMut(&[u64], &mut [T]),
    ) -> Vec<T> {
        let (Items::Unsigned(keys), 0) = (self.items, self.form.offset()) else {
            return self.answers(u64::BITS, beyond, answer);
        };
        let mut answers = vec![beyond(Ordering::Greater); keys.len()];
        answer(keys, &mut answers);
        answers
    }

    /// The answer to each query: from `answer`, which takes them in batches, or from `beyond` for
    /// one that lies on that side of all keys of type `K`.
    pub(crate) fn answers<K: StoredKey, T: Clone>(
        &self,
        key_bits: u32,
        beyond: impl Fn(Ordering) -> T,
        mut answer: impl FnMut(&[K], &mut [T]),
    ) -> Vec<T> {
        let mut answers = vec![beyond(Ordering::Greater); self.items.len()];
        let (mut keys, mut misfits) = (vec![K::default(); BATCH.min(answers.len())], Vec::new());
        for (start, answers) in (0..).step_by(BATCH).zip(answers.chunks_mut(BATCH)) {
            let keys = &mut keys[..answers.len()];
            for (index, slot) in keys.iter_mut().enumerate() {
                let stored = |key| K::from_key(&key, key_bits).ok_or(Ordering::Greater);
                match self.key(start + index).and_then(stored) {
                    Ok(key) => *slot = key,
                    Err(side) => misfits.push((index, side)),
                }
            }
            answer(keys, answers);
            misfits.drain(..).for_each(|(index, side)| answers[index] = beyond(side));
        }
        answers
    }
}
