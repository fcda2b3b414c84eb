//! Each form against numbers worked out by hand, and against the published values of the hash.

use key_forms::{
    FormName, FormSurvey, HexForm, Key, KeyColumn, KeyError, KeyForm, KeyRules, fingerprint,
    fingerprint_of_width,
};

fn column_of(texts: &[&str]) -> KeyColumn {
    let mut survey = FormSurvey::default();
    texts.iter().for_each(|text| survey.see(text));
    survey.verdict(KeyRules::default()).unwrap()
}

fn form_of(text: &str) -> KeyForm {
    let mut column = column_of(&[text]);
    column.read(text).unwrap();
    column.form()
}

#[test]
fn each_form_has_its_number_and_prints_it_back() {
    let cases = [
        ("-3", "signed", 1),
        ("-170141183460469231731687303715884105728", "signed", 0),
        ("AAAACGTA", "dna", 0b01_10_11_00),
        (&"t".repeat(64), "dna", u128::MAX),
        ("00:00:5e:00:53:01", "mac", 0x5e00_5301),
        ("10-20-30-40-50-6A", "mac", 0x1020_3040_506a),
        ("0000.5e00.5301", "mac", 0x5e00_5301),
    ];
    for (text, name, number) in cases {
        let form = KeyForm::from_tag(form_of(text).tag());
        assert_eq!(Some(form.name()), FormName::named(name), "{text}");
        assert_eq!(form.parse(text, Default::default()), Ok(Key::Number(number)));
        assert_eq!(form.display(&Key::Number(number)).to_string(), text);
    }
}

#[test]
fn a_digest_may_have_an_odd_number_of_digits() {
    let text = format!("0{}", "ab".repeat(17));
    let key = form_of(&text).parse(&text, Default::default()).unwrap();
    assert_eq!(key, Key::Digest([&[0][..], &[0xab; 17]].concat()));
    assert_eq!(form_of(&text).display(&key).to_string(), text);
}

#[test]
fn a_long_byte_string_keeps_its_leading_zero() {
    let form = KeyForm::Decimal.for_byte_strings(200);
    assert_eq!(form.display(&Key::from_bytes(&[7; 200])).to_string(), "07".repeat(200));
}

#[test]
fn fingerprints_are_the_published_xxh3_128() {
    for (text, hash) in [
        ("", 0x99aa06d3014798d8_6001c324468d497f),
        ("a", 0xa96faf705af16834_e6c632b61e964e1f),
        ("abcdefghi", 0xb43ff5bc5ff2e0ad_c0646b2d7986db98),
    ] {
        assert_eq!(fingerprint(text), (hash >> 64) as u64);
        let widths = [0, 1, 128, 200].map(|bits| fingerprint_of_width(text, bits));
        assert_eq!(widths, [0, hash >> 127, hash, hash]);
        assert_eq!(KeyForm::TEXT.parse(text, Default::default()), Ok(Key::Number(hash >> 64)));
    }
    assert_eq!(KeyForm::Text { bits: 10 }.false_positive_rate(256), 0.25);
}

#[test]
fn signed_keys_keep_their_order_as_the_offset_grows() {
    let integers = [5, -1, 0, -2, -3, -4, -5, i128::MAX, -(1 << 63), i128::MIN];
    let (mut column, mut keys) = (column_of(&[]), Vec::<u128>::new());
    for (count, integer) in integers.iter().enumerate() {
        let before = column.form();
        let key = column.read(&integer.to_string()).unwrap();
        let form = column.form();
        keys.iter_mut().for_each(|key| *key = key.wrapping_add(before.shift_to(form)));
        keys.push(key.to_number().unwrap());
        assert_eq!(form, KeyForm::for_integers(*integers[..=count].iter().min().unwrap()));
        for (&key, &earlier) in keys.iter().zip(&integers) {
            assert_eq!(form.integer(&Key::Number(key)), Some(earlier));
            assert_eq!(form.key_of(earlier), Some(Key::Number(key)));
            assert_eq!(key.cmp(&keys[0]), earlier.cmp(&integers[0]));
        }
    }
    let form = KeyForm::for_integers(-4);
    assert!(form.key_of(-5) > form.key_of(i128::MAX));
    assert_eq!(KeyForm::Decimal.key_of(-1), None);
    let mut column = column_of(&[]);
    column.read(&u128::MAX.to_string()).unwrap();
    assert_eq!(column.read("-1"), Err(KeyError::Negative));
}

