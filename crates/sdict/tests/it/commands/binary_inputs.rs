//! Compressed files, NumPy arrays, and bytes that are easily taken for something else.

use std::io::{Read, Write};
use std::process::Stdio;

use roaring::{RoaringBitmap, RoaringTreemap};

use super::{Shell, lines};
use crate::reader::gzip;

const TEXT: &[u8] = b"70\n55\n";

/// What `xz` and `zstd` make of that.
const XZ: &[u8] = b"\xfd7zXZ\x00\x00\x04\xe6\xd6\xb4F\x02\x00\x21\x01\x0c\x00\x00\x00\x8f\x98\
    A\x9c\x01\x00\x0570\x0a55\x0a\x00\x00\x00\xd5I\x83\x7ed\xda\xeex\
    \x00\x01\x1e\x06\xc1\x2f\xa4\x1d\x1f\xb6\xf3\x7d\x01\x00\x00\x00\x00\x04YZ";
const ZSTD: &[u8] = b"\x28\xb5\x2f\xfd\x04X1\x00\x0070\x0a55\x0a\xdb7\x1eb";

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut compressed = Vec::new();
    bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast())
        .read_to_end(&mut compressed)
        .unwrap();
    compressed
}

fn npy(description: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let text = format!("{{'descr': {description}, 'fortran_order': False, 'shape': {shape}, }}");
    [b"\x93NUMPY\x01\0\x76\0", format!("{text:117}\n").as_bytes(), data].concat()
}

