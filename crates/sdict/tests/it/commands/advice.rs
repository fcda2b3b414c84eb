//! Each refusal and each warning is followed as a user would follow it.

use super::Shell;

/// The flags in advice that have a value.
const WITH_VALUE: &str = "--key --value --key-format --delimiter --skip --duplicates --thousands \
    --encoding --empty-values --format --fingerprint-bits --layout";

/// The groups of flags that `message` offers, such as `--key 2 --value 1`.
fn ways_out(message: &str) -> Vec<String> {
    let (mut ways, mut is_open) = (Vec::<String>::new(), false);
    let mut words = message.split_whitespace().peekable();
    while let Some(word) = words.next() {
        let mut flag = word.to_owned();
        if WITH_VALUE.split(' ').any(|known| known == word) {
            // Not a flag that is only mentioned.
            let value = words.next_if(|next| !["and", "for", "makes", "out"].contains(next));
            flag = value.map_or(String::new(), |value| format!("{word} {value}"));
        }
        let bare = flag.trim_end_matches([',', ';']);
        let is_flag = bare.starts_with("--")
            && words.peek() != Some(&"out")
            && !WITH_VALUE.split(' ').any(|known| known == bare);
        match ways.last_mut() {
            Some(way) if is_open && is_flag => *way += &format!(" {bare}"),
            _ if is_flag => ways.push(bare.into()),
            _ => {}
        }
        is_open = is_flag && bare == flag;
    }
    ways
}

/// Checks that `input` gets a message of this `level`, and that each way which it offers gives the
/// next of the `expected` rows without a warning. `*` stands for any rows.
#[track_caller]
fn follow(level: &str, input: impl AsRef<[u8]>, flags: &str, expected: &[&str]) {
    let (shell, input) = (Shell::new(), input.as_ref());
    let outcome = shell.run(&format!("build - -o d {flags}"), input);
    let message = outcome.errors.lines().find(|line| line.starts_with(level));
    let message = message.unwrap_or_else(|| panic!("no {level} in {}", outcome.errors));
    assert_eq!(shell.path("d").exists(), level == "warning", "{message}");
    if level == "warning" {
        shell.fails(&format!("build - -o e --strict -q {flags}"), input, 1, &[&message[9..]]);
        assert!(!shell.path("e").exists());
    }
    let ways = ways_out(message);
    assert_eq!(ways.len(), expected.len(), "{ways:?} in {message}");
    for (way, &expected) in ways.iter().zip(expected) {
        let is_replaced =
            |flag: &&str| way.contains(&format!("--{} ", flag.split(' ').next().unwrap()));
        let kept: String = flags
            .split("--")
            .skip(1)
            .filter(|flag| !is_replaced(flag))
            .map(|flag| format!("--{flag} "))
            .collect();
        let rows = shell.rows(input, &format!("{kept} {way}"));
        assert!(expected == "*" || rows == expected, "{way} gives {rows}, after {message}");
    }
}

/// The dump of a set of these texts.
fn prints(texts: &[&str]) -> String {
    let mut keys = Vec::from_iter(
        texts.iter().map(|text| format!("{:016x}", succinct_dict::fingerprint(text))),
    );
    keys.sort();
    keys.join("|")
}

#[test]
fn quotes_that_would_lose_rows() {
    for mark in ["\t", ",", "|"] {
        let text = "n,note,size\n1,\"open,10\n2,plain,20\n3,7\",30\n4,x,40\n".replace(',', mark);
        follow("error", text, "--key n --value size", &["1,10|2,20|3,30|4,40", "1,30|4,40"]);
    }
    follow("error", "n\t\"title\n1\ta\n2\t5\"\n3\tc\n", "", &["1,a|2,\"5\"\"\"|3,c", "3,c"]);
}

