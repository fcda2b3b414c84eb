//! Any bytes as input: reading ends, its messages are safe to print, it drops no line without a
//! note, and the rows it gives survive being dumped and read again.

use anyhow::{Result, ensure};
use key_forms::{FormName, Key, KeyForm, Thousands};
use sdict::escape::csv_cell;
use sdict::input::{
    Column, Delimiter, EmptyValues, Format, Queries, Source, Table, TableOptions, read_binary_keys,
};

/// A few bytes of a Roaring bitmap may stand for millions of keys.
const MAX_KEYS: usize = 1000;

/// The first two bytes choose the flags, and the rest is the file.
pub fn run(data: &[u8]) {
    let Some((&flags, input)) = data.split_first_chunk() else { return };
    let options = options(flags);
    let outcomes =
        [check_table(input, &options), read_queries(input, &options), read_binary(input)];
    for message in
        outcomes.into_iter().flat_map(|notes| notes.unwrap_or_else(|e| vec![format!("{e:#}")]))
    {
        assert!(!message.contains(char::is_control), "{message:?}");
    }
}

fn options(flags: [u8; 2]) -> TableOptions {
    let mut options = TableOptions::default();
    for flag in flags {
        match flag % 32 {
            1 => options.key = Some(Column::Index(1)),
            2 => options.key = Some(Column::Name("id".into())),
            3 => options.value = Some(Column::Index(0)),
            4 => options.value = Some(Column::Name("name".into())),
            5 => options.key_format = Some(FormName::Hex),
            6 => options.key_format = Some(FormName::Ip),
            7 => options.delimiter = Some(Delimiter::Spaces),
            8 => options.delimiter = Some(Delimiter::None),
            9 => options.delimiter = Some(Delimiter::Char('é')),
            10 => (options.header, options.no_header) = (true, false),
            11 => (options.header, options.no_header) = (false, true),
            12 => options.no_comments = true,
            13 => options.empty_values = Some(EmptyValues::Keep),
            14 => options.empty_values = Some(EmptyValues::Skip),
            15 => options.text.thousands = Some(Thousands::Point),
            16 => options.text.thousands = Some(Thousands::None),
            17 => options.text.encoding = Some(encoding_rs::SHIFT_JIS),
            18 => options.text.encoding = Some(encoding_rs::UTF_16BE),
            _ => {}
        }
    }
    options
}

/// The rows, each with its key in the form it had when it was read.
type Rows = Vec<(KeyForm, Key, Option<String>)>;

fn read_table(input: &[u8], options: &TableOptions) -> Result<(Rows, Vec<String>)> {
    let mut table = Table::open(Source::new(input)?, options)?;
    let mut rows = Vec::new();
    while let Some(row) = table.next_row()? {
        rows.push((row.form, row.key, row.value.map(str::to_owned)));
    }
    Ok((rows, table.into_notes()))
}

fn check_table(input: &[u8], options: &TableOptions) -> Result<Vec<String>> {
    let (rows, notes) = read_table(input, options)?;
    let plain = input.is_ascii() && !input.contains(&0) && options.text.encoding.is_none();
    if plain && notes.is_empty() {
        let text = String::from_utf8_lossy(input).replace("\r\n", "\n");
        assert_eq!(rows.len(), text.split_terminator(['\n', '\r']).count());
    }
    let is_map = rows.iter().any(|row| row.2.is_some());
    let mut dump = String::from(if is_map { "key,value\n" } else { "" });
    for (form, key, value) in &rows {
        assert_eq!(&form.parse(&form.display(key).to_string(), Default::default()).unwrap(), key);
        let value = value.as_deref().map(|value| format!(",{}", csv_cell(value)));
        dump += &format!("{}{}\n", form.display(key), value.unwrap_or_default());
    }
    let hex = rows.iter().any(|row| matches!(row.0, KeyForm::Hex(_))).then_some(FormName::Hex);
    let (again, _) =
        read_table(dump.as_bytes(), &TableOptions { key_format: hex, ..Default::default() })
            .unwrap();
    let shown = |rows: Rows| -> Vec<_> {
        let key = |form, key| match form {
            // A column that has only IPv4 addresses is not taken for one of both versions.
            KeyForm::Ipv4 | KeyForm::Ipv6 | KeyForm::Ip => {
                KeyForm::Ip.parse(&form.display(&key).to_string(), Default::default()).unwrap()
            }
            _ => key,
        };
        rows.into_iter().map(|row| (key(row.0, row.1), row.2)).collect()
    };
    assert_eq!(shown(again), shown(rows), "{dump:?}");
    Ok(notes)
}

fn read_queries(input: &[u8], options: &TableOptions) -> Result<Vec<String>> {
    let form = if options.key_format.is_some() { KeyForm::Ip } else { KeyForm::Decimal };
    let mut queries = Queries::open(Source::new(input)?, form, &options.text)?;
    while queries.next_key(|| Ok(()))?.is_some() {}
    Ok(queries.into_notes())
}

fn read_binary(input: &[u8]) -> Result<Vec<String>> {
    let source = Source::new(input)?;
    let (format, mut keys) = (Format::detect(source.head())?, 0);
    read_binary_keys(source, format, |_| {
        keys += 1;
        ensure!(keys < MAX_KEYS, "enough");
        Ok(())
    })?;
    Ok(Vec::new())
}

pub fn seeds() -> Vec<Vec<u8>> {
    let texts: [&[u8]; 13] = [
        b"1\n0x2\n+3\n4.0\n1e+05\n1.234E+03\n\"1,234\"\n5 # five\n",
        b"\xef\xbb\xbfTitle\r\n\r\nkey,value\r\n1,\"a \"\"b\"\"\r\nc\"\r\n2, x ,\r\n",
        b"sep=;\nname;id;size\nZ\xfcrich;1.234.567;3\n# comment\nb;2,0;\n",
        b"\xff\xfe1\0\t\0a\0\n\x002\0\t\0\xe9\0",
        b"```\n| id | name |\n|----|---|\n| 1 | a |\n```\n",
        b"  1 one\n 22 \"two words\"\n",
        b"1,234\n5,678\n9\n",
        b"10.0.0.1,a\n2001:db8::1,b\n",
        b"{123e4567-e89b-12d3-a456-426614174000}\n",
        b"da39a3ee5e6b4b0d3255bfef95601890afd80709\tempty\n",
        b"\x1f\x8b\x08\0\0\0\0\0\x02\x03\x33\xe4\x32\xe2\x02\0\x61\x78\xe1\x69\x04\0\0\0",
        b":0\0\0\x01\0\0\0\0\0\x01\0\x10\0\0\0\x05\0\x09\0",
        b"\x01\0\0\0\0\0\0\0\x07\0\0\0;0\0\0\x01\0\0\x04\0\x01\0\x05\0\x04\0",
    ];
    texts.iter().map(|text| [&[0, 0], *text].concat()).collect()
}
