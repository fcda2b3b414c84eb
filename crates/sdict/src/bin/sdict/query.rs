//! `get` and `hash`.

use std::io::{self, BufWriter, Write};

use anyhow::{Context, Result};
use clap::CommandFactory;
use clap::error::ErrorKind;
use key_forms::Key;
use sdict::escape::printable;
use sdict::input::{Queries, Source};

use crate::args::{Cli, QueryArgs};
use crate::console;
use crate::dictionary::{DictionaryFile, Hash, Value};

/// Writes the line that answers one key.
type Answer = fn(&DictionaryFile, &Key, &mut dyn Write) -> Result<()>;

pub fn run(args: &QueryArgs, answer: Answer) -> Result<()> {
    if console::is_dash(&args.dictionary.file) && args.keys.is_empty() {
        let message = "standard input is the dictionary, so give the keys as arguments";
        Cli::command().error(ErrorKind::MissingRequiredArgument, message).exit();
    }
    let file = DictionaryFile::open(&args.dictionary.file, args.dictionary.checksum())?;
    let mut out = BufWriter::new(io::stdout().lock());
    if args.keys.is_empty() {
        let reading = "standard input";
        let source = Source::new(io::stdin().lock()).context(reading)?;
        let mut queries = Queries::open(source, file.form, &args.text).context(reading)?;
        // Whoever sends the keys may wait for each answer.
        while let Some(key) = queries.next_key(|| Ok(out.flush()?)).context(reading)? {
            answer(&file, &key, &mut out)?;
        }
        console::report_notes(&queries.into_notes());
    }
    for text in &args.keys {
        answer(&file, &Queries::parse_argument(text, file.form, &args.text)?, &mut out)?;
    }
    Ok(out.flush()?)
}

pub fn get(file: &DictionaryFile, key: &Key, out: &mut dyn Write) -> Result<()> {
    let shown = file.form.display(key);
    match file.dictionary.get(key) {
        None => writeln!(out, "{shown}\tno"),
        Some(Value::None) => writeln!(out, "{shown}\tyes"),
        Some(value) => writeln!(out, "{shown}\tyes\t{}", printable(&value.text())),
    }?;
    Ok(())
}

pub fn hash(file: &DictionaryFile, key: &Key, out: &mut dyn Write) -> Result<()> {
    let shown = file.form.display(key);
    match file.dictionary.hash(key)? {
        Hash::Key(number) => writeln!(out, "{shown}\tyes\t{number}"),
        Hash::NonKey(number) => writeln!(out, "{shown}\tno\t{number}"),
        Hash::UnnumberedNonKey => writeln!(out, "{shown}\tno\t-"),
        Hash::Outside => writeln!(out, "{shown}\tno\toutside"),
    }?;
    Ok(())
}