#[test]
fn quotes_that_are_text() {
    follow("error", "1\t\"a\n2\tb\n", "", &["1,\"\"\"a\"|2,b"]);
    follow("error", "1,\"a\" b\n", "", &["1,\"\"\"a\"\" b\""]);
    let kept = "1,\"\"\"a\"\"\"|2,\"\"\"b\"\" c\"";
    follow("warning", "1\t\"a\"\n2\t\"b\" c\n", "", &[kept, "1,a|2,\"\"\"b\"\" c\""]);
}

#[test]
fn row_numbers_before_the_keys() {
    for text in [
        ",customer\n0,70\n1,55\n",
        ",0\n0,70\n1,55\n",
        "Unnamed: 0;n\n0;70\n1;55\n",
        "\"\",\"V1\"\n\"1\",70\n\"2\",55\n",
        "\"x\"\n\"1\" 70\n\"2\" 55\n",
        ",order_id\n3,70\n9,55\n",
        ",0\n3,70\n9,55\n",
    ] {
        follow("error", text, "", &["55|70", "*"]);
    }
    follow(
        "error",
        ",host\n0,10.0.0.1\n1,10.0.0.2\n",
        "",
        &["10.0.0.1|10.0.0.2", "0,10.0.0.1|1,10.0.0.2"],
    );
    follow("error", ",n,town\n0,70,a\n1,55,b\n", "--value town", &["55,b|70,a", "0,a|1,b"]);
    follow("error", ",x\n0,fig\n", "", &[&prints(&["fig"]), "0,fig"]);
    follow("warning", ",price\n3,70\n9,55\n", "", &["55|70", "3,70|9,55"]);
    follow("warning", "index,user_id\n0,70\n1,55\n", "", &["0,70|1,55", "55|70"]);
    follow("warning", "score,id\n7,1\n", "", &["7,1", "1"]);
}

#[test]
fn headers_that_look_like_data_and_the_reverse() {
    follow("warning", "0,1\n70,5\n55,6\n", "", &["55,6|70,5", "0,1|55,6|70,5"]);
    follow("warning", "0\n700\n550\n610\n", "", &["550|610|700", "0|550|610|700"]);
    follow(
        "warning",
        "url\na.example\n",
        "--key-format text",
        &[&prints(&["a.example"]), &prints(&["url", "a.example"])],
    );
    follow("warning", "FACE\n0041\n", "", &["0041|FACE", "41"]);
    follow("error", "Q3,2024\n2,8\n3,9\n", "", &["2,8|3,9"]);
    follow("error", "?,?\n2,8\n3,9\n", "", &["2,8|3,9"]);
    follow("error", "# n,town\n1,a\n2,b\n", "--header", &["2,b"]);
}

#[test]
fn skipping_is_never_advised_over_data() {
    let shell = Shell::new();
    for (text, flags) in [
        ("00D0EF\n002272\n000001\n", ""),
        ("about 1,a\n2,b\n3,c\n", ""),
        ("shop,town\noops,a\n2,b\n3,c\n", ""),
        ("id\noops\n2\n3\n", ""),
        ("12x,a\n2,b\n3,c\n", ""),
        ("NaN\nNaN\n2\n3\n4\n", ""),
        ("apple\npear\n42\nplum\n", ""),
        ("ACGTNACGTA\nACGTTACGTA\nACGTGACGTA\n", ""),
        ("1,a\nid,town\n2,b\n", "--key id --value town"),
        ("192.0.2.0/255.255.255.0\n10.0.0.1\n10.0.0.2\n", ""),
    ] {
        let outcome = shell.run(&format!("build - -o d {flags}"), text);
        assert!(
            outcome.status == Some(1) && !outcome.errors.contains("--skip"),
            "{}",
            outcome.errors
        );
    }
}

