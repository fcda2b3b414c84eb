//! Signed keys, k-mers, MAC addresses and text, through every command.

use succinct_dict::{Set, Stored, fingerprint};

use super::{LAYOUTS, Shell, lines, random_keys};

#[test]
fn signed_keys_are_in_numeric_order() {
    let shell = Shell::new();
    for layout in LAYOUTS.map(|layout| format!("--layout {layout}")) {
        assert_eq!(shell.rows("7\n-3\n5000000000\n−20\n", &layout), "-20|-3|7|5000000000");
        assert_eq!(shell.text("get d -3 3 -21 -999"), "-3\tyes\n3\tno\n-21\tno\n-999\tno\n");
        assert!(shell.text("hash d -999").ends_with("\toutside\n"));
    }
    assert_eq!(shell.info()["key_format"], "signed");
    for ends in [[i64::MIN.into(), -1, i64::MAX.into()], [i128::MIN, -1, i128::MAX]] {
        assert_eq!(shell.rows(lines(ends), ""), ends.map(|end| end.to_string()).join("|"));
    }
    assert_eq!(shell.rows("-2,a\n-1,b\n9,c\n", "--universe 10"), "-2,a|-1,b|9,c");
    shell.fails("build - -o d --universe 10", "-2\n-1\n10\n", 1, &["key 10", "universe 10"]);
    shell.fails("build - -o d --key-format decimal", "-2\n-1\n", 1, &["negative"]);
}

#[test]
fn late_negative_keys_move_the_others_and_cost_at_most_a_bit() {
    let shell = Shell::new();
    shell.build(lines((0..5000).chain((-3000..0).rev())), "");
    assert_eq!(shell.text("dump d"), lines(-3000..5000));
    assert_eq!(shell.info()["universe"], 4096 + 5000);
}

#[test]
fn k_mers_take_two_bits_a_base() {
    let shell = Shell::new();
    for bases in [8, 21, 32, 33, 64] {
        let spell = |key: u128| -> String {
            (0..bases)
                .rev()
                .map(|place| ['A', 'C', 'G', 'T'][(key >> (2 * place)) as usize % 4])
                .collect()
        };
        let k_mers = Vec::from_iter(random_keys(50, 2 * bases).into_iter().map(spell));
        shell.build(lines(k_mers.iter().rev().map(|k_mer| format!("{k_mer} 2"))), "--strict");
        assert_eq!(
            shell.text("dump d"),
            format!("key,value\n{}", lines(&k_mers).replace('\n', ",2\n"))
        );
        assert_eq!(
            shell.text(&format!("hash d {}", k_mers[3].to_lowercase())),
            format!("{}\tyes\t3\n", k_mers[3])
        );
        assert_eq!(shell.info()["universe"].as_f64(), Some(4f64.powi(bases as i32)));
    }
    shell.fails("get d", "ACGT\n", 1, &["4 bases", "64"]);
    shell.fails(
        "build - -o d",
        "ACGTACGTA\nACGTTCGTA\nACGTNCGTA\n",
        1,
        &["line 3", "A, C, G and T"],
    );
}

#[test]
fn mac_addresses_in_any_spelling() {
    let shell = Shell::new();
    let spellings = ["00:00:5e:00:53:0a", "00-00-5E-00-53-0A", "0000.5e00.530a"];
    for spelling in spellings {
        assert_eq!(shell.rows(format!("mac,host\n{spelling},a\n"), ""), format!("{spelling},a"));
        let queries = format!("get d {} 0:0:5e:0:53:a 00005e00530a", spellings.join(" "));
        assert_eq!(shell.text(&queries), format!("{spelling}\tyes\ta\n").repeat(5));
    }
}

#[test]
fn text_is_stored_as_the_fingerprint_of_the_library() {
    let shell = Shell::new();
    let words = ["fig", "Fig", "New York", "007", "7", "---", "a,b", "né", "-5", "1-9"];
    let outcome = shell
        .run("build - -o d --key-format text --strict", format!("# words\n{}fig\n", lines(words)));
    assert!(outcome.errors.contains("chance of 5.4e-19"), "{}", outcome.errors);
    let set = Set::from_bytes(shell.read("d")).unwrap();
    assert!(set.len() == 10 && words.iter().all(|word| set.contains(fingerprint(word))));

    let answers = lines(words).replace('\n', "\tyes\n") + "FIG\tno\n# words\tno\nfig\tyes\n";
    assert_eq!(shell.bytes("get d", lines(words) + "FIG\n# words\n\"fig\"\n"), answers.as_bytes());
    assert_eq!(shell.bytes("get d --no-quotes", "\"fig\"\n"), b"\"fig\"\tno\n");
    assert!(shell.text("hash d fig").starts_with("fig\tyes\t"));
    let info = shell.info();
    assert_eq!(
        (&info["fingerprint_bits"], &info["false_positive_rate"]),
        (&64.into(), &5.421e-19.into())
    );
    let dump = shell.run("dump d", "");
    assert!(dump.errors.contains("not kept"));
    assert_eq!(dump.bytes, lines(set.iter().map(|key| format!("{key:016x}"))).as_bytes());
}

#[test]
fn the_width_of_a_fingerprint_sets_the_chance_of_a_wrong_yes() {
    let shell = Shell::new();
    let words = |range: std::ops::Range<u32>| lines(range.map(|n| format!("w{n}")));
    for (bits, expected) in [(12, 130..250), (100, 0..1), (128, 0..1)] {
        shell.build(words(0..200), &format!("--key-format text --fingerprint-bits {bits}"));
        let found = |range| {
            String::from_utf8(shell.bytes("get d", words(range))).unwrap().matches("yes").count()
        };
        assert_eq!(found(0..200), 200);
        assert!(expected.contains(&found(200..4200)));
    }
    shell.fails("build - -o d --fingerprint-bits 32", "", 2, &["--key-format text"]);
}

#[test]
fn keys_of_a_map_may_repeat_but_not_collide() {
    let shell = Shell::new();
    shell.build("word\tcount\nfig\t5\nred fig\t7\nfig\t5\n", "--key-format text --strict");
    assert_eq!(shell.bytes("get d", "red fig\nword\n"), b"red fig\tyes\t7\nword\tno\n");
    shell.fails(
        "build - -o d --key-format text",
        "fig\t5\nfig\t6\n",
        1,
        &["line 2", "--duplicates"],
    );
    let colliding = lines((0..300).map(|n| format!("w{n}\t1")));
    let flags = "--key-format text --fingerprint-bits 8 --duplicates first";
    shell.fails(&format!("build - -o d {flags}"), colliding, 1, &["different keys", "collide"]);
}
