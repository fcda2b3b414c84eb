//! `info`.

use std::io::{self, Write};

use any_dict::Field;
use anyhow::Result;

use crate::args::InfoArgs;
use crate::dictionary;

pub fn run(args: &InfoArgs) -> Result<()> {
    let file = dictionary::open(&args.dictionary.file, args.dictionary.open.checksum())?;
    let fields = file.dictionary.facts().into_fields(file.form);
    let line = |Field { name, value, is_number, .. }: &Field| match (args.json, is_number) {
        (true, true) => format!("  \"{name}\": {value}"),
        (true, false) => format!("  \"{name}\": \"{value}\""),
        (false, _) => format!("{name}: {value}"),
    };
    let lines: Vec<String> = fields.iter().map(line).collect();
    let text = if args.json { format!("{{\n{}\n}}", lines.join(",\n")) } else { lines.join("\n") };
    Ok(writeln!(io::stdout(), "{text}")?)
}
