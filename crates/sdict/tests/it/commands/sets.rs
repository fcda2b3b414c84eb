use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use super::{LAYOUTS, Shell, lines, random_keys};
use crate::reader::gzip;

#[test]
fn every_command_in_every_layout() {
    let (shell, keys) = (Shell::new(), random_keys(20_000, 32));
    let optimum: f64 =
        (0..keys.len()).map(|i| ((2f64.powi(32) - i as f64) / (i + 1) as f64).log2()).sum();
    let queries: Vec<u128> = keys.iter().step_by(97).flat_map(|&key| [key, key + 1]).collect();
    let answer = |key| format!("{key}\t{}", if keys.contains(key) { "yes" } else { "no" });
    for layout in LAYOUTS {
        let file = shell.build(lines(&keys), &format!("--universe 2^32 --layout {layout}"));
        assert_eq!(shell.text("dump d"), lines(&keys));
        assert_eq!(
            shell.bytes("get d", lines(&queries)),
            lines(queries.iter().map(answer)).as_bytes()
        );
        assert_eq!(shell.text("check d"), "d: ok\n");
        let info = shell.info();
        assert_eq!((&info["kind"], &info["layout"]), (&"set".into(), &layout.into()));
        assert_eq!((&info["len"], &info["universe"]), (&keys.len().into(), &(1u64 << 32).into()));
        assert_eq!(info["file_bits"], 8 * file.len());
        assert!((info["optimum_bits"].as_f64().unwrap() - optimum).abs() < 0.01);
        assert!(8.0 * (file.len() as f64) < optimum + 0.05 * keys.len() as f64 + 1024.0);
        assert!(info["table_bits"].is_u64());
    }
}

#[test]
fn build_ends_with_the_size_the_optimum_and_the_difference() {
    let shell = Shell::new();
    let outcome = shell.run("build - -o d --universe 1024", "id\n5\n5\n");
    let bits = 8 * shell.read("d").len();
    let summary = String::from_utf8(outcome.bytes).unwrap();
    for part in
        [format!("size:       {bits} bits"), "optimum:    10.0".into(), format!("+{}.0", bits - 10)]
    {
        assert!(summary.contains(&part), "{summary}");
    }
    assert_eq!(
        outcome.errors,
        format!(
            "note: first row (line 2): decimal key 5 from column 1 (\"id\"), no value\n\
             note: skipped the header on line 1: \"id\"\nnote: skipped 1 repeated row\n\
             wrote {} bytes: {bits} bits a key, {}% ({} bytes) over the optimum\n\
             a plain array of 2-byte keys would take 2 bytes\n",
            bits / 8,
            (bits - 10) * 10,
            bits / 8 - 1
        )
    );
    assert_eq!(shell.bytes("build - -o - --universe 1024", "5"), shell.read("d"));
    assert_eq!(shell.bytes("get - 5", shell.read("d")), b"5\tyes\n");
}

#[test]
fn hash_numbers_both_sides_without_gaps() {
    let shell = Shell::new();
    for layout in LAYOUTS {
        shell.build("10\n20\n30\n", &format!("--universe 64 --layout {layout}"));
        let answers = String::from_utf8(shell.bytes("hash d", lines(0..64))).unwrap();
        for (side, len) in [("\tyes\t", 3), ("\tno\t", 61)] {
            let numbers = answers.lines().filter_map(|line| line.split_once(side)?.1.parse().ok());
            let mut numbers: Vec<u64> = numbers.collect();
            numbers.sort_unstable();
            assert_eq!(numbers, Vec::from_iter(0..len));
        }
        let outside = [64, u64::MAX.into(), u128::MAX];
        let expected = lines(outside.map(|key| format!("{key}\tno\toutside")));
        assert_eq!(shell.bytes("hash d", lines(outside)), expected.as_bytes());
    }
}

#[test]
fn the_smallest_and_largest_sets() {
    let shell = Shell::new();
    let ends = lines([0, u64::MAX - 1, u64::MAX]);
    for layout in LAYOUTS {
        for (keys, universe) in [("", "0"), ("", "1"), ("", "2^64"), ("0\n", "1"), (&ends, "2^64")]
        {
            shell.build(keys, &format!("--universe {universe} --layout {layout}"));
            assert_eq!(shell.text("dump d"), keys);
            assert_eq!(shell.text("get d 0"), if keys.is_empty() { "0\tno\n" } else { "0\tyes\n" });
            shell.text("check d");
        }
    }
    assert!(shell.text("info d").contains("universe: 18446744073709551616\n"));
}

