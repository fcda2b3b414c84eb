use std::io::Read;

use super::{gives, gzip, read, refused};

const TEXT: &str = "key,value\r\n1,Zürich\r\n2,\"5 €\r\neach\"\r\n";
const ROWS: &str = "1=Zürich|2=5 €\r\neach";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn unicode_with_and_without_a_mark() {
    for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
        for bytes in
            [text.clone().into(), utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]
        {
            gives(&bytes, "", ROWS);
            gives(gzip(&bytes), "", ROWS);
        }
    }
}

#[test]
fn input_that_arrives_a_byte_at_a_time() {
    struct Trickle<'a>(&'a [u8]);
    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            Read::take(&mut self.0, 1).read(buffer)
        }
    }
    let wide = utf16(&format!("\u{feff}{TEXT}3,𝄞"), u16::to_le_bytes);
    for bytes in [gzip(&wide), wide] {
        assert_eq!(read(Trickle(&bytes), "").unwrap().0, format!("{ROWS}|3=𝄞"));
    }
}

#[test]
fn windows_1252_is_read_and_announced() {
    let notes = gives(encoding_rs::WINDOWS_1252.encode(TEXT).0, "", ROWS);
    assert!(notes.contains("Windows-1252 (line 2"), "{notes}");
}

#[test]
fn other_code_pages_need_their_name() {
    for (name, label) in [("gbk", "北京"), ("windows-1251", "Москва"), ("shift_jis", "カナ")]
    {
        let text = format!("1,{label}\n");
        let bytes = encoding_rs::Encoding::for_label(name.as_bytes()).unwrap().encode(&text).0;
        refused(&bytes, "", &["line 1", "--encoding"]);
        gives(&bytes, &format!("--encoding {name}"), &format!("1={label}"));
    }
}

#[test]
fn mixed_or_damaged_text_is_refused() {
    refused(b"1,\xc3\xa9\n2,\xe9\n", "", &["line 2", "line 1", "--encoding"]);
    refused(b"1,\xe9\n2,\xc3\xa9\n", "", &["line 2", "line 1", "--encoding"]);
    refused(b"1,Zo\xeb M\xc3\xbcller\n", "", &["line 1", "partly UTF-8", "--encoding"]);
    gives(b"1,S\xc3O PAULO\n", "", "1=SÃO PAULO");
    refused(b"\xef\xbb\xbf1,\xe9\n", "", &["line 1", "UTF-8"]);
    refused(b"\xff\xfe1\0\n\x002", "", &["UTF-16"]);
    refused(b"\xff\xfe\0\x001\0\0\0", "", &["UTF-32"]);
}

#[test]
fn any_line_ends() {
    for text in ["1\n2\n3", "1\r\n2\r\n3\r\n", "1\r2\r3\r", "1\r\n2\r3\n\x1a", "1\r\r\n2\n\n3\n\n"]
    {
        gives(text, "", "1|2|3");
    }
    refused("1\r\n2\r3\nx\n", "", &["line 4"]);
}

#[test]
fn plain_numbers_far_into_a_file_keep_their_values_and_line_numbers() {
    let keys =
        (0..30_000).map(|row: u128| if row % 5 == 4 { (1 << 64) - 2 + row % 3 } else { row * row });
    let ends = ["\n", "\r\n", "\r\n", "\r", "\r", " \n", "\n"].into_iter().cycle();
    let text: String = keys.clone().zip(ends).map(|(key, end)| format!("{key:03}{end}")).collect();
    gives(&text, "", &keys.map(|key| key.to_string()).collect::<Vec<_>>().join("|"));
    refused(text + "7\n\n7\n7x\n", "", &["line 30004"]);
}

#[test]
fn gzip_of_several_members_or_cut_short() {
    gives([gzip(b"1\n2"), gzip(b"3\n4\n")].concat(), "", "1|23|4");
    let whole = gzip(b"1\n2\n3\n");
    for len in 3..whole.len() {
        refused(&whole[..len], "", &["gzip"]);
    }
}
