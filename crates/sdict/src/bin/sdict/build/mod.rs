//! `build`.

mod progress;
mod rows;
mod spool;
mod summary;
mod values;

use std::fs::File;
use std::io::{self, Read, Write};

use anyhow::{Context, Result, ensure};
use key_forms::KeyForm;
use sdict::escape::excerpt;
use sdict::input::{Format, Source, TableOptions};
use sdict::limits;
use succinct_dict::{KeyType, Sequence, Stored, WideMap, WideSet};

use crate::args::BuildArgs;
use crate::dictionary::{Facts, StoredKey, map_facts, sequence_facts, set_facts};
use crate::universe::Universe;
use crate::{console, output};
use progress::Progress;
use rows::{Input, Rows};
use spool::Entry;
use values::Values;

pub fn run(args: &BuildArgs) -> Result<()> {
    output::check(&args.output, &args.input, true)?;
    if let Some(threads) = args.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build_global()?;
    }
    let progress = Progress::new(args.quiet);
    let (built, notes) = build(args, &progress).with_context(|| console::name(&args.input))?;
    progress.stage("writing");
    output::write(&args.output, built.write)?;
    drop(progress);
    if !args.quiet {
        console::report_notes(&notes);
        let mut out: Box<dyn Write> = if output::is_stdout(&args.output) {
            Box::new(io::stderr())
        } else {
            Box::new(io::stdout())
        };
        writeln!(out, "{}", summary::summary(&built.facts))?;
    }
    Ok(())
}

type WriteFile = dyn FnOnce(&mut dyn Write) -> io::Result<()>;

/// A dictionary that is ready to be saved.
struct Built {
    facts: Facts,
    write: Box<WriteFile>,
}

impl Built {
    fn new(facts: Facts, dictionary: impl Stored + 'static, form: KeyForm) -> Self {
        Self { facts, write: Box::new(move |out| dictionary.write_tagged(out, form.tag())) }
    }
}

/// Returns the dictionary, and notes on what reading skipped or assumed.
fn build(args: &BuildArgs, progress: &Progress) -> Result<(Built, Vec<String>)> {
    let source = open_input(args, progress)?;
    if args.sequence {
        return Ok((build_sequence(args, source, progress)?, Vec::new()));
    }
    let is_dictionary = succinct_dict::Header::read(source.head()).is_ok();
    ensure!(!is_dictionary, "the input is a dictionary; to build it anew, pipe it from sdict dump");
    let format = args.format.map_or_else(|| Format::detect(source.head()), Ok)?;
    ensure!(
        format == Format::Text || args.table == TableOptions::default(),
        "the input is binary; leave out the flags for reading text, or convert it to text"
    );
    let rows = Rows::new(args.universe, output::directory(&args.output).to_owned());
    let Input { rows, values, mut notes } = match format {
        Format::Text => Input::read_text(source, &args.table, rows)?,
        binary => Input::read_binary(source, binary, rows)?,
    };
    let read = rows.read;
    let build = match rows.key_type()? {
        KeyType::U64 => build_keyed::<u64>,
        KeyType::U128 => build_keyed::<u128>,
        _ => build_keyed::<Vec<u8>>,
    };
    progress.stage("sorting");
    let built = build(args, rows, values, progress)?;
    match (read, read - built.facts.len) {
        (0, _) => notes.push("the input has no keys".into()),
        (_, 0) => {}
        (_, 1) => notes.push("skipped 1 repeated row".into()),
        (_, repeats) => notes.push(format!("skipped {repeats} repeated rows")),
    }
    Ok((built, notes))
}

fn open_input(args: &BuildArgs, progress: &Progress) -> Result<Source<'static>> {
    let free_bytes =
        if args.sequence { limits::GZIP_FREE_SYMBOLS } else { limits::GZIP_FREE_BYTES };
    if console::is_dash(&args.input) {
        return Ok(Source::with_free_bytes(
            progress.reading(io::stdin().lock(), None),
            free_bytes,
        )?);
    }
    let file = File::open(&args.input)?;
    let len = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
    Ok(Source::with_free_bytes(progress.reading(file, len), free_bytes)?)
}

fn build_sequence(args: &BuildArgs, mut source: Source<'_>, progress: &Progress) -> Result<Built> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes)?;
    progress.stage("encoding");
    let builder = Sequence::builder().layout(args.layout.into()).seed(args.seed);
    let sequence = builder.build(bytes.into_iter().map(u32::from))?;
    Ok(Built::new(sequence_facts(&sequence), sequence, KeyForm::Decimal))
}

/// Gives a builder of sets or of maps the options that both have.
macro_rules! configured {
    ($builder:expr, $args:expr, $universe:expr) => {{
        let builder = $builder.layout($args.layout.into()).seed($args.seed);
        let builder = match $universe {
            Some(Universe::Size(size)) => builder.universe(size),
            Some(Universe::Bits(bits)) => builder.key_bits(bits),
            None => builder,
        };
        match $args.cell_keys {
            Some(cell_keys) => builder.cell_keys(cell_keys),
            None => builder,
        }
    }};
}

fn build_keyed<K: StoredKey>(
    args: &BuildArgs,
    rows: Rows,
    values: Option<Values>,
    progress: &Progress,
) -> Result<Built> {
    match values {
        None => build_set::<K>(args, rows, progress),
        Some(values) => build_map::<K>(args, rows, values, progress),
    }
}

fn build_set<K: StoredKey>(args: &BuildArgs, rows: Rows, progress: &Progress) -> Result<Built> {
    let (form, universe) = (rows.form, rows.universe());
    let sorted = rows.sort::<K, ()>(drop, |_, (), ()| Ok(()))?;
    let mut stream = configured!(WideSet::<K>::builder(), args, universe).stream();
    sorted.for_each(progress, |key, ()| Ok(stream.push(key)?))?;
    progress.stage("encoding");
    let set = stream.finish()?;
    Ok(Built::new(set_facts(&set), set, form))
}

fn build_map<K: StoredKey>(
    args: &BuildArgs,
    rows: Rows,
    values: Values,
    progress: &Progress,
) -> Result<Built> {
    let (form, universe) = (rows.form, rows.universe());
    let entry = |entry: Option<Entry>| entry.expect("every row of a map has an entry");
    let sorted = rows.sort::<K, Entry>(entry, |key, first, later| {
        ensure!(
            first.value == later.value,
            "line {}: the key {} has the value {}, but on line {} it has {}; remove one of the rows",
            later.line,
            form.display(&key.clone().into_key()),
            excerpt(&values.text(later.value)),
            first.line,
            excerpt(&values.text(first.value))
        );
        Ok(())
    })?;
    let mut table = values.table(sorted.len());
    drop(values);
    let mut builder =
        configured!(WideMap::<K>::builder(), args, universe).value_coding(args.value_coding.into());
    if let Some(table) = &mut table {
        builder = builder.labels(std::mem::take(&mut table.texts));
    }
    let mut stream = builder.stream();
    drop(builder);
    sorted.for_each(progress, |key, entry| {
        Ok(stream.push(key, values::code(table.as_ref(), entry.value))?)
    })?;
    progress.stage("encoding");
    let map = stream.finish()?;
    Ok(Built::new(map_facts(&map), map, form))
}