#[test]
fn full_sparse_and_crowded_sets_are_right_around_every_key() {
    let shell = Shell::new();
    let crowded = [1].into_iter().chain(1 << 30..(1 << 30) + 300).chain([1 << 40]).collect();
    let cases: [(Vec<u128>, u128); 4] = [
        ((0..100).collect(), 100),
        (vec![3, 700], 1027),
        (vec![0, (1 << 64) - 2, (1 << 64) - 1], 1 << 64),
        (crowded, (1 << 40) + 1),
    ];
    for (keys, universe) in cases {
        let around = keys.iter().flat_map(|&key| [key.saturating_sub(1), key, key + 1]);
        let queries: Vec<u128> = around.chain(701..=1027).collect();
        let answer = |key| format!("{key}\t{}", if keys.contains(key) { "yes" } else { "no" });
        let answers = lines(queries.iter().map(answer));
        for layout in LAYOUTS {
            shell.build(lines(&keys), &format!("--universe {universe} --layout {layout}"));
            assert_eq!(shell.text("dump d"), lines(&keys));
            assert_eq!(shell.bytes("get d", lines(&queries)), answers.as_bytes());
        }
    }
}

#[test]
fn order_repeats_gzip_and_threads_do_not_change_the_file() {
    let (shell, keys) = (Shell::new(), random_keys(50_000, 40));
    let clean = shell.build(lines(&keys), "--threads 1");
    assert_eq!(shell.build(gzip(lines(&keys).as_bytes()), "--threads 3"), clean);
    assert_eq!(shell.build(lines(keys.iter().rev().chain(&keys)), ""), clean);
    assert_eq!(shell.build("8\n".repeat(100_000), ""), shell.build("8", ""));
}

#[test]
fn las_vegas_takes_a_seed_and_reports_its_route() {
    let (shell, keys) = (Shell::new(), lines(random_keys(200_000, 40)));
    assert_ne!(
        shell.build(&keys, "--layout las-vegas"),
        shell.build(&keys, "--layout las-vegas --seed 7")
    );
    assert_eq!(shell.text("dump d"), keys);
    let info = shell.info();
    assert!(info["pairs"].as_u64().unwrap() > info["bad_pairs"].as_u64().unwrap());
    assert!((0.5..1.0).contains(&info["fast_path_share"].as_f64().unwrap()));
    assert!(info["route"].as_str().unwrap().ends_with("-pairs"));
    let share = |route| info[format!("{route}_share")].as_f64().unwrap();
    let shares = ["fast_path", "slow_path", "blocked", "hashed", "tree"].map(share);
    assert!((shares.iter().sum::<f64>() - 1.0).abs() < 1e-5);
}

#[test]
fn larger_cells_make_a_smaller_file() {
    let (shell, keys) = (Shell::new(), lines(random_keys(20_000, 32)));
    assert!(
        shell.build(&keys, "--cell-keys 16").len() > shell.build(&keys, "--cell-keys 128").len()
    );
    assert_eq!(shell.text("dump d"), keys);
}

#[test]
fn queries_follow_the_rules_of_input() {
    let shell = Shell::new();
    shell.build("16\n1234\n", "");
    let expected = "16\tyes\n16\tyes\n1234\tyes\n5\tno\n";
    assert_eq!(shell.text("get d 0x10 016.0 1,234 +5"), expected);
    let messy = "\u{feff}Keys\r\n0x10\r\n\r\n# more\r\n \"016.0\" \r\n1 234,\r\n+5";
    assert_eq!(shell.bytes("get d", gzip(messy.as_bytes())), expected.as_bytes());
    shell.fails("get d 192.168.100.200", "", 1, &["IPv4", "--thousands point"]);
    shell.fails("get d -5", "", 1, &["-5", "negative"]);
    shell.fails("get d", "16\n1.23457E+15\n", 1, &["line 2", "rounded"]);
    assert_eq!(shell.bytes("get d", "id\n\"16\",\nid\n5\n"), b"16\tyes\n5\tno\n");
    assert_eq!(shell.bytes("get d", "id\n"), b"");
    shell.fails("get d", "id\nsixteen\n16\n", 1, &["line 2", "sixteen"]);
    shell.fails("get d", "Invalid API key\n", 1, &["line 1", "Invalid"]);
    shell.fails("get d", "sixteen\n", 1, &["line 1", "sixteen"]);
}

#[test]
fn each_query_is_answered_before_the_next_is_sent() {
    let shell = Shell::new();
    shell.build("1\n", "");
    let mut child =
        shell.command("get d").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (query, answer) in [("1\n", "1\tyes"), ("2\r\n", "2\tno"), ("1\n\n", "1\tyes")] {
        child.stdin.as_mut().unwrap().write_all(query.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn help_has_examples_and_completions_have_the_flags() {
    let shell = Shell::new();
    for command in
        ["", "build", "get", "hash", "dump", "info", "check", "completions", "union", "subtract"]
    {
        assert!(shell.text(&format!("{command} --help")).contains("Examples:"));
    }
    for name in ["bash", "zsh", "fish", "powershell"] {
        assert!(shell.text(&format!("completions {name}")).contains("guard-formulas"));
    }
}
