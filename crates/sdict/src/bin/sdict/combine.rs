//! `union`, `intersect` and `subtract`.
//!
//! The library combines two sets of one type of key, where they are mapped. A set whose keys have
//! another type, or another offset, is first converted in memory.

use std::any::Any;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use key_forms::KeyForm;
use succinct_dict::{KeyType, Stored, WideCombined, WideSet};

use crate::args::{CombineArgs, LayoutName, WriteArgs};
use crate::dictionary::{Dictionary, DictionaryFile, FileBytes, Kind, StoredKey};
use crate::encode::{Encoded, Encoder};
use crate::output::Output;
use crate::report::Report;
use crate::universe::Universe;
use crate::{console, threads};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Union,
    Intersect,
    Subtract,
}

type Operand<K> = WideSet<K, FileBytes>;

impl Operation {
    fn apply<'a, K: StoredKey>(self, a: &'a Operand<K>, b: &'a Operand<K>) -> WideCombined<'a, K> {
        match self {
            Self::Union => a.union(b),
            Self::Intersect => a.intersection(b),
            Self::Subtract => a.difference(b),
        }
    }

    /// The least of these `universes` that is sure to hold the result.
    fn universe(self, mut universes: impl Iterator<Item = Universe>) -> Option<Universe> {
        match self {
            Self::Union => universes.max(),
            Self::Intersect => universes.min(),
            Self::Subtract => universes.next(),
        }
    }
}

pub fn run(args: &CombineArgs, operation: Operation) -> Result<()> {
    let paths: Vec<&Path> = args.sets.iter().map(PathBuf::as_path).collect();
    let output = Output::open(&args.write.output, &paths, true)?;
    let threads = threads::start(args.write.threads)?;
    let report = Report::new(&output, args.write.quiet, false);
    report.say(threads)?;
    let open = |path: &&Path| {
        let file = DictionaryFile::open(path, args.open.checksum())?;
        let (name, kind) = (console::name(path), file.dictionary.kind());
        ensure!(kind == Kind::Set, "{name} is a {}, and only sets can be combined", kind.name());
        Ok((name, file))
    };
    let files = paths.iter().map(open).collect::<Result<Vec<_>>>()?;
    let form = common_form(&files)?;

    // A set without keys has shown no form, and so no universe that counts.
    let has_keys = |file: &&DictionaryFile| file.dictionary.len() > 0;
    let telling = || files.iter().map(|(_, file)| file).filter(has_keys);
    let universes =
        telling().map(|file| file.dictionary.universe().shifted(file.form.shift_to(form)));
    let universe = operation.universe(universes).or(Some(files[0].1.dictionary.universe()));
    let are_bytes = universe > Some(Universe::Bits(u128::BITS))
        || (telling().next().is_some() && telling().all(holds::<Vec<u8>>));

    report.progress.stage("combining");
    let encoder = Encoder { args: &args.write, form, universe, progress: &report.progress };
    let encoded = match encoder.number_type() {
        _ if are_bytes => combine::<Vec<u8>>(operation, files, encoder),
        KeyType::U64 => combine::<u64>(operation, files, encoder),
        _ => combine::<u128>(operation, files, encoder),
    }?;
    report.finish(encoded, &output)
}

fn common_form(files: &[(String, DictionaryFile)]) -> Result<KeyForm> {
    let mut with_keys = files.iter().filter(|(_, file)| file.dictionary.len() > 0);
    let (first_name, first) = with_keys.next().unwrap_or(&files[0]);
    with_keys.try_fold(first.form, |form, (name, file)| {
        let Some(common) = form.common(file.form) else {
            bail!(
                "the keys are of different forms: {} in {first_name}, and {} in {name}; \
                 build the sets with one --key-format",
                describe(form),
                describe(file.form)
            );
        };
        Ok(common)
    })
}

