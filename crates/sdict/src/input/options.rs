//! The flags that say how to read text.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use encoding_rs::Encoding;
use key_forms::{FormName, KeyRules, NumberStyle, Thousands};

use super::record::Record;
use super::syntax::{Delimiter, Syntax};

/// How to read any text with keys.
#[derive(Args, Clone, Debug, Default, PartialEq)]
pub struct TextOptions {
    /// Encoding of text without a byte-order mark [default: UTF-8, else Windows-1252]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    pub encoding: Option<&'static Encoding>,

    /// What groups the digits of keys in thousands: comma, point or none
    #[arg(long, value_name = "MARK", value_parser = parse_thousands)]
    pub thousands: Option<Thousands>,

    /// Quotes are ordinary text
    #[arg(long)]
    pub no_quotes: bool,
}

impl TextOptions {
    /// How numbers are written, in a file with this delimiter.
    pub fn number_style(&self, delimiter: Delimiter) -> NumberStyle {
        let decimal_comma = delimiter == Delimiter::Char(';');
        NumberStyle::default()
            .with_thousands(self.thousands.unwrap_or_default())
            .with_decimal_comma(decimal_comma)
    }
}

/// How to read a table.
#[derive(Args, Clone, Debug, Default, PartialEq)]
pub struct TableOptions {
    /// Column of the keys, by name or by number from 1; without --value, makes a set
    #[arg(long, value_name = "COLUMN", value_parser = parse_column)]
    pub key: Option<Column>,

    /// Column of the values, by name or by number from 1
    #[arg(long, value_name = "COLUMN", value_parser = parse_column)]
    pub value: Option<Column>,

    /// Form of the keys [default: recognised from the column]
    #[arg(long, value_name = "FORM", value_parser = form_parser())]
    pub key_format: Option<FormName>,

    /// The keys are ranges, from the key column to the next one, both ends included
    #[arg(long)]
    pub ranges: bool,

    /// A line may have many keys, between commas, spaces or the like; makes a set
    #[arg(long, conflicts_with_all = ["key", "value", "header"])]
    pub list: bool,

    /// What separates columns: comma, semicolon, tab, space, none, or one character
    #[arg(long, short, value_parser = parse_delimiter)]
    pub delimiter: Option<Delimiter>,

    /// The first row is a header, whatever it looks like
    #[arg(long, conflicts_with = "no_header")]
    pub header: bool,

    /// There is no header and no title: every row is data
    #[arg(long)]
    pub no_header: bool,

    /// Ignore the first N lines
    #[arg(long, value_name = "N")]
    pub skip: Option<u64>,

    /// Lines that start with # or // are data
    #[arg(long)]
    pub no_comments: bool,

    /// Quotes enclose a cell, even where the lines in it look like rows
    #[arg(long, conflicts_with = "no_quotes")]
    pub quotes: bool,

    /// What to do with a row that has no value [default: refuse the input]
    #[arg(long, value_name = "ACTION")]
    pub empty_values: Option<EmptyValues>,

    /// The flags that queries have too.
    #[command(flatten)]
    pub text: TextOptions,
}

impl TableOptions {
    /// The syntax with this delimiter, as far as the flags decide it.
    pub(super) fn syntax(&self, delimiter: Delimiter) -> Syntax {
        let is_open = matches!(delimiter, Delimiter::None | Delimiter::Spaces);
        Syntax {
            delimiter,
            quotes: !self.text.no_quotes,
            comments: !self.no_comments,
            other_comment: None,
            trailing_comments: is_open && !(self.no_comments && self.has_text_keys()),
            decorations: !(self.has_text_keys() && delimiter == Delimiter::None),
        }
    }

    /// Whether any text is a key, so that keys cannot show the shape of the table.
    pub(super) fn has_text_keys(&self) -> bool {
        self.key_format == Some(FormName::Text)
    }

    /// Whether the first row is known to be data.
    pub(super) fn is_headless(&self) -> bool {
        self.no_header || self.list
    }

    pub(super) fn key_rules(&self, delimiter: Delimiter) -> KeyRules {
        KeyRules::default().with_form(self.key_format).with_style(self.text.number_style(delimiter))
    }

