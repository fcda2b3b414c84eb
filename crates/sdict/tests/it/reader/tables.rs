use super::{gives, refused};

#[test]
fn delimiters_spaces_and_quotes() {
    for text in [
        "1,a\n22,b\n",
        "1;a\n22;b\n",
        "1\ta\n22\tb\n",
        "1 a\n22 b\n",
        "   1    a  \n  22\tb # two\n",
        "1 , a\n22 , b\n",
        "\"1\",\"a\"\n \"22\" , \"b\" \n",
        "\"1\" \"a\"\n\"22\" \"b\"\n",
        "1,a,\n22,b,\n,,\n",
        ",1,a\n,22,b\n",
        "sep=:\n1:a\n22:b\n",
        "```\n| key | value |\n|---|---|\n| 1 | a |\n| 22 | b |\n```\n",
    ] {
        gives(text, "", "1=a|22=b");
    }
    for text in ["1,\n22,\n", "1\n22;\n", "\t1\n\t22\n", "=\"01\"\n'22\n", "1 # one\n22 # two\n"] {
        gives(text, "", "1|22");
    }
}

#[test]
fn labels_are_exact() {
    gives(
        "1,\" a \"\n2,\"a,\"\"b\"\"\"\n3,007\n4,5\" disk\n5,\"\"\n",
        "",
        "1= a |2=a,\"b\"|3=007|4=5\" disk|5=",
    );
    gives("1;a,b\n2;c d\n3;C# x\n", "", "1=a,b|2=c d|3=C# x");
    gives("1,a;b\n2,c\td\n", "", "1=a;b|2=c\td");
    gives("1\t\"Hi\" there\n", "", "1=\"Hi\" there");
    gives("1 #fff\n2 #000\n", "", "1=#fff|2=#000");
    let notes = gives("1,\"a\n\n# b\r2,c\"\n", "", "1=a\n\n# b\r2,c");
    assert!(notes.contains("lines 1 to 4"), "{notes}");
}

#[test]
fn broken_rows_are_refused() {
    refused("1,a\n2,\"b\n3,c\n", "", &["line 2", "not closed"]);
    refused("1,a\n2,\"b\n3,\"c\"\n", "", &["line 2", "not closed"]);
    refused("1,a\n2,\"b\\\"c\"\n", "", &["line 2", "closing quote"]);
    refused("1,a\n2,b,c\n3,d\n", "", &["line 2", "more columns"]);
    refused("key,value\n1,234,a\n", "", &["line 2", "more columns"]);
    refused("1\n2\n3,c\n", "", &["line 3"]);
    refused("1,a\n,b\n", "", &["line 2", "no key"]);
    refused("1\n#N/A\n", "", &["line 2", "#N/A"]);
    refused("1\n1.23457E+15\n", "", &["line 2", "1.23457E+15", "rounded"]);
    refused("1\n1,23457E+15\n", "", &["line 2", "rounded"]);
    refused("1,5;a\n2,5;b\n", "", &["line 1", "whole"]);
    refused("1\n2\nTotal\n", "", &["line 3", "Total", "remove it"]);
    refused("1:a\n2:b\n", "", &["line 1", "1:a", "--delimiter"]);
}

#[test]
fn empty_values_need_a_decision() {
    for text in ["1,a\n2,\n", "1,a\n2\n"] {
        refused(text, "", &["line 2", "empty value", "--empty-values"]);
        gives(text, "--empty-values keep", "1=a|2=");
        assert!(gives(text, "--empty-values skip", "1=a").contains("1 valueless row (line 2)"));
    }
    refused("key,value\n1,\n2,\n", "", &["line 2", "empty value"]);
    refused("key,value\n1\n2\n", "", &["line 2", "empty value"]);
}