#[test]
fn counts_and_ends_of_ranges() {
    follow(
        "warning",
        "     12 10.0.0.9\n      3 10.0.0.1\n",
        "",
        &["10.0.0.1,3|10.0.0.9,12", "3,10.0.0.1|12,10.0.0.9"],
    );
    follow("warning", "  12 7000\n   3 5000\n", "", &["5000,3|7000,12", "3,5000|12,7000"]);
    follow("warning", "9 ::3\n5 ::1\n2 ::2\n", "", &["::1,5|::2,2|::3,9", "*"]);
    follow("warning", "     12 pear\n      3 fig\n", "", &["*", "3,fig|12,pear"]);
    let shell = Shell::new();
    shell.fails(
        "build - -o d",
        "      1 10.0.0.9\n      1 10.0.0.1\n",
        1,
        &["pass --key 2 --value 1"],
    );
    follow("warning", "10.0.0.1\t10.0.0.2\n", "", &["10.0.0.1|10.0.0.2", "10.0.0.1,10.0.0.2"]);
    follow("warning", "from,to\n5,6\n1,2\n", "", &["1|2|5|6", "1,2|5,6"]);
    follow("warning", "1,2\n5,6\n", "", &["1|2|5|6", "1,2|5,6"]);
    follow("error", "\"1\",\"2\",\"AU\"\n\"5\",\"5\",\"CN\"\n", "", &["1,AU|2,AU|5,CN"]);
    follow("warning", "2023-2024\n5\n", "", &["5|2023|2024"]);
    follow("warning", "555-1234\n556-1200\n", "", &["*", &prints(&["555-1234", "556-1200"])]);
}

#[test]
fn keys_of_another_form() {
    for text in ["0003E0\n000120\n", "000120\n0003E0\n"] {
        follow("error", text, "", &["000120|0003E0"]);
    }
    follow("error", "00D0EF\n002272\n", "", &["002272|00D0EF"]);
    follow("error", "# Blocks\n0041..0042 ; a\n00AA ; b\n", "", &["0041,a|0042,a|00AA,b"]);
    follow("error", "0049..004A ; a\n0100 ; b\n", "", &["0049,a|004A,a|0100,b"]);
    follow("error", "deadbeef\n0123456789ab\ncafebabe\n", "", &["cafebabe|deadbeef|123456789ab"]);
    follow("error", format!("{:032}\n", 10), "", &["10", &format!("{:032}", 10)]);
    follow("error", "3\n-1\n5\n-1\n", "", &["-1|3|5"]);
    follow("error", "ACG\t2\nTTA\t1\n", "", &["ACG,2|TTA,1"]);
    follow("warning", "AAAACCCC\nACACACAC\n", "", &["AAAACCCC|ACACACAC"; 2]);
    follow("error", "ACGTACGTT\nACGTACGT\n", "", &[&prints(&["ACGTACGTT", "ACGTACGT"])]);
    follow("error", "GT".repeat(33), "", &[&prints(&[&"GT".repeat(33)])]);
    follow("error", "9".repeat(50), "", &[&"9".repeat(50), &prints(&[&"9".repeat(50)])]);
    follow("error", "98101-0001\n", "", &[&prints(&["98101-0001"])]);
}

#[test]
fn words_are_refused_with_the_name_of_their_form() {
    follow("error", "fig\nsweet cherry\n", "", &[&prints(&["fig", "sweet cherry"])]);
    follow(
        "error",
        "url\nhttp://a.example/?a,b\nb.example\nc\n",
        "",
        &[&prints(&["http://a.example/?a,b", "b.example", "c"])],
    );
    follow("error", "007\n42\nfig\npear\n", "", &[&prints(&["007", "42", "fig", "pear"])]);
    follow("error", "fig\t5\npear\t7\n", "", &["*", "5,fig|7,pear"]);
    follow("error", "1=a\n2=b\n", "", &["1,a|2,b", &prints(&["1=a", "2=b"])]);
    follow(
        "warning",
        "Roe, Jo\nDoe, Al\n",
        "--key-format text",
        &["*", &prints(&["Roe, Jo", "Doe, Al"])],
    );
    follow(
        "error",
        "0.0.0.0 a.example\n0.0.0.0 b.example\n",
        "",
        &[&prints(&["a.example", "b.example"])],
    );
    follow("error", "#rust\nfig\n", "--key-format text", &[&prints(&["#rust", "fig"])]);
}

