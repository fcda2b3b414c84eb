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
use crate::file::DictionaryFile;
use crate::interface::Dictionary;
use crate::stored_key::StoredKey;
use crate::universe::Universe;

/// A way to make one set of several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// The keys of any.
    Union,
    /// The keys of all.
    Intersect,
    /// The keys of the first that no other has.
    Subtract,
    /// The keys of an odd number of them.
    Differ,
}

type Typed<K> = WideSet<K, FileBytes>;

/// A set that was given, or one that was made on the way.
type Operand<'a, K> = Box<dyn Borrow<Typed<K>> + 'a>;

/// The form for the keys of all `sets` together. A set without keys has shown no form.
///
/// Decimal keys go with signed ones only if `signs_may_differ`.
pub fn common_form(sets: &[&DictionaryFile], signs_may_differ: bool) -> Result<KeyForm, Error> {
    let mut with_keys = sets.iter().enumerate().filter(|(_, set)| !set.dictionary.is_empty());
    let Some((first_index, first)) = with_keys.next() else {
        return Ok(sets.first().map_or_else(KeyForm::default, |set| set.form));
    };
    with_keys.try_fold(first.form, |form, (index, set)| match (form, set.form) {
        (KeyForm::Decimal, signed @ KeyForm::Signed { .. })
        | (signed @ KeyForm::Signed { .. }, KeyForm::Decimal)
            if signs_may_differ =>
        {
            Ok(signed)
        }
        _ => form
            .common(set.form)
            .ok_or_else(|| Error::different_forms([first_index, index], [form, set.form])),
    })
}

impl Operation {
    /// The result for `sets`, in the least of their universes that is sure to hold it. The form
    /// of `encoder` must be their [`common_form`].
    ///
    /// # Panics
    /// If there are fewer than two, or one is no set.
    pub fn combine(self, sets: &[&DictionaryFile], encoder: Encoder<'_>) -> Result<Encoded, Error> {
        let (encoder, key_type) = self.plan(sets, encoder)?;
        match key_type {
            KeyType::U64 => self.combine_as::<u64>(sets, encoder),
            KeyType::U128 => self.combine_as::<u128>(sets, encoder),
            _ => self.combine_as::<Vec<u8>>(sets, encoder),
        }
    }

    /// Whether the result for two sets would have no keys. This stops at its first.
    pub fn is_empty(self, sets: [&DictionaryFile; 2], form: KeyForm) -> Result<bool, Error> {
        let (encoder, key_type) = self.plan(&sets, Encoder::new(Options::default(), form))?;
        match key_type {
            KeyType::U64 => self.is_empty_as::<u64>(sets, encoder),
            KeyType::U128 => self.is_empty_as::<u128>(sets, encoder),
            _ => self.is_empty_as::<Vec<u8>>(sets, encoder),
        }
    }

    /// `encoder` with a universe that holds the result, and the type of its keys.
    fn plan<'a>(
        self,
        sets: &[&DictionaryFile],
        encoder: Encoder<'a>,
    ) -> Result<(Encoder<'a>, KeyType), Error> {
        // A set without keys has shown no form, and so no universe that counts.
        let telling = || sets.iter().filter(|set| !set.dictionary.is_empty());
        let is_huge = |set: &&DictionaryFile| {
            set.form == KeyForm::Decimal && set.dictionary.has_number_from(1 << 127)
        };
        if matches!(encoder.form, KeyForm::Signed { .. }) && telling().any(is_huge) {
            return Err(Error::TooLargeForSigned);
        }
        let mut universes =
            telling().map(|set| set.dictionary.universe().shifted(set.form.shift_to(encoder.form)));
        let universe = match self {
            Self::Union | Self::Differ => universes.max(),
            Self::Intersect => universes.min(),
            Self::Subtract => universes.next(),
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
            Self::Intersect => a.intersection(b),
            Self::Subtract => a.difference(b),
            Self::Differ => a.symmetric_difference(b),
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
                Self::Union | Self::Differ => operands.push_back(result),
                Self::Intersect | Self::Subtract => operands.push_front(result),
            }
        }
        panic!("there must be at least two sets")
    }
}

impl Encoder<'_> {
    /// `set` with this universe, which must hold its keys, and these options.
    pub fn rebuild(self, set: &DictionaryFile) -> Result<Encoded, Error> {
        match typed::<Vec<u8>>(set) {
            Some(set) => self.set_of_combined(set.union(set)),
            None => convert(&*set.dictionary, 0, self),
        }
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
        &mut runs.take_while(|run| run.0 <= end).map(|(first, last)| (first, last.min(end))),
    )
}

fn reopen<'a, K: StoredKey>(encoded: Encoded) -> Result<Operand<'a, K>, Error> {
    Ok(Box::new(Typed::<K>::from_bytes_unverified(encoded.into_bytes()?)?))
}
