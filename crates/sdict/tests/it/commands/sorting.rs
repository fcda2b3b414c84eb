//! Inputs that are sorted on disk, and keys that have several values.

use super::{Shell, lines, random_keys};

#[test]
fn the_budget_of_memory_does_not_change_the_file() {
    type Writer = fn(u128) -> String;
    let shell = Shell::new();
    let kinds: [(Writer, &str); 6] = [
        (|key| key.to_string(), ""),
        (|key| format!("{}", 9 - (key << 60) as i128), ""),
        (|key| format!("{key}..{}", key + key % 50), ""),
        (|key| format!("{key:040x},{}", key % 3000 * 1000), ""),
        (|key| format!("{key},v{}", key % 7), ""),
        (|key| format!("w{key}\t{key}"), "--key-format text"),
    ];
    let mut keys = Vec::from_iter(random_keys(9000, 40));
    keys.sort_by_key(|key| key.reverse_bits());
    for (write, flags) in kinds {
        let rows = lines(keys.iter().chain(&keys[..500]).map(|&key| write(key)));
        assert_eq!(shell.build(&rows, &format!("--memory 64K {flags}")), shell.build(&rows, flags));
    }
    shell.fails("build - -o d --memory lots", "", 2, &["500M"]);
}

#[test]
fn duplicates_are_found_in_different_parts() {
    let shell = Shell::new();
    let rows = lines((0..9000).map(|row| format!("{},r{}", row % 3000, row / 3000)));
    let all = |value: &str| {
        format!("key,value\n{}", lines((0..3000).map(|key| format!("{key},{value}"))))
    };
    shell.fails("build - -o d --memory 64K", &rows, 1, &["\"r0\"", "\"r1\"", "--duplicates"]);
    for (choice, value) in [("first", "r0"), ("last", "r2")] {
        let file = shell.build(&rows, &format!("--memory 64K --duplicates {choice}"));
        // The labels that lost are not stored.
        assert_eq!(file, shell.build(all(value), ""));
    }
    assert_eq!(shell.rows("8,a\n8,b\n8,a\n", "--duplicates last"), "8,a");
}
