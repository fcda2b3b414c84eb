//! `info`.

use std::io::{self, Write};

use anyhow::Result;
use key_forms::KeyForm;

use crate::args::InfoArgs;
use crate::dictionary::{DictionaryFile, Field, Kind};

pub fn run(args: &InfoArgs) -> Result<()> {
    let file = DictionaryFile::open(&args.dictionary.file, args.dictionary.open.checksum())?;
    let facts = file.dictionary.facts();
    let mut fields = vec![
        Field::word("kind", facts.kind.name()),
        Field::word("layout", facts.layout),
        Field::number("len", facts.len),
        Field::number("universe", &facts.universe),
        Field::number("optimum_bits", format_args!("{:.3}", facts.optimum_bits)),
        Field::number("file_bits", facts.file_bits),
        Field::number("table_bits", facts.table_bits),
    ];
    if facts.kind != Kind::Sequence {
        fields.push(Field::word("key_format", file.form.name()));
    }
    match file.form {
        KeyForm::Signed { .. } => fields.push(Field::number("key_offset", file.form.offset())),
        KeyForm::Dna { bases, .. } => fields.push(Field::number("bases", bases)),
        KeyForm::Text { bits } => fields.extend([
            Field::number("fingerprint_bits", bits),
            Field::number(
                "false_positive_rate",
                format_args!("{:.3e}", file.form.false_positive_rate(facts.len)),
            ),
        ]),
        _ => {}
    }
    fields.extend(facts.details);
    let line = |Field { name, value, is_number }: &Field| match (args.json, is_number) {
        (true, true) => format!("  \"{name}\": {value}"),
        (true, false) => format!("  \"{name}\": \"{value}\""),
        (false, _) => format!("{name}: {value}"),
    };
    let lines: Vec<String> = fields.iter().map(line).collect();
    let text = if args.json { format!("{{\n{}\n}}", lines.join(",\n")) } else { lines.join("\n") };
    Ok(writeln!(io::stdout(), "{text}")?)
}
