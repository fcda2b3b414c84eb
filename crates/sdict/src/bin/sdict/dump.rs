//! `dump`.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};
use key_forms::Key;
use roaring::{RoaringBitmap, RoaringTreemap};
use sdict::escape::{csv_cell, guard_formula, printable};
use sdict::input::Format;

use crate::args::DumpArgs;
use crate::dictionary::{DictionaryFile, Kind, Value};
use crate::output;

pub fn run(args: &DumpArgs) -> Result<()> {
    let file = DictionaryFile::open(&args.dictionary.file, args.dictionary.checksum())?;
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    output::check(path, &args.dictionary.file, args.format != Format::Text)?;
    match (file.dictionary.kind(), args.format) {
        (Kind::Set, Format::Text) => output::write(path, |out| write_keys(&file, out)),
        (Kind::Map, Format::Text) => {
            let terminal = output::is_terminal(path);
            output::write(path, |out| write_csv(&file, args.guard_formulas, terminal, out))
        }
        (Kind::Map, _) => {
            bail!("a map can only be dumped as text: the other formats have no values")
        }
        (Kind::Sequence, Format::Text) => write_array::<1>(&file, path),
        (_, Format::U32) => write_array::<4>(&file, path),
        (_, Format::U64) => write_array::<8>(&file, path),
        (Kind::Sequence, _) => bail!("a sequence cannot be dumped as a Roaring bitmap"),
        (Kind::Set, Format::Roaring) => {
            let mut bitmap =
                RoaringBitmap::from_sorted_iter(numbers(&file, 32)?.map(|n| n as u32))?;
            bitmap.optimize();
            output::write(path, |out| bitmap.serialize_into(out))
        }
        (Kind::Set, Format::Roaring64) => {
            let mut bitmap = RoaringTreemap::from_sorted_iter(numbers(&file, 64)?)?;
            bitmap.optimize();
            output::write(path, |out| bitmap.serialize_into(out))
        }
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

fn write_array<const WIDTH: usize>(file: &DictionaryFile, path: &Path) -> Result<()> {
    let mut numbers = numbers(file, 8 * WIDTH as u32)?;
    output::write(path, |out| numbers.try_for_each(|n| out.write_all(&n.to_le_bytes()[..WIDTH])))
}

/// The keys of a set or the symbols of a sequence, if all fit in `bits` bits.
fn numbers(file: &DictionaryFile, bits: u32) -> Result<impl Iterator<Item = u64>> {
    let all = || {
        file.dictionary.entries().map(|entry| match entry {
            (_, Value::Number(symbol)) => symbol.into(),
            (Key::Number(key), _) => key,
            (Key::Digest(_), _) => u128::MAX,
        })
    };
    // Before anything is written.
    if file.dictionary.item_bits() > bits && all().any(|number| number >> bits != 0) {
        match file.dictionary.kind() {
            Kind::Sequence => bail!("the symbols do not fit in bytes; pass --format u32"),
            _ => bail!("the keys do not fit in {bits} bits; choose a wider --format, or text"),
        }
    }
    Ok(all().map(|number| number as u64))
}
