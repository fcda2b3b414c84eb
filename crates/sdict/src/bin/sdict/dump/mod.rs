//! `dump`.

mod roaring;

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use any_dict::{DictionaryFile, Kind};
use anyhow::{Result, bail, ensure};
use key_forms::KeyForm;
use sdict::escape::{csv_cell, guard_formula, printable};
use sdict::input::{Format, npy_header};
use sdict::remark::Remark;

use crate::args::DumpArgs;
use crate::output::Output;
use crate::{console, dictionary};

pub fn run(args: &DumpArgs) -> Result<()> {
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    let output = Output::open(path, &[&args.dictionary.file], args.format != Format::Text)?;
    let file = dictionary::open(&args.dictionary.file, args.dictionary.open.checksum())?;
    if let KeyForm::Text { bits } = file.form {
        let note =
            format!("the text of the keys is not kept; these are their {bits}-bit fingerprints");
        console::report(Remark::Note(note));
    }
    match (file.dictionary.kind(), args.format) {
        (Kind::Set, Format::Text) => output.write(|out| write_keys(&file, out)),
        (Kind::Map, Format::Text) => {
            output.write(|out| write_csv(&file, args.guard_formulas, output.is_terminal(), out))
        }
        (Kind::Map, _) => {
            bail!("a map can only be dumped as text: the other formats have no values")
        }
        (Kind::Sequence, Format::Text) => write_array(&file, 1, &output),
        (_, Format::U32) => write_array(&file, 4, &output),
        (_, Format::U64) => write_array(&file, 8, &output),
        (_, Format::Npy) => write_npy(&file, &output),
        (Kind::Sequence, _) => bail!("a sequence cannot be dumped as a Roaring bitmap"),
        (Kind::Set, Format::Roaring) => {
            check_fit(&file, 32, false)?;
            output.write(|out| roaring::write_narrow(runs(&file), out))
        }
        (Kind::Set, Format::Roaring64) => {
            check_fit(&file, 64, false)?;
            output.write(|out| roaring::write_wide(|| runs(&file), out))
        }
        (kind, _) => bail!("a {kind} cannot be dumped"),
    }
}

fn write_keys(file: &DictionaryFile, out: &mut dyn Write) -> io::Result<()> {
    file.dictionary.entries().try_for_each(|(key, _)| writeln!(out, "{}", file.form.display(&key)))
}

fn write_csv(
    file: &DictionaryFile,
    guard: bool,
    terminal: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "key,value")?;
    file.dictionary.entries().try_for_each(|(key, value)| {
        let text = value.text();
        let guarded = if guard { guard_formula(&text) } else { Cow::from(&*text) };
        let shown = if terminal { printable(&guarded) } else { Cow::from(&*guarded) };
        writeln!(out, "{},{}", file.form.display(&key), csv_cell(&shown))
    })
}

fn write_array(file: &DictionaryFile, bytes: usize, output: &Output) -> Result<()> {
    check_fit(file, 8 * bytes as u32, false)?;
    output.write(|out| write_integers(file, bytes, out))
}

fn write_npy(file: &DictionaryFile, output: &Output) -> Result<()> {
    let signed = matches!(file.form, KeyForm::Signed { .. });
    let bytes = match file.dictionary.kind() {
        Kind::Sequence => file.dictionary.facts().array_item_bytes as usize,
        _ => size_of::<u64>(),
    };
    check_fit(file, 8 * bytes as u32, signed)?;
    output.write(|out| {
        out.write_all(&npy_header(bytes, signed, file.dictionary.len()))?;
        write_integers(file, bytes, out)
    })
}

fn write_integers(file: &DictionaryFile, bytes: usize, out: &mut dyn Write) -> io::Result<()> {
    runs(file).try_for_each(|(first, last)| {
        let mut integers = (0..=last.wrapping_sub(first)).map(|step| first.wrapping_add(step));
        integers.try_for_each(|integer| out.write_all(&integer.to_le_bytes()[..bytes]))
    })
}

/// The runs of the keys or symbols, once they are known to fit, in two's complement if negative.
fn runs(file: &DictionaryFile) -> impl Iterator<Item = (u64, u64)> {
    let integer = |number: u128| number.wrapping_sub(file.form.offset()) as u64;
    file.dictionary.numbers().map(move |(first, last)| (integer(first), integer(last)))
}

/// Refuses keys or symbols that are no integers of `bits` bits, before anything is written.
fn check_fit(file: &DictionaryFile, bits: u32, signed: bool) -> Result<()> {
    let (dictionary, zero) = (&file.dictionary, file.form.offset());
    let (below_zero, from_zero) =
        if signed { (1 << (bits - 1), 1 << (bits - 1)) } else { (0, 1 << bits) };
    let least = dictionary.numbers().next().map_or(zero, |run| run.0);
    let fit_below = least >= zero.saturating_sub(below_zero);
    ensure!(
        fit_below || signed,
        "the format has no negative keys; pass --format npy, or --format text"
    );
    let fit = fit_below && !dictionary.has_number_from(zero + from_zero);
    match dictionary.kind() {
        Kind::Sequence => ensure!(fit, "the symbols do not fit in bytes; pass --format u32"),
        _ => ensure!(fit, "the keys do not fit in {bits} bits; choose a wider --format, or text"),
    }
    Ok(())
}