#[test]
fn numbers_with_two_readings() {
    follow(
        "warning",
        "4000123456789010000\n4000123456789020000\n",
        "",
        &["4000123456789010000|4000123456789020000"],
    );
    follow("warning", "1234567890123456768\n1234567890123457536\n", "", &["*"]);
    follow(
        "warning",
        "1234567890123456800\n1234567890123457500\n1234567890123458300\n",
        "",
        &["*"],
    );
    follow("warning", "7\n1e+05\n", "", &["7|100000"]);
    follow("error", "1.000\n", "", &["1000", "1"]);
    follow("error", "1,234\n5,678\n", "", &["1234|5678", "1,234|5,678"]);
    follow("error", "100 200 300\n", "", &["100200300", "100|200|300"]);
    follow("warning", "29,135,145\n", "", &["29|135|145", "29135145"]);
    follow("error", "192.168.001.001\n", "", &["192168001001"]);
}

#[test]
fn lists() {
    for text in [
        "3,1,2,9\n",
        "[3, 1, 2, 9]",
        "[\n  3,\n  1,\n  2,\n  9\n]\n",
        "3 1 2\n9\n",
        "{3; 1; 2; 9}\n",
    ] {
        follow("error", text, "", &["1|2|3|9"]);
    }
    follow("error", format!("{}7", format!("5{:99}", "").repeat(11_000)), "", &["5|7"]);
}

#[test]
fn values_and_encodings() {
    follow("error", "8,a\n3,x\n8,b\n8,c\n", "", &["3,x|8,a", "3,x|8,c"]);
    follow("error", "1,a\n2,\n", "", &["1,a|2,\"\"", "1,a"]);
    follow("warning", "1\t# of a\n2\t# of b\n", "", &["1,# of a|2,# of b", "1|2"]);
    follow("error", "red,1\n#00ff00,2\n", "--key 2 --value 1", &["1,red|2,#00ff00"]);
    follow("warning", b"1,Z\xfcrich\n", "", &["1,Zürich"]);
    follow("error", b"1,\xcc\xee\xf1\xea\xe2\xe0\n", "", &["1,Москва"]);
}

#[test]
fn limits_and_formats() {
    let words: String = (0..40).map(|n| format!("w{n},same\n")).collect();
    follow("error", words, "--key-format text --key 1 --value 2 --fingerprint-bits 8", &["*"]);
    let array: Vec<u8> = (1..=16u64).flat_map(u64::to_le_bytes).collect();
    follow("error", array, "", &["1|2|3|4|5|6|7|8|9|10|11|12|13|14|15|16"]);
}

#[test]
fn advice_to_change_the_file() {
    let shell = Shell::new();
    for (text, advice, (old, new), rows) in [
        ("1\n2\nTotal\n", "remove it", ("Total\n", ""), "1|2"),
        ("1,a\n2,b,c\n3,d\n", "in quotes", ("b,c", "\"b,c\""), "1,a|2,\"b,c\"|3,d"),
        ("1 a b\n", "in quotes", ("a b", "\"a b\""), "1,a b"),
        ("1,a\n,b\n", "fill it in", (",b", "2,b"), "1,a|2,b"),
        ("1.5\n", "scale", (".", ""), "15"),
        (
            "1.23457E+15\n",
            "all its digits",
            ("1.23457E+15", "1234567890123456"),
            "1234567890123456",
        ),
        ("10.0.0.1/31\n", "first address", (".1/", ".0/"), "10.0.0.0|10.0.0.1"),
        ("5..4\n", "lower end first", ("5..4", "4..5"), "4|5"),
        (
            "1.0.0.1\n010.0.0.1\n2.0.0.1\n",
            "leading zeros",
            ("010", "10"),
            "1.0.0.1|2.0.0.1|10.0.0.1",
        ),
    ] {
        shell.fails("build - -o d", text, 1, &[advice]);
        assert_eq!(shell.rows(text.replace(old, new), ""), rows);
    }
}