#[test]
fn ranges_and_what_only_looks_like_one() {
    let read = |text: &str| {
        let mut column = column_of(&[text]);
        let range = column.read_range(text)?;
        Ok((column.form().display(&range.first).to_string(), range.more))
    };
    for (text, first, more) in [
        ("3..7", "3", 4),
        ("3..=7", "3", 4),
        ("3 - 7", "3", 4),
        ("3–7", "3", 4),
        ("-7--3", "-7", 4),
        ("-1..1", "-1", 2),
        ("192.0.2.0/25", "192.0.2.0", 127),
        ("192.0.2.1-192.0.3.1", "192.0.2.1", 256),
        ("::/0", "::", u128::MAX),
        ("2001:db8::1e-2001:db8::20", "2001:db8::1e", 2),
        ("10-20-30-40-50-60", "10-20-30-40-50-60", 0),
    ] {
        assert_eq!(read(text), Ok((first.to_owned(), more)), "{text}");
    }
    for (text, error) in [
        ("7-3", KeyError::Backward),
        ("192.0.2.7/24", KeyError::HostBits),
        ("192.0.2.0/33", KeyError::NotOfForm("a network prefix")),
        ("2024-01-05", KeyError::Malformed),
        ("5e-1", KeyError::Fraction),
        ("1/2", KeyError::Malformed),
        ("3..", KeyError::Malformed),
        (&format!("{0}..{0}", "ab".repeat(20)), KeyError::RangeOfDigests),
    ] {
        assert_eq!(read(text), Err(error), "{text}");
    }
}

#[test]
fn only_forms_of_one_kind_have_a_common_one() {
    let digests = |bytes| KeyForm::Hex(HexForm::of_digest(bytes));
    let (small, large) = (KeyForm::for_integers(-1), KeyForm::for_integers(-100));
    assert_eq!([small.common(large), large.common(small)], [Some(large); 2]);
    assert_eq!([small.common(KeyForm::Decimal), KeyForm::Decimal.common(small)], [Some(small); 2]);
    assert_eq!(KeyForm::Ipv4.common(KeyForm::Ipv4), Some(KeyForm::Ipv4));
    assert_eq!(KeyForm::Ip.common(KeyForm::Ipv6), Some(KeyForm::Ip));
    assert_eq!(form_of("ABCDEF01").common(digests(4)), Some(form_of("ABCDEF01")));
    for (a, b) in [
        (KeyForm::Decimal, KeyForm::Ipv4),
        (digests(4), digests(16)),
        (digests(20), digests(32)),
        (form_of("ACGTACGT"), form_of("ACGTACGTA")),
        (KeyForm::TEXT, KeyForm::Text { bits: 32 }),
    ] {
        assert_eq!([a.common(b), b.common(a)], [None; 2]);
    }
}

#[test]
fn bytes_are_numbers_while_they_fit() {
    assert_eq!(Key::from_bytes(&[1, 2]), Key::Number(258));
    let fitted = [1, 3].map(|len| Key::Number(258).to_bytes(len));
    assert_eq!(fitted, [None, Some(vec![0, 1, 2])]);
    assert_eq!(Key::from_bytes(&[7; 17]).to_bytes(17), Some(vec![7; 17]));
}

#[test]
fn every_tag_reads_and_prints_without_a_panic() {
    for tag in 0..=u16::MAX {
        let form = KeyForm::from_tag(tag);
        assert!(form.tag() == tag || form == KeyForm::Decimal);
        if form != KeyForm::Decimal {
            let printed = form.display(&Key::Number(u128::MAX)).to_string();
            let _ = form.parse(&printed, Default::default());
        }
    }
}
