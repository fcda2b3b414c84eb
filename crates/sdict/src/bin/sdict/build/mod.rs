//! `build`.

mod duplicates;
mod fingerprints;
mod read;
mod row;
mod rows;
mod sort;
mod spool;
mod values;

use std::fs::File;
use std::io::{self, Read};

use any_dict::{Encoded, Encoder, StoredKey};
use anyhow::{Context, Result};
use key_forms::FormName;
use sdict::input::{Format, Source};
use sdict::remark::counted;
use succinct_dict::KeyType;

use crate::args::{BuildArgs, usage_error};
use crate::output::Output;
use crate::report::Report;
use crate::{console, dictionary, threads};
use read::Input;
use row::Entry;
use rows::Rows;
use sort::Scratch;
use values::Values;

pub fn run(args: &BuildArgs) -> Result<()> {
    let has_text_keys = args.table.key_format == Some(FormName::Text);
    if args.fingerprint_bits.is_some() && !has_text_keys {
        usage_error("--fingerprint-bits needs --key-format text");
    }
    if has_text_keys && (args.write.universe.is_some() || args.table.ranges) {
        usage_error("--key-format text has no --ranges, and --fingerprint-bits for its --universe");
    }
    let output = Output::open(&args.write.output, &[&args.input], true)?;
    let threads = threads::start(args.write.threads)?;
    let report = Report::new(&output, args.write.quiet, args.strict);
    report.say(threads)?;
    let scratch = Scratch::new(args.memory, output.scratch_directory());
    let build = Build { args, scratch, report: &report };
    let encoded = build.run().with_context(|| console::name(&args.input))?;
    report.finish(&encoded, &output)
}

struct Build<'a> {
    args: &'a BuildArgs,
    scratch: Scratch,
    report: &'a Report,
}

impl Build<'_> {
    fn run(&self) -> Result<Encoded> {
        let input = self.open_input()?;
        if self.args.sequence {
            return self.sequence(Source::of_symbols(input)?);
        }
        let source = Source::of_keys(input, self.args.format.is_some_and(Format::is_raw))?;
        let Input { rows, values, longest_range } =
            read::read(source, self.args, &self.scratch, self.report)?;
        self.report.progress.stage("sorting");
        let rows = self.cut_fingerprints(rows, values.as_ref())?;
        let asked = self.args.write.universe.map(|universe| universe.stored(rows.form));
        let (keys, largest) = (rows.keys, rows.largest.as_ref());
        let progress = &self.report.progress;
        let show_encoding = || progress.stage("encoding");
        let encoder = Encoder::fitting(self.args.write.options(), rows.form, asked, largest)
            .on_encoding(&show_encoding);
        let encoded = match encoder.key_type(largest) {
            _ if keys > rows.read.into() => {
                if let Some(line) = longest_range {
                    encoder.check_expansion(keys).with_context(|| format!("line {line}"))?;
                }
                self.set_of_ranges(rows, &encoder)
            }
            KeyType::Bytes => self.keyed::<Vec<u8>>(rows, values, &encoder),
            KeyType::U64 => self.keyed::<u64>(rows, values, &encoder),
            _ => self.keyed::<u128>(rows, values, &encoder),
        }?;
        let repeated = if longest_range.is_some() { "repeated key" } else { "repeated row" };
        match keys - u128::from(encoded.facts().len) {
            _ if keys == 0 => self.report.note("the input has no keys")?,
            0 => {}
            repeats => self.report.note(format!("skipped {}", counted(repeats, repeated)))?,
        }
        Ok(encoded)
    }

    fn open_input(&self) -> Result<Box<dyn Read>> {
        let progress = &self.report.progress;
        if console::is_dash(&self.args.input) {
            return Ok(Box::new(progress.reading(io::stdin().lock(), None)));
        }
        let file = File::open(&self.args.input)?;
        let len = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        Ok(Box::new(progress.reading(file, len)))
    }

    fn sequence(&self, mut source: Source<'_>) -> Result<Encoded> {
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes)?;
        self.report.progress.stage("encoding");
        Ok(self.args.write.options().sequence(bytes.into_iter().map(u32::from))?)
    }

    fn cut_fingerprints(&self, rows: Rows, values: Option<&Values>) -> Result<Rows> {
        let Self { args, scratch, report } = self;
        let bits = args.fingerprint_bits.unwrap_or(u64::BITS as u8);
        match values {
            _ if rows.form.name() != FormName::Text => Ok(rows),
            None => fingerprints::cut(rows, bits, scratch, &|_, (), ()| Ok(()), report),
            Some(values) => {
                let resolve = duplicates::resolver(args.duplicates, rows.form, values);
                fingerprints::cut(rows, bits, scratch, &resolve, report)
            }
        }
    }

    fn set_of_ranges(&self, rows: Rows, encoder: &Encoder<'_>) -> Result<Encoded> {
        let len = rows.read;
        let sorted = rows.sort::<u128, u128>(&self.scratch, &|_, _, longer| Ok(longer))?;
        let runs = sorted.rows().map(|row| row.map(|(first, more)| (first, first + more)));
        let mut failure = Ok(());
        let runs = self.report.progress.count("packing", len, runs);
        let encoded = encoder
            .set_of_runs(runs.map_while(|run| run.map_err(|error| failure = Err(error)).ok()));
        failure.and(encoded.map_err(dictionary::advise))
    }

    fn keyed<K: StoredKey>(
        &self,
        rows: Rows,
        values: Option<Values>,
        encoder: &Encoder<'_>,
    ) -> Result<Encoded> {
        let (len, progress) = (rows.read, &self.report.progress);
        let Some(values) = values else {
            let mut sorted = rows.sort::<K, ()>(&self.scratch, &|_, (), ()| Ok(()))?;
            return encoder.set(move |stream| {
                progress
                    .count("packing", len, sorted.take_rows())
                    .try_for_each(|row| Ok(stream.push(row?.0)?))
            });
        };
        let resolve = duplicates::resolver(self.args.duplicates, rows.form, &values);
        let mut sorted = rows.sort::<K, Entry>(&self.scratch, &resolve)?;
        // Which numbers there are, and which labels outlast their duplicates, takes a pass.
        let mut table =
            match self.args.duplicates.is_none().then(|| values.table_of_labels()).flatten() {
                None => values.table(sorted.rows().map(|row| Ok(row?.1.value)), &self.scratch)?,
                table => table,
            };
        let labels = table.as_mut().map(|table| std::mem::take(&mut table.texts));
        encoder.map(labels, self.args.value_coding.into(), move |stream| {
            progress.count("packing", len, sorted.take_rows()).try_for_each(|row| {
                let (key, entry) = row?;
                Ok(stream.push(key, values::code(table.as_ref(), entry.value))?)
            })
        })
    }
}
