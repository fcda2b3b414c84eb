//! `union`, `intersect` and `subtract`, against `BTreeSet`.

use std::collections::BTreeSet;

use super::{LAYOUTS, Shell, lines};

/// The multiples of `step`, from `start` to 600.
fn multiples(start: i128, step: usize) -> BTreeSet<i128> {
    (start..600).step_by(step).collect()
}

fn check(sets: [BTreeSet<i128>; 3], write: fn(i128) -> String, flags: &str) {
    let shell = Shell::new();
    let text = |set: &BTreeSet<i128>| lines(set.iter().map(|&key| write(key)));
    for ((name, set), layout) in ["a", "b", "c"].iter().zip(&sets).zip(LAYOUTS) {
        shell.bytes(&format!("build - -o {name} --layout {layout} {flags}"), text(set));
    }
    let [a, b, c] = &sets;
    for (command, expected) in [
        ("union a b", a | b),
        ("union c a b a --layout exact", &(a | b) | c),
        ("intersect c b", b & c),
        ("intersect a b c", &(a & b) & c),
        ("subtract c a", c - a),
        ("subtract a b c", &(a - b) - c),
    ] {
        shell.text(&format!("{command} -o d"));
        assert_eq!(shell.text("dump d"), text(&expected), "{command}");
    }
}

#[test]
fn sets_of_any_layout_universe_and_width() {
    let small = || [multiples(0, 2), multiples(0, 3), multiples(0, 5)];
    let decimal = |key: i128| key.to_string();
    let [a, b, mut c] = small();
    c.insert(1 << 100);
    check([a, b, c], decimal, "");
    check([multiples(-6, 2), multiples(-600, 3), multiples(0, 5)], decimal, "--key-format signed");
    // Only the second is recognised as signed.
    check([multiples(0, 2), multiples(-600, 3), multiples(0, 5)], decimal, "");
    // The sets have the forms ipv4, ip and ipv6.
    let address = |key: i128| match key {
        ..0 => format!("::1:{:x}", key + 600),
        _ => format!("10.0.{}.{}", key / 256, key % 256),
    };
    check([multiples(0, 2), multiples(-600, 3), (-99..0).collect()], address, "");
    check(small(), |key| format!("ab{key:038x}"), "");
    check(small(), |key| format!("2001:db8::1:{key:x}"), "");
    check([multiples(0, 2), BTreeSet::new(), multiples(0, 5)], |key| format!("AB{key:038X}"), "");
}

#[test]
fn runs_are_passed_over_whole_and_the_universe_is_kept() {
    let shell = Shell::new();
    shell.bytes("build - -o a --universe 2^60", format!("0..{}\n", 1u64 << 50));
    shell.bytes("build - -o b", format!("7..{}\n", 1u64 << 49));
    shell.bytes("build - -o wide", format!("5\n{}\n", 1u128 << 90));
    for (command, len, universe) in [
        ("union b a", (1u64 << 50) + 1, 1u64 << 60),
        ("intersect a b", (1 << 49) - 6, (1 << 49) + 1),
        ("subtract a b wide", (1 << 49) + 6, 1 << 60),
        ("intersect wide a --universe 10", 1, 10),
    ] {
        shell.text(&format!("{command} -o d"));
        let info = shell.info();
        assert_eq!((&info["len"], &info["universe"]), (&len.into(), &universe.into()), "{command}");
    }
    shell.fails("union a wide -o d", "", 1, &["a: ", "64 bits"]);
    shell.fails("union a b -o d --universe 10", "", 1, &["universe 10"]);
}

#[test]
fn other_forms_and_kinds_are_refused() {
    let shell = Shell::new();
    let inputs = ["7", "0.0.0.7", "ACGTACGT", "ACGTACGTA", "7,a"];
    for (name, text) in inputs.iter().enumerate() {
        shell.bytes(&format!("build - -o {name}"), text);
    }
    shell.fails("union 0 1 -o d", "", 1, &["decimal in 0", "ipv4 in 1"]);
    shell.fails("intersect 2 3 -o d", "", 1, &["8 bases", "9 bases"]);
    shell.fails("subtract 0 4 -o d", "", 1, &["4 is a map"]);
    shell.fails("union 2 2 -o 2", "", 1, &["both the input and the output"]);
    shell.fails("union 0 -o d", "", 2, &["2 values"]);
    assert!(!shell.path("d").exists());
}
