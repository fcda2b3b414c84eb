//! `get` and `hash`.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use any_dict::{AnyHashed, DictionaryFile, Value};
use anyhow::{Context, Result};
use key_forms::{FormName, Key};
use sdict::escape::printable;
use sdict::input::{Queries, Source};

use crate::args::{QueryArgs, usage_error};
use crate::{console, dictionary};

/// Writes the line that answers one key, which is shown as given.
type Answer = fn(&DictionaryFile, &Key, &dyn Display, &mut dyn Write) -> Result<()>;

pub fn run(args: &QueryArgs, answer: Answer) -> Result<()> {
    if console::is_dash(&args.dictionary.file) && args.keys.is_empty() {
        usage_error("standard input is the dictionary, so give the keys as arguments");
    }
    let file = dictionary::open(&args.dictionary.file, args.dictionary.open.checksum())?;
    let mut out = BufWriter::new(io::stdout().lock());
    let respond = |key: &Key, text: Option<&str>, out: &mut dyn Write| match text {
        Some(text) => answer(&file, key, &printable(text), out),
        None => answer(&file, key, &file.form.display(key), out),
    };
    if args.keys.is_empty() {
        let reading = "standard input";
        let source = Source::new(io::stdin().lock()).context(reading)?;
        let mut queries = Queries::open(source, file.form, &args.text).context(reading)?;
        // Whoever sends the keys may wait for each answer.
        while let Some(key) = queries.next_key(|| Ok(out.flush()?)).context(reading)? {
            respond(&key, queries.text(), &mut out)?;
        }
        queries.into_remarks().into_iter().for_each(console::report);
    }
    for text in &args.keys {
        let key = Queries::parse_argument(text, file.form, &args.text)?;
        respond(&key, (file.form.name() == FormName::Text).then_some(text), &mut out)?;
    }
    Ok(out.flush()?)
}

pub fn get(
    file: &DictionaryFile,
    key: &Key,
    shown: &dyn Display,
    out: &mut dyn Write,
) -> Result<()> {
    match file.dictionary.get(key) {
        None => writeln!(out, "{shown}\tno"),
        Some(Value::None) => writeln!(out, "{shown}\tyes"),
        Some(value) => writeln!(out, "{shown}\tyes\t{}", printable(&value.text())),
    }?;
    Ok(())
}

pub fn hash(
    file: &DictionaryFile,
    key: &Key,
    shown: &dyn Display,
    out: &mut dyn Write,
) -> Result<()> {
    let keys = file.dictionary.keys().context("a sequence has no hash; get reads its symbols")?;
    match keys.hash(key) {
        AnyHashed::Key(number) => writeln!(out, "{shown}\tyes\t{number}"),
        AnyHashed::NonKey(number) => writeln!(out, "{shown}\tno\t{number}"),
        AnyHashed::UnnumberedNonKey => writeln!(out, "{shown}\tno\t-"),
        _ => writeln!(out, "{shown}\tno\toutside"),
    }?;
    Ok(())
}
