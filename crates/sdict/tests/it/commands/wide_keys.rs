use std::net::{Ipv4Addr, Ipv6Addr};

use succinct_dict::{Stored, WideMap};

use super::{LAYOUTS, Shell, lines, random_keys};

fn uuid(key: u128) -> String {
    let hex = format!("{key:032x}");
    [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
}

#[test]
fn each_form_is_remembered() {
    type Form = (&'static str, u32, fn(u128) -> String);
    let forms: [Form; 7] = [
        ("decimal", 100, |key| key.to_string()),
        ("hex", 64, |key| format!("{key:016x}")),
        ("hex", 128, |key| format!("{key:032X}")),
        ("hex", 128, |key| format!("{key:032x}{:08x}", key as u32)),
        ("uuid", 128, uuid),
        ("ipv4", 32, |key| Ipv4Addr::from(key as u32).to_string()),
        ("ipv6", 128, |key| Ipv6Addr::from(key).to_string()),
    ];
    let shell = Shell::new();
    for layout in LAYOUTS.map(|layout| format!("--layout {layout}")) {
        for (name, bits, write) in forms {
            let keys: Vec<String> = random_keys(300, bits).into_iter().map(write).collect();
            let (present, absent) = (&keys[7], write(12345));
            shell.build(lines(keys.iter().rev()), &layout);
            assert_eq!(shell.text("dump d"), lines(&keys));
            let queries = format!("{} {absent}", present.to_uppercase());
            assert_eq!(
                shell.text(&format!("get d {queries}")),
                format!("{present}\tyes\n{absent}\tno\n")
            );
            assert_eq!(shell.info()["key_format"], name);

            let rows = keys.iter().enumerate().map(|(row, key)| format!("{key},v{}", row % 5));
            let table = format!("key,value\n{}", lines(rows));
            shell.build(&table, &layout);
            assert_eq!(shell.text("dump d"), table);
            assert!(
                shell.text(&format!("hash d {present}")).starts_with(&format!("{present}\tyes\t"))
            );
        }
    }
}

#[test]
fn a_late_key_may_widen_all_of_them() {
    let shell = Shell::new();
    let numbers = lines((0..5000).chain([u128::MAX]));
    shell.build(&numbers, "");
    assert_eq!(shell.text("dump d"), numbers);
    assert!(shell.text("info d").contains("universe: 340282366920938463463374607431768211456\n"));

    let old = lines((0..5000).map(Ipv4Addr::from));
    shell.build(format!("{old}2001:db8::1\n"), "");
    assert_eq!(shell.text("dump d"), format!("{old}2001:db8::1\n"));
    shell.build(format!("{old}::1\n"), "");
    assert_eq!(shell.text("dump d"), format!("::1\n{old}"));
}

#[test]
fn universes_beyond_64_bits() {
    let shell = Shell::new();
    shell.build("5\n", "--universe 2^128");
    assert!(shell.text(&format!("hash d {}", u128::MAX)).contains("\tno\t3402823669"));
    shell.fails("build - -o d --universe 2^160", "5\n", 1, &["2^128"]);
    let digest = "ab".repeat(20);
    shell.build(&digest, "--universe 2^160");
    assert_eq!(shell.text(&format!("hash d {}", "0".repeat(40))), "0".repeat(40) + "\tno\t-\n");
    shell.fails("get d abcd", "", 1, &["4 digits", "40"]);
    shell.fails("build - -o d --universe 2^64", &digest, 1, &["line 1", "2^160"]);
}

#[test]
fn byte_strings_from_the_library_are_hexadecimal() {
    let shell = Shell::new();
    let map = WideMap::<[u8; 3], [u8; 2]>::builder().build([([0, 1, 0xab], [0xcd, 2])]).unwrap();
    shell.write("d", map.to_bytes());
    assert_eq!(shell.text("dump d"), "key,value\n0001ab,cd02\n");
    assert_eq!(shell.text("get d 0001AB 0001ac"), "0001ab\tyes\tcd02\n0001ac\tno\n");
}
