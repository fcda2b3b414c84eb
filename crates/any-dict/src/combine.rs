//! Union, intersection and the differences of sets of any type.
//!
//! The library combines two sets of one type of key, where they are mapped. A set whose keys have
//! another type, or another offset, is first converted in memory.

use std::any::Any;
use std::borrow::Borrow;
use std::collections::VecDeque;

use key_forms::KeyForm;
use succinct_dict::{KeyType, Layout, Stored, WideCombined, WideSet};

use crate::bytes::FileBytes;
use crate::encode::{Encoded, Encoder, Options};
use crate::error::Error;
use crate::facts::Kind;
use crate::file::DictionaryFile;
use crate::interface::Dictionary;
use crate::stored_key::StoredKey;
use crate::universe::Universe;

/// A way to make one set of several.
///
/// The sets may differ in layout, universe and width, but their keys must have a
/// [common form](KeyForm::common). A set without keys goes with any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// The keys of any.
    Union,
    /// The keys of all.
    Intersection,
    /// The keys of the first that no other has.
    Difference,
    /// The keys of an odd number of them.
    SymmetricDifference,
}

type Typed<K> = WideSet<K, FileBytes>;

/// A set that was given, or one that was made on the way.
type Operand<'a, K> = Box<dyn Borrow<Typed<K>> + 'a>;

/// The form for the keys of all `sets` together. A set without keys has shown no form.
fn common_form(sets: &[&DictionaryFile]) -> Result<KeyForm, Error> {
    let kinds = sets.iter().map(|set| set.dictionary.kind());
    if let Some((index, kind)) = kinds.enumerate().find(|&(_, kind)| kind != Kind::Set) {
        return Err(Error::NotASet(index, kind));
    }
    let mut with_keys = sets.iter().enumerate().filter(|(_, set)| !set.dictionary.is_empty());
    let Some((first_index, first)) = with_keys.next() else { return Ok(sets[0].form) };
    with_keys.try_fold(first.form, |form, (index, set)| {
        form.common(set.form)
            .ok_or_else(|| Error::different_forms([first_index, index], [form, set.form]))
    })
}

/// Whether `set` has a key that cannot stand beside negative ones.
fn has_huge_key(set: &DictionaryFile) -> bool {
    set.form == KeyForm::Decimal && set.dictionary.has_number_from(1 << 127)
}

/// How many keys two sets share, of which one is signed and the other has a huge key.
fn shared_integers([a, b]: [&DictionaryFile; 2]) -> u64 {
    let (huge, signed) = if has_huge_key(a) { (a, b) } else { (b, a) };
    let keys = huge
        .dictionary
        .entries()
        .map_while(|(key, _)| signed.form.key_of(huge.form.integer(&key)?));
    keys.filter(|key| signed.dictionary.get(key).is_some()).count() as u64
}

impl Operation {
    /// The result for `sets`, whose keys must be below `universe`. The default is the least of
    /// their universes that is sure to hold it.
    ///
    /// # Errors
    /// If one is no set, their keys cannot be in one set, or the result is outside `universe`.
    ///
    /// # Panics
    /// If there are fewer than two.
    pub fn combine(
        self,
        sets: &[&DictionaryFile],
        universe: Option<Universe>,
        options: Options,
    ) -> Result<Encoded, Error> {
        assert!(sets.len() >= 2, "there must be at least two sets");
        if let Some(universe) = universe {
            let result = self.combine(sets, None, options.layout(Layout::Blocked))?;
            return rebuild(&result.open()?, universe, options);
        }
        let (encoder, key_type) = self.plan(sets, options)?;
        match key_type {
            KeyType::U64 => self.combine_as::<u64>(sets, encoder),
            KeyType::U128 => self.combine_as::<u128>(sets, encoder),
            _ => self.combine_as::<Vec<u8>>(sets, encoder),
        }
    }

    /// Whether the result for two sets would have no keys, which tells whether they are disjoint,
    /// nested or equal. This stops at the first key. Keys without a common form are all different.
    ///
    /// # Errors
    /// If one is no set, or has too many keys to be widened to those of the other.
    pub fn is_empty(self, sets: [&DictionaryFile; 2]) -> Result<bool, Error> {
        let shared = match self.plan(&sets, Options::default()) {
            Ok((encoder, KeyType::U64)) => return self.is_empty_as::<u64>(sets, encoder),
            Ok((encoder, KeyType::U128)) => return self.is_empty_as::<u128>(sets, encoder),
            Ok((encoder, _)) => return self.is_empty_as::<Vec<u8>>(sets, encoder),
            Err(Error::DifferentForms { .. }) => 0,
            Err(Error::TooLargeForSigned) => shared_integers(sets),
            Err(error) => return Err(error),
        };
        Ok(match self {
            Self::Intersection => shared == 0,
            Self::Difference => shared == sets[0].dictionary.len(),
            // One has a key that the other cannot have.
            Self::Union | Self::SymmetricDifference => false,
        })
    }

