use super::{gives, refused};

#[test]
fn titles_and_headers_are_skipped_and_named() {
    let notes = gives("Sales, by region\n\nshop,town\n1,a\n", "", "1=a");
    assert!(notes.contains("a title on line 1: \"Sales, by region\""), "{notes}");
    assert!(notes.contains("the header on line 3: \"shop,town\""), "{notes}");
    for top in [
        "KEY , VALUE\n",
        "V1,V2\n",
        "Report,\n,\nshop,town\n",
        "Groups,\nshop,town\n",
        "2024 census\nshop,town\n",
        "Exported:,2024-06-06\nRows:,2\nshop,town\n",
        "Source,Survey\nuser_id,town\n",
        "2024-01-05\nid,town\n",
        "Q3 2024\n\nid,town\n",
        "Just a title\n",
    ] {
        gives(format!("{top}1,a\n2,b\n"), "", "1=a|2=b");
    }
    for top in [
        "id\n",
        "sha256\n",
        "crc32\n",
        "ean13\n",
        "Column 1\n",
        "Census 2024\n\n",
        "My keys\n",
        "Primes, the first few\n",
        "A title\nprime\n",
        "2024 census\n\n",
    ] {
        gives(format!("{top}2\n3\n"), "", "2|3");
    }
    gives(",count\n0,5\n1,7\n", "", "0=5|1=7");
    gives("The key list\nshop town\n1 a\n2 b\n", "", "1=a|2=b");
    let notes = gives(" shop | town\n------+-----\n    1 | a\n(1 row)\n", "", "1=a");
    assert!(notes.contains("1 row count (line 4)"), "{notes}");
}

#[test]
fn a_bad_first_row_is_not_a_header() {
    for first in [
        "-5",
        "1.5",
        "1.23457E+15",
        "12a",
        "about 1",
        "1O",
        "O123",
        "NaN",
        "n/a",
        "#REF!",
        "?",
        "a1f",
        "１",
    ] {
        refused(format!("{first}\n2\n3\n"), "", &["line 1", first]);
        refused(format!("{first},a\n2,b\n3,c\n"), "", &["line 1", first]);
        refused(format!("id\n{first}\n2\n3\n"), "", &["line 2", first]);
    }
    refused("key,value\noops,a\n2,b\n", "", &["line 2", "oops"]);
    refused("shop,town\noops,a\n2,b\n", "", &["line 2", "oops"]);
    refused("id\noops\n2\n", "", &["line 2", "oops"]);
    refused("oops,7\n2,8\n", "", &["line 1", "--skip 1"]);
    refused("oops,a\n2,a\n", "", &["line 1", "--skip 1"]);
    refused(",NaN\n2,5\n", "", &["line 1"]);
    refused(",a\n2,b\n", "", &["line 1"]);
    refused("apple\npear\n", "", &["line 1", "apple"]);
    refused("Invalid API key\n", "", &["line 1", "Invalid"]);
    refused("hello\n", "", &["line 1", "hello"]);
}

#[test]
fn flags_settle_the_header() {
    gives("0,1\n5,a\n", "--header", "5=a");
    gives("0,1\n5,a\n", "", "0=1|5=a");
    gives("1 of 2\n-\n5,a\n", "--skip 2", "5=a");
    refused("id\n5\n", "--no-header", &["line 1", "id"]);
}

#[test]
fn files_without_data() {
    for text in ["", "\n\n", "# nothing\n", "key\n", "key,value\n", "ID\n", "user_id;town\n"] {
        gives(text, "", "");
    }
}

#[test]
fn joined_files_repeat_their_header() {
    let notes = gives("\u{feff}key,value\n1,a\n\u{feff}key,value\n2,b\n", "", "1=a|2=b");
    assert!(notes.contains("1 repeated header (line 3)"), "{notes}");
}

#[test]
fn a_header_may_be_a_comment() {
    for text in ["## v2\n#town,id,size\na,1,5\nb,2,6\n", "# size id town\n5 1 a\n6 2 b\n"] {
        let notes = gives(text, "--key id --value town", "1=a|2=b");
        assert!(notes.contains("the header on line"), "{notes}");
    }
    gives("# sorted by id\nid town\n1 a\n", "--key id --value town", "1=a");
    refused("# sorted by id\n1 a\n", "--key id", &["no header"]);
    let text = "# id,town\n1,a\n2,b\n";
    gives(text, "", "1=a|2=b");
    refused(text, "--header", &["line 2", "--skip 1"]);
    gives(text, "--header --skip 1", "2=b");
}