    /// The name of the key column, or else of the value column, if either was chosen by name.
    pub(super) fn column_name(&self) -> Option<&str> {
        [&self.key, &self.value].into_iter().find_map(|column| match column {
            Some(Column::Name(name)) => Some(name.as_str()),
            _ => None,
        })
    }

    pub(super) fn chooses_columns(&self) -> bool {
        self.key.is_some() || self.value.is_some()
    }
}

/// What to do with a row that has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum EmptyValues {
    /// Store the empty label
    Keep,
    /// Leave the row out
    Skip,
}

/// A column, as the user names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// Its index from 0.
    Index(usize),
    /// Its name in the header.
    Name(String),
}

/// The columns of `header` that are called `name`: exactly, or else in another letter case.
pub(super) fn columns_named(header: &Record, name: &str) -> Vec<usize> {
    let matching = |fold: fn(&str) -> String| -> Vec<usize> {
        let name = fold(name.trim());
        (0..header.width()).filter(|&column| fold(header.cell(column).trim()) == name).collect()
    };
    let exact = matching(str::to_owned);
    if exact.is_empty() { matching(str::to_lowercase) } else { exact }
}

/// The forms that `--key-format` takes, with their help.
const FORMS: [(FormName, &str); 10] = [
    (FormName::Decimal, "Numbers up to 128 bits, in decimal or after 0x"),
    (FormName::Hex, "Hexadecimal numbers, or digests of up to 512 bits"),
    (FormName::Uuid, "UUIDs"),
    (FormName::Ipv4, "IPv4 addresses"),
    (FormName::Ipv6, "IPv6 addresses"),
    (FormName::Ip, "Addresses of both versions"),
    (FormName::Signed, "Numbers that may be negative"),
    (FormName::Dna, "DNA k-mers of up to 64 bases"),
    (FormName::Mac, "MAC addresses"),
    (FormName::Text, "Words, URLs or any text, of which only a fingerprint is stored"),
];

fn form_parser() -> impl TypedValueParser<Value = FormName> {
    let values = FORMS.map(|(form, help)| PossibleValue::new(form.as_str()).help(help));
    PossibleValuesParser::new(values).try_map(|name| FormName::named(&name).ok_or("no such form"))
}

fn parse_column(text: &str) -> Result<Column, &'static str> {
    match text.parse::<usize>() {
        Ok(0) => Err("columns are numbered from 1"),
        Ok(number) => Ok(Column::Index(number - 1)),
        Err(_) if text.trim().is_empty() => Err("expected a name or a number"),
        Err(_) => Ok(Column::Name(text.to_owned())),
    }
}

fn parse_encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let name = match name.to_ascii_lowercase().as_str() {
        "latin-1" => "latin1".to_owned(),
        "cp932" => "shift_jis".to_owned(),
        "cp936" => "gbk".to_owned(),
        "cp949" => "euc-kr".to_owned(),
        "cp950" => "big5".to_owned(),
        "utf16" => "utf-16".to_owned(),
        other => other.to_owned(),
    };
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("expected a name such as utf-8, utf-16le, windows-1252, gbk or shift_jis")
}

fn parse_thousands(text: &str) -> Result<Thousands, &'static str> {
    match text {
        "comma" | "," => Ok(Thousands::Comma),
        "point" | "." => Ok(Thousands::Point),
        "none" => Ok(Thousands::None),
        _ => Err("expected comma, point or none"),
    }
}

pub(super) fn parse_delimiter(text: &str) -> Result<Delimiter, &'static str> {
    Ok(match text {
        "comma" => Delimiter::Char(','),
        "semicolon" => Delimiter::Char(';'),
        "tab" | "\\t" => Delimiter::Char('\t'),
        "space" | " " => Delimiter::Spaces,
        "none" => Delimiter::None,
        _ => match text.parse() {
            Ok('"' | '\n' | '\r') | Err(_) => {
                return Err("expected comma, semicolon, tab, space, none, or one character");
            }
            Ok(c) => Delimiter::Char(c),
        },
    })
}
