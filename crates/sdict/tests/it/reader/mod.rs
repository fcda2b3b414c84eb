//! The reader alone: each test gives the bytes of a file, and what must come of them.

mod encodings;
mod headers;
mod key_forms;
mod limits;
mod tables;

use std::io::{Read, Write};

use clap::Parser;
use flate2::Compression;
use flate2::write::GzEncoder;
use sdict::input::{Source, Table, TableOptions};
use sdict::remark::Remark;

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    options: TableOptions,
}

/// The rows as `key`, `key+more` or `key=value` with `|` between them, and the remarks.
fn read(input: impl Read, flags: &str) -> Result<(String, String), String> {
    let Flags { options } =
        Flags::parse_from(["sdict"].into_iter().chain(flags.split_whitespace()));
    let attempt = || -> anyhow::Result<_> {
        let mut table = Table::open(Source::of_keys(input, false)?, &options)?;
        let mut rows = Vec::new();
        while let Some(row) = table.next_row()? {
            let value = row.value.map(|value| format!("={value}")).unwrap_or_default();
            let more =
                if row.keys.more > 0 { format!("+{}", row.keys.more) } else { String::new() };
            rows.push(format!("{}{more}{value}", row.form.display(&row.keys.first)));
        }
        Ok((
            rows.join("|"),
            Vec::from_iter(table.into_remarks().iter().map(Remark::to_string)).join("\n"),
        ))
    };
    attempt().map_err(|error| format!("{error:#}"))
}

/// Checks the rows that `input` gives, and returns the notes.
#[track_caller]
fn gives(input: impl AsRef<[u8]>, flags: &str, expected: &str) -> String {
    let shown = String::from_utf8_lossy(input.as_ref()).into_owned();
    let (rows, notes) = read(input.as_ref(), flags).unwrap_or_else(|e| panic!("{shown:?}: {e}"));
    assert_eq!(rows, expected, "{shown:?}");
    notes
}

/// Checks that `input` is refused with a message that has each of `parts`.
#[track_caller]
fn refused(input: impl AsRef<[u8]>, flags: &str, parts: &[&str]) {
    let message = read(input.as_ref(), flags).expect_err(&String::from_utf8_lossy(input.as_ref()));
    assert!(parts.iter().all(|part| message.contains(part)), "{message} lacks one of {parts:?}");
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
