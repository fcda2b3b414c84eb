//! Ranges of keys, in and out.

use super::{LAYOUTS, Shell, lines};

#[test]
fn ranges_give_the_file_of_their_keys() {
    let shell = Shell::new();
    for flags in LAYOUTS.map(|layout| format!("--layout {layout}")) {
        for scale in [3, 3000] {
            let keys = shell.build(lines((5..=scale + 9).chain([1 << 20])), &flags);
            let text = format!("1048576\n7-{}\n5..{}\n8\n7 - 8\n", scale + 9, scale + 5);
            assert_eq!(shell.build(text, &flags), keys);
            let text = format!("first last\n5 {}\n1048576 1048576\n", scale + 9);
            assert_eq!(shell.build(text, &format!("--ranges {flags}")), keys);
        }
    }
    assert_eq!(
        shell.rows("10.0.0.4/31\n10.0.0.1\n10.0.0.7-10.0.0.8\n", ""),
        "10.0.0.1|10.0.0.4|10.0.0.5|10.0.0.7|10.0.0.8"
    );
    assert_eq!(shell.rows("10.0.0.4/31\n::2/127\n::3\n", ""), "::2|::3|10.0.0.4|10.0.0.5");
    assert_eq!(shell.rows("1..2\n-2..-1\n", ""), "-2|-1|1|2");
    shell.fails("build - -o d --universe 9", "1\n5..9\n", 1, &["line 2", "key 9"]);
    shell.fails("build - -o d --ranges", "1\n5\n", 1, &["no ends"]);
    shell.fails("build - -o d --ranges", "1,2\n5,4\n", 1, &["line 2", "ends before it starts"]);
}

#[test]
fn a_set_takes_long_ranges_whole() {
    let shell = Shell::new();
    assert!(shell.build("0.0.0.0/2\n128.0.0.0/2\n192.0.2.7\n", "").len() < 200);
    assert_eq!(shell.info()["len"], (1u64 << 31) + 1);
    assert_eq!(shell.text("get d 63.255.255.255 64.0.0.0"), "63.255.255.255\tyes\n64.0.0.0\tno\n");

    let long = format!("5..{}\n", 1u64 << 40);
    shell.build(&long, "");
    for format in ["roaring", "u32"] {
        shell.fails(&format!("dump d --format {format}"), "", 1, &["32 bits"]);
    }
    shell.fails("build - -o d --layout exact", &long, 1, &["--layout blocked"]);
}

#[test]
fn runs_pass_through_roaring_whole() {
    let shell = Shell::new();
    for (format, first) in [("roaring", 0), ("roaring64", (1u64 << 32) - 77)] {
        let file = shell.build(format!("{first}..{}\n", first + (1 << 28) - 1), "");
        assert_eq!(shell.build(shell.bytes(&format!("dump d --format {format}"), ""), ""), file);
    }
}

#[test]
fn a_map_expands_its_ranges_up_to_a_limit() {
    let shell = Shell::new();
    assert_eq!(shell.rows("1,2,a\n4,4,b\n", "--ranges"), "1,a|2,a|4,b");
    shell.fails("build - -o d", "1..3,a\n3..4,b\n", 1, &["key 3", "line 2", "line 1"]);
    assert_eq!(shell.rows("1..3,a\n3..4,b\n", "--duplicates last"), "1,a|2,a|3,b|4,b");
    let large = "10.0.0.0/30,a\n128.0.0.0/1,b\n";
    shell.fails("build - -o d", large, 1, &["line 2", "67108864", "pass --key 1"]);
    shell.build(large, "--key 1");
    assert_eq!(shell.info()["len"], (1u64 << 31) + 4);
}

#[test]
fn wide_ranges_that_cannot_be_stored_say_why() {
    let shell = Shell::new();
    for text in ["::1\n2001:db8::/32\n", "::1\n::/0\n", "fe80::1\n128.0.0.0/1\n"] {
        shell.fails("build - -o d", text, 1, &["line 2", "64 bits", "limit"]);
    }
    shell.fails("build - -o d", format!("0..{}", u64::MAX), 1, &["2^64"]);
}