fn describe(form: KeyForm) -> String {
    match form {
        KeyForm::Hex(hex) if hex.fixed => format!("hex of {} digits", hex.digits),
        KeyForm::Dna { bases, .. } => format!("dna of {bases} bases"),
        KeyForm::Text { bits } => format!("text in {bits}-bit fingerprints"),
        _ => form.name().to_string(),
    }
}

fn holds<K: StoredKey>(file: &DictionaryFile) -> bool {
    (&*file.dictionary as &dyn Any).is::<Operand<K>>()
}

/// The universe of `encoder` holds the result, and has keys of type `K`.
fn combine<K: StoredKey>(
    operation: Operation,
    files: Vec<(String, DictionaryFile)>,
    encoder: Encoder<'_>,
) -> Result<Encoded> {
    // What is only a step on the way takes the fastest layout.
    let quick = WriteArgs { layout: LayoutName::Blocked, ..encoder.args.clone() };
    let step = Encoder { args: &quick, ..encoder };
    let operands = files.into_iter().map(|(name, file)| operand::<K>(file, step).context(name));
    let mut operands = operands.collect::<Result<VecDeque<_>>>()?;
    while let (Some(a), Some(b)) = (operands.pop_front(), operands.pop_front()) {
        let keys = operation.apply(&a, &b);
        if operands.is_empty() && encoder.args.universe.is_none() {
            return encoder.set_of_combined(keys);
        }
        let result = reopen(Encoder { universe: None, ..step }.set_of_combined(keys)?)?;
        if let Some(asked) = encoder.args.universe.filter(|_| operands.is_empty()) {
            return in_universe(asked, &result, encoder);
        }
        // A union grows, so it is made in pairs. The others shrink with each step.
        match operation {
            Operation::Union => operands.push_back(result),
            _ => operands.push_front(result),
        }
    }
    unreachable!("there are at least two sets")
}

/// The set of `file` with keys of type `K` and in the form of `encoder`. If it must be converted, it
/// loses the keys that are outside the universe, and so cannot be in the result.
fn operand<K: StoredKey>(file: DictionaryFile, encoder: Encoder<'_>) -> Result<Operand<K>> {
    let shift = file.form.shift_to(encoder.form);
    if file.dictionary.len() == 0 {
        return reopen(encoder.set::<K>(|_| Ok(()))?);
    }
    if shift == 0 && holds::<K>(&file) {
        return Ok(*(file.dictionary as Box<dyn Any>).downcast().expect("it has that type"));
    }
    reopen(convert(&*file.dictionary, shift, encoder)?)
}

fn convert(set: &dyn Dictionary, shift: u128, encoder: Encoder<'_>) -> Result<Encoded> {
    if set.item_bits() <= u64::BITS {
        encoder.check_expansion(set.len().into())?;
    }
    let end =
        encoder.universe.and_then(Universe::size).map_or(u128::MAX, |size| size.saturating_sub(1));
    let runs =
        set.numbers().map(|(first, last)| (first.wrapping_add(shift), last.wrapping_add(shift)));
    encoder.set_of_runs(
        runs.take_while(|run| run.0 <= end).map(|(first, last)| Ok((first, last.min(end)))),
    )
}

/// `result` in the universe that the user gave, which may have another type of key.
fn in_universe<K: StoredKey>(
    asked: Universe,
    result: &Operand<K>,
    encoder: Encoder<'_>,
) -> Result<Encoded> {
    let last = result.iter().next_back().map(StoredKey::into_key);
    last.map_or(Ok(()), |last| asked.check(&last, encoder.form))?;
    let encoder = Encoder { universe: Some(asked.stored(encoder.form)), ..encoder };
    match K::TYPE {
        KeyType::Bytes => encoder.set_of_combined(result.union(result)),
        _ => convert(result, 0, encoder),
    }
}

fn reopen<K: StoredKey>(encoded: Encoded) -> Result<Operand<K>> {
    let mut bytes = Vec::with_capacity((encoded.facts.file_bits / 8) as usize);
    (encoded.write)(&mut bytes)?;
    Ok(WideSet::from_bytes_unverified(FileBytes::Read(bytes))?)
}