    /// An encoder whose form and universe hold the result, and the type of its keys.
    fn plan(
        self,
        sets: &[&DictionaryFile],
        options: Options,
    ) -> Result<(Encoder<'static>, KeyType), Error> {
        let encoder = Encoder::new(options, common_form(sets)?);
        // A set without keys has shown no form, and so no universe that counts.
        let telling = || sets.iter().filter(|set| !set.dictionary.is_empty());
        if matches!(encoder.form, KeyForm::Signed { .. }) && telling().any(|set| has_huge_key(set))
        {
            return Err(Error::TooLargeForSigned);
        }
        let mut universes =
            telling().map(|set| set.dictionary.universe().shifted(set.form.shift_to(encoder.form)));
        let universe = match self {
            Self::Union | Self::SymmetricDifference => universes.max(),
            Self::Intersection => universes.min(),
            Self::Difference => universes.next(),
        };
        let universe = universe.or(Some(sets[0].dictionary.universe()));
        let are_bytes = universe > Some(Universe::Bits(u128::BITS))
            || (telling().next().is_some() && telling().all(|set| typed::<Vec<u8>>(set).is_some()));
        let encoder = Encoder { universe, ..encoder };
        Ok((encoder, if are_bytes { KeyType::Bytes } else { encoder.number_type() }))
    }

    fn apply<'a, K: StoredKey>(
        self,
        a: &'a Operand<'_, K>,
        b: &'a Operand<'_, K>,
    ) -> WideCombined<'a, K> {
        let [a, b]: [&Typed<K>; 2] = [(**a).borrow(), (**b).borrow()];
        match self {
            Self::Union => a.union(b),
            Self::Intersection => a.intersection(b),
            Self::Difference => a.difference(b),
            Self::SymmetricDifference => a.symmetric_difference(b),
        }
    }

    fn is_empty_as<K: StoredKey>(
        self,
        [a, b]: [&DictionaryFile; 2],
        encoder: Encoder<'_>,
    ) -> Result<bool, Error> {
        Ok(self.apply::<K>(&operand(a, encoder)?, &operand(b, encoder)?).next().is_none())
    }

    fn combine_as<K: StoredKey>(
        self,
        sets: &[&DictionaryFile],
        encoder: Encoder<'_>,
    ) -> Result<Encoded, Error> {
        // What is only a step on the way takes the fastest layout.
        let step = Encoder { options: encoder.options.layout(Layout::Blocked), ..encoder };
        let operands = sets.iter().enumerate().map(|(index, set)| {
            operand::<K>(set, step).map_err(|cause| Error::InSet(index, Box::new(cause)))
        });
        let mut operands = operands.collect::<Result<VecDeque<_>, _>>()?;
        while let (Some(a), Some(b)) = (operands.pop_front(), operands.pop_front()) {
            let keys = self.apply(&a, &b);
            if operands.is_empty() {
                return encoder.set_of_combined(keys);
            }
            let result = reopen(Encoder { universe: None, ..step }.set_of_combined(keys)?)?;
            // A union grows, so it is made in pairs. The others shrink with each step.
            match self {
                Self::Union | Self::SymmetricDifference => operands.push_back(result),
                Self::Intersection | Self::Difference => operands.push_front(result),
            }
        }
        unreachable!("the last two operands give the result")
    }
}

/// `set` in another universe and with other options.
fn rebuild(set: &DictionaryFile, universe: Universe, options: Options) -> Result<Encoded, Error> {
    let (form, universe) = (set.form, universe.stored(set.form));
    let last_rank = set.dictionary.len().saturating_sub(1);
    let last = set.dictionary.keys().and_then(|keys| keys.select_many(&[last_rank])?.pop());
    if let Some(key) = last.filter(|key| !universe.holds(key)) {
        return Err(Error::ResultOutsideUniverse { key, form });
    }
    let encoder = Encoder { universe: Some(universe), ..Encoder::new(options, form) };
    match typed::<Vec<u8>>(set) {
        Some(set) => encoder.set_of_combined(set.union(set)),
        None => convert(&*set.dictionary, 0, encoder),
    }
}

fn typed<K: StoredKey>(set: &DictionaryFile) -> Option<&Typed<K>> {
    (&*set.dictionary as &dyn Any).downcast_ref()
}

/// `set` with keys of type `K` and in the form of `encoder`. If it must be converted, it loses the
/// keys that are outside the universe, and so cannot be in the result.
fn operand<'a, K: StoredKey>(
    set: &'a DictionaryFile,
    encoder: Encoder<'_>,
) -> Result<Operand<'a, K>, Error> {
    match (set.form.shift_to(encoder.form), typed::<K>(set)) {
        _ if set.dictionary.is_empty() => reopen(encoder.set::<K, Error>(|_| Ok(()))?),
        (0, Some(set)) => Ok(Box::new(set)),
        (shift, _) => reopen(convert(&*set.dictionary, shift, encoder)?),
    }
}

fn convert(set: &dyn Dictionary, shift: u128, encoder: Encoder<'_>) -> Result<Encoded, Error> {
    if set.item_bits() <= u64::BITS {
        encoder.check_expansion(set.len().into())?;
    }
    let end =
        encoder.universe.and_then(Universe::size).map_or(u128::MAX, |size| size.saturating_sub(1));
    let runs =
        set.numbers().map(|(first, last)| (first.wrapping_add(shift), last.wrapping_add(shift)));
    encoder.set_of_runs(
        runs.take_while(|run| run.0 <= end).map(|(first, last)| (first, last.min(end))),
    )
}

fn reopen<'a, K: StoredKey>(encoded: Encoded) -> Result<Operand<'a, K>, Error> {
    Ok(Box::new(Typed::<K>::from_bytes_unverified(encoded.into_bytes()?)?))
}
