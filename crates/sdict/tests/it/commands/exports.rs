//! Files as other programs write them, which are read rightly without a word of doubt.

use super::Shell;

const A: &str = "0cc175b9c0f1b6a831c399e269772661";
const B: &str = "92eb5ffee6ae2fec3ad71c777531578f";

#[test]
fn the_first_row_is_shown_with_its_form_and_columns() {
    let shell = Shell::new();
    for (text, flags, shown) in [
        (
            "town,n\nOslo,0x10\n",
            "--key n --value 1",
            "(line 2): decimal key 16 from column 2 (\"n\"), value \"Oslo\" from column 1 (\"town\")",
        ),
        ("# c\n::/127\n", "", "(line 2): ipv6 keys :: to ::1 from column 1, no value"),
        (
            "1 3 a\n",
            "--ranges",
            "(line 1): decimal keys 1 to 3 from columns 1 and 2, value \"a\" from column 3",
        ),
        ("a b\n", "--key-format text", "(line 1): text key \"a b\" from column 1, no value"),
    ] {
        let errors = shell.run(&format!("build - -o d {flags}"), text).errors;
        assert_eq!(errors.lines().next().unwrap(), format!("note: first row {shown}"));
    }
    shell.fails("build - -o d", "7\nseven\n", 1, &["first row (line 1): decimal key 7", "seven"]);
    assert_eq!(shell.run("build - -o d -q", "0,1\n5,6\n").errors, "");
}

#[test]
fn lists_of_checksums_keep_whole_names() {
    let shell = Shell::new();
    for (first, second) in [
        ("a b.txt", "c"),
        ("side # 2.ogg", "d"),
        ("one two", "three four"),
        ("*x", "1"),
        ("# x", "y # z"),
    ] {
        let rows = format!("{A},{first}|{B},{second}");
        for between in ["  ", " *"] {
            assert_eq!(
                shell.rows(format!("{A}{between}{first}\r\n{B}{between}{second}\r\n"), ""),
                rows
            );
        }
        assert_eq!(shell.rows(format!("MD5 ({first}) = {A}\nMD5 ({second}) = {B}\n"), ""), rows);
    }
    assert_eq!(shell.rows(format!("{A} a b\n{B} c\n"), ""), format!("{A},a b|{B},c"));
    assert_eq!(shell.rows(format!("\\{A}  a\\\\n\n"), ""), format!("{A},a\\n"));
    assert_eq!(shell.rows(format!("{A}  a b\n{B}  c\n"), "--key 1"), format!("{A}|{B}"));
    assert_eq!(shell.rows(format!("{A}  a b\n"), "--key 1 --value 2"), format!("{A},a b"));
    // These are columns and comments.
    assert_eq!(shell.rows(format!("{A}   5\n{B}  41\n"), ""), format!("{A},5|{B},41"));
    assert_eq!(
        shell.rows(format!("{A}  a  5\n{B}  b  6\n"), "--key 1 --value 2"),
        format!("{A},a|{B},b")
    );
    assert_eq!(shell.rows(format!("{A}  # a\n{B}  # b\n"), ""), format!("{A}|{B}"));
    assert_eq!(shell.rows(format!("{A} , a\n"), ""), format!("{A},a"));
}

#[test]
fn digests_with_counts_after_a_colon() {
    let shell = Shell::new();
    for digits in [27, 35, 40] {
        let [a, b] = [A, B].map(|digest| digest.repeat(2)[..digits].to_uppercase());
        assert_eq!(shell.rows(format!("{b}:17\r\n{a}:3\r\n"), ""), format!("{a},3|{b},17"));
        assert_eq!(shell.text(&format!("get d {}", a.to_lowercase())), format!("{a}\tyes\t3\n"));
    }
}

