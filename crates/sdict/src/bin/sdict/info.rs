//! `info`, and the sizes that `build` prints.

use std::fmt::Display;
use std::io::{self, Write};

use anyhow::Result;
use succinct_dict::Layout;

use crate::args::InfoArgs;
use crate::dictionary::{DictionaryFile, Kind};

/// What is reported about a dictionary.
pub struct Facts {
    pub kind: Kind,
    pub layout: Layout,
    pub len: u64,
    /// In decimal: it may be far above 2^128.
    pub universe: String,
    pub optimum_bits: f64,
    pub file_bits: u64,
    pub table_bits: u64,
    pub label_bits: u64,
    /// What only some kinds and layouts have.
    pub details: Vec<Field>,
}

/// One line of `info`. Its texts are ours, and need no escaping.
pub struct Field {
    name: &'static str,
    value: String,
    is_number: bool,
}

impl Field {
    pub fn number(name: &'static str, value: impl Display) -> Self {
        Self { name, value: value.to_string(), is_number: true }
    }

    pub fn word(name: &'static str, value: impl Display) -> Self {
        Self { name, value: value.to_string(), is_number: false }
    }
}

pub fn run(args: &InfoArgs) -> Result<()> {
    let file = DictionaryFile::open(&args.dictionary.file, args.dictionary.checksum())?;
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

impl Facts {
    /// The size, the optimum and the difference.
    pub fn summary(&self) -> String {
        let Self { kind, layout, len, universe, optimum_bits, file_bits, label_bits, .. } = self;
        let item = if *kind == Kind::Sequence { "symbol" } else { "key" };
        let plural = if *len == 1 { "" } else { "s" };
        let below =
            if *kind == Kind::Sequence { String::new() } else { format!(" below {universe}") };
        let difference = *file_bits as f64 - optimum_bits;
        let remark = match (label_bits, len) {
            (0, 0) => String::new(),
            (0, _) => format!(" ({:+.4} a {item})", difference / *len as f64),
            _ => format!(" (the text of the labels takes {label_bits} bits)"),
        };
        format!(
            "{} of {len} {item}{plural}{below}, {layout} layout\n\
             size:       {file_bits} bits ({} bytes)\n\
             optimum:    {optimum_bits:.1} bits\n\
             difference: {difference:+.1} bits{remark}",
            kind.name(),
            file_bits / 8,
        )
    }
}

/// 2^`exponent` in decimal.
pub fn power_of_two(exponent: u32) -> String {
    // Limbs of 18 digits, least significant first. Times 2^32, one stays far below 2^128.
    const LIMB: u128 = 10u128.pow(18);
    let mut limbs = vec![1u128 << (exponent % 32)];
    for _ in 0..exponent / 32 {
        let mut carry = 0;
        for limb in &mut limbs {
            let product = (*limb << 32) + carry;
            (*limb, carry) = (product % LIMB, product / LIMB);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    let digits: String = limbs.iter().rev().map(|limb| format!("{limb:018}")).collect();
    digits.trim_start_matches('0').to_owned()
}

#[test]
fn powers_of_two_in_decimal() {
    for exponent in 0..128 {
        assert_eq!(power_of_two(exponent), (1u128 << exponent).to_string());
    }
    assert_eq!(power_of_two(160), "1461501637330902918203684832716283019655932542976");
}
