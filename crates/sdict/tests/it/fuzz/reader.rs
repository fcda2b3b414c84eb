//! Any bytes as input: reading ends, its messages are safe to print, it drops no line without a
//! note, and the rows it gives survive being dumped and read again.

use anyhow::{Result, ensure};
use key_forms::{FormName, Key, KeyForm, KeyRange, Thousands};
use sdict::escape::csv_cell;
use sdict::input::{
    Column, Delimiter, EmptyValues, Format, Queries, Source, Table, TableOptions, read_binary_keys,
};
use sdict::remark::Remark;

/// A few bytes of a Roaring bitmap may stand for millions of keys.
const MAX_KEYS: usize = 1000;

/// The first two bytes choose the flags, and the rest is the file.
pub fn run(data: &[u8]) {
    let Some((&flags, input)) = data.split_first_chunk() else { return };
    let options = options(flags);
    let outcomes = [
        check_table(input, &options),
        read_queries(input, &options),
        read_binary(input, (flags[1] % 32 == 26).then_some(Format::U32)),
    ];
    for message in outcomes
        .into_iter()
        .flat_map(|notes| notes.unwrap_or_else(|e| vec![Remark::Note(format!("{e:#}"))]))
    {
        assert!(!message.to_string().contains(char::is_control), "{message:?}");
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
            19 => options.key_format = Some(FormName::Text),
            20 => options.key_format = Some(FormName::Signed),
            21 => options.key_format = Some(FormName::Dna),
            22 => options.ranges = true,
            23 => options.text.no_quotes = true,
            24 => options.quotes = true,
            _ => {}
        }
    }
    if flags[0] % 32 == 25 {
        options = TableOptions { list: true, key: None, value: None, header: false, ..options };
    }
    options
}

/// The rows, each with its keys in the form they had when they were read.
type Rows = Vec<(KeyForm, KeyRange, Option<String>)>;

fn read_table(input: &[u8], options: &TableOptions) -> Result<(Rows, Vec<Remark>)> {
    let mut table = Table::open(Source::of_keys(input, false)?, options)?;
    assert!(!table.first_row().unwrap_or_default().contains(char::is_control));
    let mut rows = Vec::new();
    while let Some(row) = table.next_row()? {
        rows.push((row.form, row.keys, row.value.map(str::to_owned)));
    }
    Ok((rows, table.into_remarks()))
}

fn check_table(input: &[u8], options: &TableOptions) -> Result<Vec<Remark>> {
    let (rows, notes) = read_table(input, options)?;
    let plain = input.is_ascii() && !input.contains(&0) && options.text.encoding.is_none();
    if plain && notes.is_empty() && !options.list {
        let text = String::from_utf8_lossy(input).replace("\r\n", "\n");
        assert_eq!(rows.len(), text.split_terminator(['\n', '\r']).count());
    }
    // A dump does not have the text.
    if options.key_format == Some(FormName::Text) {
        return Ok(notes);
    }
    let is_map = rows.iter().any(|row| row.2.is_some());
    let mut dump = String::from(if is_map { "key,value\n" } else { "" });
    for (form, KeyRange { first, more }, value) in &rows {
        let mut keys = form.display(first).to_string();
        assert_eq!(&form.parse(&keys, Default::default()).unwrap(), first);
        if let (Key::Number(number), 1..) = (first, more) {
            keys += &format!("..{}", form.display(&Key::Number(number + more)));
        }
        let value = value.as_deref().map(|value| format!(",{}", csv_cell(value)));
        dump += &format!("{keys}{}\n", value.unwrap_or_default());
    }
    let is_named =
        |name: &FormName| matches!(name, FormName::Hex | FormName::Signed | FormName::Dna);
    let key_format = rows.last().map(|row| row.0.name()).filter(is_named);
    let (again, _) =
        read_table(dump.as_bytes(), &TableOptions { key_format, ..Default::default() }).unwrap();
    let shown = |rows: Rows| -> Vec<_> {
        let key = |form: KeyForm, key| match form {
            // A column that has only IPv4 addresses is not taken for one of both versions.
            KeyForm::Ipv4 | KeyForm::Ipv6 | KeyForm::Ip => {
                KeyForm::Ip.parse(&form.display(&key).to_string(), Default::default()).unwrap()
            }
            KeyForm::Signed { .. } => Key::Number(form.integer(&key).unwrap() as u128),
            _ => key,
        };
        rows.into_iter().map(|row| (key(row.0, row.1.first), row.1.more, row.2)).collect()
    };
    assert_eq!(shown(again), shown(rows), "{dump:?}");
    Ok(notes)
}

fn read_queries(input: &[u8], options: &TableOptions) -> Result<Vec<Remark>> {
    let form = match options.key_format {
        None => KeyForm::Decimal,
        Some(FormName::Text) => KeyForm::TEXT,
        Some(_) => KeyForm::Ip,
    };
    let mut queries = Queries::open(Source::new(input)?, form, &options.text)?;
    while queries.next_key(|| Ok(()))?.is_some() {}
    Ok(queries.into_remarks())
}

fn read_binary(input: &[u8], named: Option<Format>) -> Result<Vec<Remark>> {
    let source = Source::of_keys(input, named.is_some())?;
    let (format, mut keys) = (Format::of(&source, named)?, 0);
    read_binary_keys(source, format, |_, _| {
        keys += 1;
        ensure!(keys < MAX_KEYS, "enough");
        Ok(())
    })?;
    Ok(Vec::new())
}

pub fn seeds() -> Vec<Vec<u8>> {
    let texts: [&[u8]; 23] = [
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
        b"; a list of networks\n192.0.2.0/30 ; a\n10.0.0.1-10.0.0.3 ; b # c\n",
        b"-5..-2\n-9\n7 - 9\n",
        b"GATTACAGATTACA\t3\nAAAACCCCGGGGTT\t4\n",
        b"00:00:5e:00:53:01,a\n0000.5e00.5302,b\n",
        b"\\0123456789abcdef  a\\nb\n0123456789abcdee *c d\nMD5 (e) = 0123456789abcded\n",
        b",id\n0,12\t|\t7\t|\n1,[1, 2, 3]\n",
        b"\x93NUMPY\x01\0\x1d\0{'descr':'>i2','shape':(2,)}\n\xff\xfe\0\x07",
        b"P*M\x18\x01\0\0\0x(\xb5/\xfd\x04X\x11\0\x001\nOfQ0",
        b"\xfd7zXZ\x00\x00\x01i\x22\xde6\x02\x00\x21\x01\x0c\x00\x00\x00\x8f\x98A\x9c\x01\x00\x011\x0a\x00\x00\x00S\xfcQg\x00\x01\x16\x02\xd0a\x10\xd2\x90B\x99\x0d\x01\x00\x00\x00\x00\x01YZ",
        b"BZh11AY\x26SY2\x29\x21\xbd\x00\x00\x00\xc8\x00\x00\x10\x20\x00\x20\x00\x21\x00\x82\xb1w\x24S\x85\x09\x03\x22\x92\x1b\xd0",
    ];
    // As they are, as text keys, and as lists.
    [0, 19, 25].iter().flat_map(|&flag| texts.map(|text| [&[flag, 0], text].concat())).collect()
}