fn tar(contents: &[u8]) -> Vec<u8> {
    let mut file = vec![0; 2048];
    file[..3].copy_from_slice(b"123");
    file[124..135].copy_from_slice(format!("{:011o}", contents.len()).as_bytes());
    file[148..156].fill(b' ');
    let sum: u32 = file.iter().map(|&byte| u32::from(byte)).sum();
    file[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
    file[512..512 + contents.len()].copy_from_slice(contents);
    file
}

fn treemap(keys: impl IntoIterator<Item = u64>) -> Vec<u8> {
    let mut bytes = Vec::new();
    RoaringTreemap::from_iter(keys).serialize_into(&mut bytes).unwrap();
    bytes
}

#[test]
fn every_codec_with_several_members_padding_and_damage() {
    let shell = Shell::new();
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0\n\n";
    for (name, bytes) in [
        ("gzip", gzip(TEXT)),
        ("xz", XZ.to_vec()),
        ("bzip2", bzip2(TEXT)),
        ("zstd", ZSTD.to_vec()),
        ("zstd", [skippable, ZSTD].concat()),
    ] {
        assert_eq!(shell.rows(&bytes, ""), "55|70");
        let padded = [&bytes[..], &bytes, &[0; 512]].concat();
        shell.build(&padded, "--sequence");
        assert_eq!(shell.bytes("dump d", ""), TEXT.repeat(2));
        shell.build("55\n", "");
        assert_eq!(shell.bytes("get d", &bytes), b"70\tno\n55\tyes\n");

        shell.fails("build - -o d", &bytes[..bytes.len() - 2], 1, &[name, "cut short"]);
        shell.fails("build - -o d", [&bytes[..], b"9\n"].concat(), 1, &[name]);
        let mut damaged = bytes.clone();
        damaged[bytes.len() - 3] ^= 1;
        shell.fails("build - -o d", damaged, 1, &[name, "damaged"]);
        shell.fails("build - -o d", gzip(&bytes), 1, &[name, "twice"]);
    }
}

#[test]
fn zstd_has_the_limit_on_expansion_too() {
    // A window of 128 KiB, and blocks that repeat one byte so often.
    let bomb = [&b"\x28\xb5\x2f\xfd\0\x38"[..], &b"\x02\0\x10\0".repeat(300)].concat();
    let mut source = sdict::input::Source::new(&bomb[..]).unwrap();
    let error = std::io::copy(&mut source, &mut std::io::sink()).unwrap_err();
    assert!(error.to_string().contains("zstd data expands"), "{error}");
}

#[test]
fn numpy_arrays_of_any_integer_type() {
    let shell = Shell::new();
    let wide = npy("'<u8'", "(2,)", &[55u64, 70].map(u64::to_le_bytes).concat());
    for (bytes, rows) in [
        (npy("'|u1'", "(2, 1)", &[200, 7]), "7|200"),
        (npy("'|i1'", "(3,)", &[254, 7, 255]), "-2|-1|7"),
        (npy("'>i2'", "(1, 3)", &[1, 0, 255, 0, 128, 0]), "-32768|-256|256"),
        (npy("'>u4'", "()", &[0, 0, 1, 2]), "258"),
        (npy("'<i8'", "(0,)", &[]), ""),
        (gzip(&wide), "55|70"),
    ] {
        assert_eq!(shell.rows(bytes, ""), rows);
    }
    for flag in ["u64", "u32", "npy"] {
        shell.build(&wide, &format!("--format {flag}"));
        assert_eq!(shell.bytes("dump d --format npy", ""), wide);
    }
    let signed = npy("'<i8'", "(2,)", &[-1i64, 4].map(i64::to_le_bytes).concat());
    shell.fails("build - -o d --strict", &signed, 1, &["--key-format signed"]);
    assert_eq!(shell.rows(&signed, "--key-format signed"), "-1|4");
    assert_eq!(shell.bytes("dump d --format npy", ""), signed);
    shell.fails("dump d --format u64", "", 1, &["negative", "--format npy"]);
    shell.build("abc", "--sequence");
    assert_eq!(shell.bytes("dump d --format npy", ""), npy("'|u1'", "(3,)", b"abc"));

    for (bytes, cause) in [
        (npy("'<f8'", "(1,)", &[0; 8]), "astype"),
        (npy("'|b1'", "(1,)", &[1]), "flatnonzero"),
        (npy("[('a', '<u8')]", "(1,)", &[0; 8]), "not integers"),
        (npy("'|u1'", "(2, 2)", &[0; 4]), "(2, 2)"),
        (npy("'|u1'", "(3,)", &[0; 2]), "should have 3"),
        (wide.repeat(2), "should have 2"),
        (wide[..40].to_vec(), "not a whole"),
    ] {
        shell.fails("build - -o d --format u64", bytes, 1, &[cause]);
    }
}

#[test]
fn a_foreign_header_is_named_and_never_read_as_keys() {
    let shell = Shell::new();
    let delta = [&b"\xd1\xd3\x39\x64"[..], &treemap([3, 4, 7, 11])].concat();
    let zip = [&b"PK\x03\x04\x14\0\0\0\x08\0"[..], &[0; 16], b"\x02\0\0\0id"].concat();
    for (bytes, name) in [
        (tar(TEXT), "tar archive"),
        (gzip(&tar(TEXT)), "tar archive"),
        (delta.clone(), "deletion vector"),
        ([&[1, 0, 0, 0, 40][..], &delta].concat(), "deletion vector"),
        (zip, "ZIP"),
        (shell.build("1\n", ""), "a dictionary"),
    ] {
        for flags in ["", "--format u32", "--key-format text"] {
            shell.fails(&format!("build - -o e {flags}"), &bytes, 1, &[name]);
        }
    }
    assert_eq!(shell.rows(&delta[4..], ""), "3|4|7|11");
    shell.build(treemap([3, 4, 7, 11]), "--format u32");
    assert_eq!(shell.text("dump d"), lines([3, 4, 7, 11]));

    let noise = Vec::from_iter(super::random_keys(300, 64).into_iter().map(|key| key as u8));
    for bytes in [noise, b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0".repeat(8)] {
        let errors = shell.run("build - -o e", bytes).errors;
        assert!(errors.contains("is not text") && !errors.contains("--"), "{errors}");
    }
}

#[test]
fn an_array_may_start_with_any_signature() {
    let shell = Shell::new();
    for first in [12_346, 12_347, 559_903, 67_324_752, 407_710_288, 1_681_511_377, 4_247_762_216] {
        let keys = [first, first + 2, first + 70_000, 4_290_000_000];
        for (flag, bytes) in [
            ("u32", keys.map(u32::to_le_bytes).concat()),
            ("u64", keys.map(|key| u64::from(key).to_le_bytes()).concat()),
        ] {
            assert_eq!(
                shell.rows(bytes, &format!("--format {flag}")),
                keys.map(|key| key.to_string()).join("|")
            );
        }
    }
    assert_eq!(shell.rows([0; 8], "--format u64"), "0");
}

#[test]
fn bitmaps_are_recognised_by_parsing_them() {
    let shell = Shell::new();
    // The first bytes of this one are text.
    let mut runs = RoaringBitmap::new();
    for container in 0..2314 {
        runs.insert_range(container << 16..(container << 16) + 9);
    }
    runs.optimize();
    let mut bytes = Vec::new();
    runs.serialize_into(&mut bytes).unwrap();
    shell.build(&bytes, "");
    assert_eq!(shell.bytes("dump d --format roaring", ""), bytes);

    // These numbers of buckets are the cookies of the 32-bit format.
    for buckets in [12_346, 12_347] {
        shell.build(treemap((0..buckets).map(|bucket| bucket << 32)), "");
        assert_eq!(shell.info()["len"], buckets);
    }
    // And this is gzip's signature. Most are empty, which is quicker.
    let mut bytes = treemap([7]);
    bytes[..8].copy_from_slice(&559_903u64.to_le_bytes());
    (1..559_903u32).for_each(|high| {
        bytes.extend_from_slice(&[high.to_le_bytes(), *b":0\0\0", [0; 4]].concat())
    });
    assert_eq!(shell.rows(&bytes, ""), "7");

    let repeated = [&2u64.to_le_bytes()[..], &treemap([1, 2])[8..], &treemap([9])[8..]].concat();
    shell.fails("build - -o d", repeated, 1, &["bucket 0 is repeated"]);
}

#[test]
fn a_bitmap_whose_first_bytes_come_alone() {
    let shell = Shell::new();
    // Its first byte is a line feed.
    let bytes = treemap((0..10).map(|bucket| bucket << 32));
    let mut child = shell.command("build - -o d -q").stdin(Stdio::piped()).spawn().unwrap();
    for part in [&bytes[..1], &bytes[1..]] {
        child.stdin.as_mut().unwrap().write_all(part).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(200));
    }
    assert!(child.wait().unwrap().success());
    assert_eq!(shell.info()["len"], 10);
}
