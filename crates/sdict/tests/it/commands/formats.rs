use roaring::{RoaringBitmap, RoaringTreemap};

use super::{Shell, lines};
use crate::reader::gzip;

/// Sparse keys, a dense stretch and a run: each kind of Roaring container.
fn keys() -> impl Iterator<Item = u32> {
    (0..60_000).step_by(1000).chain((70_000..90_000).step_by(3)).chain(200_000..205_000)
}

#[test]
fn roaring_in_and_out() {
    let shell = Shell::new();
    let clean = shell.build(lines(keys()), "");
    let bitmap = RoaringBitmap::from_iter(keys());
    let with_runs = shell.bytes("dump d --format roaring", "");
    assert_eq!(RoaringBitmap::deserialize_from(&with_runs[..]).unwrap(), bitmap);
    let mut without_runs = Vec::new();
    bitmap.serialize_into(&mut without_runs).unwrap();
    assert!(with_runs.len() < without_runs.len());
    for bytes in [&with_runs, &without_runs, &gzip(&with_runs)] {
        assert_eq!(shell.build(bytes, ""), clean);
    }
    shell.fails("build - -o d", &with_runs[..100], 1, &["Roaring"]);
    shell.fails("build - -o d", with_runs.repeat(2), 1, &["goes on after"]);
}

#[test]
fn roaring64_in_and_out() {
    let shell = Shell::new();
    let bitmap =
        RoaringTreemap::from_iter(keys().map(|key| u64::from(key) << 17).chain([u64::MAX]));
    let clean = shell.build(lines(&bitmap), "");
    shell.text("dump d --format roaring64 -o out");
    assert_eq!(RoaringTreemap::deserialize_from(&shell.read("out")[..]).unwrap(), bitmap);
    assert_eq!(shell.build(shell.read("out"), ""), clean);
    shell.fails("dump d --format roaring", "", 1, &["32 bits"]);
}

#[test]
fn empty_bitmaps() {
    let shell = Shell::new();
    let empty = shell.build("", "");
    for format in ["roaring", "roaring64"] {
        assert_eq!(shell.build(shell.bytes(&format!("dump d --format {format}"), ""), ""), empty);
    }
}

#[test]
fn arrays_in_and_out() {
    let shell = Shell::new();
    let clean = shell.build(lines(keys()), "");
    let narrow: Vec<u8> = keys().flat_map(u32::to_le_bytes).collect();
    let wide: Vec<u8> = keys().flat_map(|key| u64::from(key).to_le_bytes()).collect();
    for (format, bytes) in [("--format u32", narrow), ("--format u64", wide)] {
        assert_eq!(shell.build(&bytes, format), clean);
        assert_eq!(shell.bytes(&format!("dump d {format}"), ""), bytes);
        shell.fails(&format!("build - -o d {format}"), &bytes[1..], 1, &["multiple of"]);
        shell.fails(
            &format!("build - -o d {format} --universe 1500"),
            &bytes,
            1,
            &["entry 3", "2000"],
        );
        shell.fails("build - -o d", &bytes, 1, &[format]);
    }
}

#[test]
fn nothing_is_lost_or_misread_silently() {
    let shell = Shell::new();
    let file = shell.build("1,a\n", "");
    shell.fails("dump d --format roaring", "", 1, &["no values"]);
    shell.fails("build - -o e", b"PK\x03\x04\x14\0", 1, &["save the sheet as CSV"]);
    shell.fails("build - -o e --format u32 --key-format ipv4", [1; 4], 1, &["reading text"]);
    shell.fails("build - -o e", file, 1, &["sdict dump"]);
}