#[test]
fn grouped_digits_or_two_columns() {
    for (text, delimiter) in [("1,234\n5,678\n", "comma"), ("1 234\n5 678\n", "space")] {
        refused(text, "", &["line 1", "--delimiter none", delimiter]);
        gives(text, "--delimiter none", "1234|5678");
        gives(text, &format!("--delimiter {delimiter}"), "1=234|5=678");
        gives(text, "--value 2", "1=234|5=678");
        gives(format!("id\n{text}"), "", "1234|5678");
    }
    refused("id code\n1 234\n", "", &["line 2", "--delimiter none", "space"]);
    for text in ["100 200 300\n", "100,200,300\n"] {
        refused(text, "", &["line 1", "its own line"]);
        gives(text, "--delimiter none", "100200300");
    }
    gives("a,b\n1,234\n5,678\n", "", "1=234|5=678");
    gives("1,234\n5,67\n", "", "1=234|5=67");
    refused("1,100\n2\n3,300\n", "", &["line 1", "--delimiter"]);
    gives("key value\n1 234\n", "", "1=234");
    gives("1,0\n2,0\n", "", "1=0|2=0");
    gives("1,234.5\n", "", "1=234.5");
    gives("\"1,234\"\n\"5,678\"\n", "", "1234|5678");
    gives("1,234;a\n5,0;b\n", "", "1234=a|5=b");
    gives("1 234,a\n", "", "1234=a");
    gives("1,234,567\n2,345,678\n", "", "1234567|2345678");
    assert!(gives("5\n6\n1,234\n", "", "5|6|1234").contains("\"1,234\" on line 3 as the key 1234"));
    refused("5\n1.234\n", "", &["line 2", "--thousands"]);
    gives("5\n1.234\n", "--thousands point", "5|1234");
}

#[test]
fn columns_by_name_or_number() {
    let text = "Name,ID,Size\na,1,10\nb,2,20\n";
    gives(text, "--key id --value name", "1=a|2=b");
    gives(text, "--key 2 --value 3", "1=10|2=20");
    assert!(
        gives(text, "--key Size", "10|20").contains("ignored columns 1 (\"Name\"), 2 (\"ID\")")
    );
    refused(text, "", &["line 2", "--key"]);
    refused(text, "--key ID --value colour", &["colour", "3 (\"Size\")"]);
    refused(text, "--key 2 --value 4", &["no column 4"]);
    refused("1,a,b\n", "", &["3 columns", "--key", "--value"]);
    refused("1,a\n", "--key id", &["no header", "id"]);
    let notes = gives("score,ID\n7,1\n", "", "7=1");
    assert!(notes.contains("the keys are column 1 (\"score\")"), "{notes}");
    gives("Value,Key\n7,1\n8,2\n", "", "1=7|2=8");
    gives(",key,value,remarks\n0,5,a,x\n1,6,b,y\n", "", "5=a|6=b");
    gives("1\ta\t\n2\t\tb\n", "--value 2 --empty-values keep", "1=a|2=");
    gives("1 some words\n2 more\n3 and yet more\n", "--key 1 --delimiter space", "1|2|3");
}

#[test]
fn comments_are_counted_and_never_hide_data() {
    let notes = gives("# one \"\n1\n\n  // two\n2\n", "", "1|2");
    assert!(notes.contains("2 comment lines (the first is line 1)"), "{notes}");
    assert!(notes.contains("1 blank line (line 3)"), "{notes}");
    let colours = "red,1\n#00ff00,2\n";
    refused(colours, "--key 2 --value 1", &["line 2", "--no-comments"]);
    gives(colours, "--key 2 --value 1 --no-comments", "1=red|2=#00ff00");
}

#[test]
fn a_shifted_row_never_gives_another_column() {
    let flags = "--key id --value town";
    refused("id town age\n1 Rome 36\n2      41\n", flags, &["line 3", "2 cells", "shifted"]);
    gives("id age town\n1 36 Rome\n2 \"\" Oslo\n", flags, "1=Rome|2=Oslo");
    let header = "id,name,town,remark\n";
    refused(format!("{header}1,Ada,Rome,\n2,Roe, Jo,Oslo,\n"), flags, &["line 3", "5 cells"]);
    gives(format!("{header}1,Ada,Rome,x,\n2,Jo,Oslo,,\n"), flags, "1=Rome|2=Oslo");
    gives(format!("{header}1,Ada,Rome,x\n2,Jo,Oslo\n"), flags, "1=Rome|2=Oslo");
}
