use super::{gives, refused};

const UUID: &str = "123e4567-e89b-12d3-a456-426614174000";
const SHA1: &str = "da39a3ee5e6b4b0d3255bfef95601890afd80709";

#[test]
fn each_form_is_printed_as_it_was_read() {
    for key in [
        "340282366920938463463374607431768211455",
        UUID,
        &UUID.to_uppercase(),
        SHA1,
        &SHA1.to_uppercase(),
        &SHA1[..32],
        &SHA1[..8],
        &format!("0x{SHA1}"),
        "192.168.100.200",
        "2001:db8::1",
        "::",
    ] {
        gives(key, "", key);
        gives(format!("name\tsize\n{key}\tbig\n"), "", &format!("{key}=big"));
    }
}

#[test]
fn other_spellings_of_the_same_key() {
    gives(
        format!("{UUID}\n{{{}}}\nurn:uuid:{UUID}\n", UUID.to_uppercase()),
        "",
        &[UUID; 3].join("|"),
    );
    gives("[2001:0DB8:0:0:0:0:0:1]", "", "2001:db8::1");
    gives("\u{200b}0xff\u{200e}\n+5\n007\n12.0\n", "", "255|5|7|12");
    gives("10.0.0.1\n::1\n10.0.0.2\n", "", "10.0.0.1|::1|10.0.0.2");
}

#[test]
fn the_whole_column_decides() {
    let digits: String = (0..5000).map(|n| format!("{n:040}\n")).collect();
    let with_letters = format!("{digits}{SHA1}\n");
    gives(&with_letters, "", &with_letters.trim_end().replace('\n', "|"));
    refused(&digits, "", &["line 1", "--key-format decimal", "--key-format hex"]);
    gives(&digits[..82], "--key-format decimal", "0|1");
    gives(&digits[..82], "--key-format hex", &digits[..81].replace('\n', "|"));
}

#[test]
fn one_odd_key_does_not_change_the_form() {
    refused("10\n20\n3a\n", "", &["line 3", "--key-format hex"]);
    refused("10000000\n20000000\n3000000a\n", "", &["line 3", "--key-format hex"]);
    refused("1\n2\n192.168.100.200\n", "", &["line 3", "IPv4"]);
    refused("1.2.3.4\n1.2.3.5\n7\n", "", &["line 3", "IPv4"]);
    refused("1.2.3.4\n1.2.3.5\n1.2.3.010\n", "", &["line 3", "leading zeros"]);
    refused(format!("{SHA1}\n{}\n", &SHA1[1..]), "", &["line 2", "39 digits"]);
    refused(format!("{}\n{UUID}\n{UUID}\n", &UUID[1..]), "", &["line 1"]);
    refused(format!("{}\n{SHA1}\n{SHA1}\n", SHA1.replace('3', "g")), "", &["line 1"]);
}

#[test]
fn the_flag_names_short_hexadecimal_keys() {
    gives("code\n0041\n1F600\n00FF\n", "--key-format hex", "0041|1F600|00FF");
    gives("192.168.100.200\n", "--thousands point", "192168100200");
}

#[test]
fn padded_addresses_are_not_numbers_in_thousands() {
    let text = "192.168.001.001\n192.168.001.002\n";
    refused(text, "", &["line 1", "leading zeros", "--thousands point"]);
    gives(text, "--thousands point", "192168001001|192168001002");
    gives("4.294.967.296\n", "", "4294967296");
}

#[test]
fn a_round_number_with_an_exponent_is_announced() {
    let notes = gives("99999\n1e+05\n", "", "99999|100000");
    assert!(notes.contains("\"1e+05\" on line 2 as exactly 100000"), "{notes}");
    assert_eq!(gives("1.2e+01\n", "", "12"), "");
}
