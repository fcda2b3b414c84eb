use std::io::{Read, repeat};

use sdict::input::Source;
use sdict::limits::{FREE_EXPANSION_BYTES, LABEL_BYTES};

use super::{gives, gzip, read, refused};

/// `bytes`, again and again without end.
struct Endless<'a> {
    bytes: &'a [u8],
    rest: &'a [u8],
}

impl Read for Endless<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.rest.is_empty() {
            self.rest = self.bytes;
        }
        self.rest.read(buffer)
    }
}

#[test]
fn endless_lines_rows_and_comments_are_refused() {
    let message = read(b"1\n".chain(repeat(b'7')), "").unwrap_err();
    assert!(message.contains("line 2") && message.contains("limit"), "{message}");
    let message = read(b"1,\"".chain(repeat(b'\n')), "").unwrap_err();
    assert!(message.contains("line 1") && message.contains("not closed"), "{message}");
    let message = read(Endless { bytes: b"# x\n", rest: b"" }, "").unwrap_err();
    assert!(message.contains("no data"), "{message}");
}

#[test]
fn gzip_that_expands_without_end_is_refused() {
    let member = gzip(&b"0\n".repeat(1 << 19));
    let mut source = Source::new(Endless { bytes: &member, rest: b"" }).unwrap();
    let mut limited = source.by_ref().take(2 * FREE_EXPANSION_BYTES);
    let error = std::io::copy(&mut limited, &mut std::io::sink()).unwrap_err();
    assert!(error.to_string().contains("expands"), "{error}");
}

#[test]
fn the_longest_label_is_taken_and_no_longer_one() {
    let label = "x".repeat(LABEL_BYTES);
    gives(format!("1,{label}\n"), "", &format!("1={label}"));
    refused(format!("1,a\n2,{label}x\n"), "", &["line 2", "limit"]);
}
