//! The options of a wide set, and the checks of its input.

use super::Universe;
use crate::field::{ItemRef, Key, view};
use crate::item_len::item_len;
use crate::{InputError, KeyType, Layout, MAX_ITEM_LEN, SetBuilder, WideSet};
use std::marker::PhantomData;

/// A universe as it was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Asked {
    Size(u128),
    Bits(u32),
    UpTo(u128),
}

/// The options of a new [`WideSet`]. The same keys and options always give the same bytes.
///
/// ```
/// use succinct_dict::{Layout, WideSet};
/// let builder = WideSet::<u128>::builder().universe(4u128.pow(63)).layout(Layout::Blocked);
/// assert_eq!(builder.build([1 << 100, 7, 1 << 100])?.len(), 2);
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct WideSetBuilder<K> {
    universe: Option<Asked>,
    pub(super) prefixes: SetBuilder,
    key: PhantomData<K>,
}

impl<K: Key> WideSet<K> {
    /// The default options, from which a set is built.
    pub fn builder() -> WideSetBuilder<K> {
        WideSetBuilder::default()
    }
}

impl<K: Key> Default for WideSetBuilder<K> {
    fn default() -> Self {
        Self { universe: None, prefixes: SetBuilder::default(), key: PhantomData }
    }
}

impl<K: Key> WideSetBuilder<K> {
    /// Integer keys are below `universe`. The default is the largest key + 1.
    ///
    /// The universe of byte strings is always all strings of their length.
    pub fn universe(self, universe: u128) -> Self {
        Self { universe: Some(Asked::Size(universe)), ..self }
    }

    /// The universe is 2^`bits`, which unlike [`universe`](Self::universe) may be 2^128.
    ///
    /// For `Vec<u8>` keys this sets their length, which is otherwise that of the first.
    pub fn key_bits(self, bits: u32) -> Self {
        Self { universe: Some(Asked::Bits(bits)), ..self }
    }

    /// The layout. The default is [`Layout::Blocked`].
    pub fn layout(self, layout: Layout) -> Self {
        Self { prefixes: self.prefixes.layout(layout), ..self }
    }

    /// See [`SetBuilder::seed`].
    pub fn seed(self, seed: u64) -> Self {
        Self { prefixes: self.prefixes.seed(seed), ..self }
    }

    /// See [`SetBuilder::cell_keys`].
    pub fn cell_keys(self, cell_keys: u32) -> Self {
        Self { prefixes: self.prefixes.cell_keys(cell_keys), ..self }
    }

    /// These options, with the default universe settled by the `largest` key.
    pub(crate) fn knowing(&self, largest: Option<&K>) -> Self {
        match (self.universe, largest.map(view)) {
            (None, Some(ItemRef::Number(last))) => {
                Self { universe: Some(Asked::UpTo(last)), ..self.clone() }
            }
            _ => self.clone(),
        }
    }

    /// These options, with `universe` in place of the default one.
    pub(super) fn or_universe(&self, universe: Universe) -> Self {
        let asked = match universe.size() {
            Some(size) if K::TYPE != KeyType::Bytes => Asked::Size(size),
            _ => Asked::Bits(universe.key_bits()),
        };
        Self { universe: self.universe.or(Some(asked)), ..self.clone() }
    }

    /// The check of each key of an input that begins with `first`.
    pub(crate) fn key_check(
        &self,
        first: Option<&K>,
    ) -> Result<impl Fn(u64, &K) -> Result<(), InputError> + use<K>, InputError> {
        let universe = self.universe_from(first)?;
        Ok(move |position, key: &K| {
            universe.map_or(Ok(()), |universe| universe.check(position, view(key)))
        })
    }

    /// The universe, unless it depends on the largest key.
    pub(super) fn universe_from(&self, first: Option<&K>) -> Result<Option<Universe>, InputError> {
        let (universe, text) = match self.universe {
            Some(Asked::Size(size)) => (Universe::of_size(size), size.to_string()),
            Some(Asked::Bits(bits)) => (Universe::of_bits(bits), format!("2^{bits}")),
            Some(Asked::UpTo(last)) => return Ok(Some(Universe::up_to(last))),
            None if K::TYPE != KeyType::Bytes => return Ok(None),
            None => return Ok(Some(Universe::of_bits(8 * item_len::<K>(first.map(view))? as u32))),
        };
        let (bits, len) = (universe.key_bits(), universe.key_bits() as usize / 8);
        let possible = match K::TYPE {
            KeyType::U64 => bits <= u64::BITS,
            KeyType::U128 => bits <= u128::BITS,
            KeyType::Bytes => {
                let fits = K::LEN.is_none_or(|expected| len == expected) && len <= MAX_ITEM_LEN;
                fits && universe == Universe::of_bits(8 * len as u32)
            }
        };
        let impossible = InputError::ImpossibleUniverse { key_type: K::TYPE, universe: text };
        possible.then_some(Some(universe)).ok_or(impossible)
    }
}

/// Collects `input`, which `check` may refuse by position, and sorts it.
pub(crate) fn collect_sorted<T, U: Ord + Send, E>(
    input: impl Iterator<Item = T>,
    mut check: impl FnMut(u64, T) -> Result<U, E>,
) -> Result<Vec<U>, E> {
    // Not `collect`: that would allocate whatever the iterator's `size_hint` claims.
    let mut all = Vec::new();
    for item in input {
        all.push(check(all.len() as u64, item)?);
    }
    set_core::parallel::sort(&mut all);
    Ok(all)
}