#[test]
fn a_delimiter_between_tabs() {
    let shell = Shell::new();
    assert_eq!(shell.rows("7\t|\t70\t|\n9\t|\t4\t|\n", ""), "7,70|9,4");
    let nodes = "7\t|\t70\t|\tno rank\t|\t\t|\n9\t|\t4\t|\tgenus\t|\tAB\t|\n";
    assert_eq!(shell.rows(nodes, "--key 1 --value 2"), "7,70|9,4");
    assert_eq!(shell.rows(nodes, "--key 1 --value 3"), "7,no rank|9,genus");
    assert_eq!(shell.rows("7\t|\n9\t|\n", ""), "7|9");
    assert_eq!(shell.rows("7\t|\t\"A\" B\t|\n", ""), "7,\"\"\"A\"\" B\"");
    assert_eq!(shell.rows("124\t|\n", ""), "124,|");
}

#[test]
fn comments_of_other_kinds() {
    let shell = Shell::new();
    for mark in [";", "%", "!", "--"] {
        let text = format!("{mark} A list, of 2026\n{mark}\n10.0.0.0/31 ; r1\n{mark} EOF\n");
        assert_eq!(shell.rows(&text, ""), "10.0.0.0,r1|10.0.0.1,r1");
        assert_eq!(shell.rows(&text, "--key 1"), "10.0.0.0|10.0.0.1");
    }
    shell.fails("build - -o d", "1 ; a\n; b c\n", 1, &["line 2", "no key"]);
    let table = "0030..0031 ; Digit # Nd [2]; x\n00B2       ; Super# No\n00B3 ; Super # No\n";
    assert_eq!(
        shell.rows(table, "--key-format hex"),
        "0030,Digit|0031,Digit|00B2,Super|00B3,Super"
    );
    assert_eq!(shell.rows("1 ; Apt # 4\n", "--no-comments"), "1,Apt # 4");
    for mark in [",", ";", "\t"] {
        assert_eq!(shell.rows(format!("1{mark}Apt # 4\n"), ""), "1,Apt # 4");
    }
    assert_eq!(shell.rows("1\t# one\n2\n", ""), "1|2");
}

#[test]
fn tables_with_row_numbers_once_the_columns_are_chosen() {
    let shell = Shell::new();
    for text in
        ["n\ttown\n1\t70\ta\n2\t55\tb\n", "\"n\" \"town\"\n\"1\" 70 \"a\"\n\"2\" 55 \"b\"\n"]
    {
        assert_eq!(shell.rows(text, "--key n --value town"), "55,b|70,a");
    }
    assert_eq!(shell.rows(",0,1\n0,70,a\n1,55,b\n", "--key 2 --value 3"), "55,b|70,a");
}

#[test]
fn ordinary_files_raise_no_doubt() {
    let shell = Shell::new();
    for (text, rows) in [
        ("0\n3\n6\n9\n", "0|3|6|9"),
        ("1,1\n2,4\n3,9\n", "1,1|2,4|3,9"),
        ("key,value\n1,2\n5,6\n", "1,2|5,6"),
        ("  9 a\n 10 b\n", "9,a|10,b"),
        ("1,\"two\nlines\"\n", "1,\"two|lines\""),
        ("1000000000000000000\n2000000000000000000\n", "1000000000000000000|2000000000000000000"),
        ("2023-2024\nid\n5\n", "5"),
    ] {
        assert_eq!(shell.rows(text, ""), rows);
    }
}

#[test]
fn lists_have_any_separator_and_keep_their_line_numbers() {
    let shell = Shell::new();
    let text = "\u{feff}# some ids, 1 2\n(3,\"4\")\t5;6|7..8, # 9\r\n\r\n// 10\n0x10";
    assert_eq!(shell.rows(text, "--list"), "3|4|5|6|7|8|16");
    shell.fails("build - -o d --list", "1 2\r\n3 4\n5 x 6\n", 1, &["line 3", "\"x\""]);
    shell.fails("build - -o d --list", "x 6\n", 1, &["line 1", "\"x\""]);
    assert_eq!(shell.rows("1,000:2,000", "--list --delimiter :"), "1000|2000");
    shell.build("[\"a, b\", \"c\"]", "--list --key-format text");
    assert_eq!(shell.bytes("get d", "a, b\nc\na\n"), b"a, b\tyes\nc\tyes\na\tno\n");
}
