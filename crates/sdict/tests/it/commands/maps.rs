use super::{LAYOUTS, Shell, lines, random_keys};

fn csv<T: std::fmt::Display>(value: impl Fn(u128) -> T) -> String {
    let rows = random_keys(3000, 24).into_iter().map(|key| format!("{key},{}", value(key)));
    format!("key,value\n{}", lines(rows))
}

#[test]
fn numbers_and_labels_come_back_as_written() {
    let shell = Shell::new();
    let labels =
        ["7", "007", "+7", "7.0", "-7", "18446744073709551615", "18446744073709551616", "é"];
    for layout in LAYOUTS {
        for table in [csv(|key| key % 3), csv(|key| key << 39), csv(|key| labels[key as usize % 8])]
        {
            shell.build(&table, &format!("--layout {layout}"));
            assert_eq!(shell.text("dump d"), table);
            let (key, value) = table.lines().last().unwrap().split_once(',').unwrap();
            assert_eq!(
                shell.text(&format!("get d {key} 1")),
                format!("{key}\tyes\t{value}\n1\tno\n")
            );
            assert_eq!(shell.info()["kind"], "map");
            shell.text("check d");
        }
    }
}

#[test]
fn the_value_range_is_the_distinct_values_when_that_is_cheaper() {
    let shell = Shell::new();
    shell.build(csv(|key| key % 3 * 1_000_000), "");
    assert_eq!(shell.info()["value_range"], 3);
    shell.build(csv(|key| key % 100), "");
    let info = shell.info();
    assert_eq!((&info["value_range"], &info["label_bits"]), (&100.into(), &0.into()));
}

#[test]
fn the_order_of_rows_does_not_change_the_file() {
    let shell = Shell::new();
    assert_eq!(shell.build("1,b\n2,5\n3,a\n", ""), shell.build("3,a\n3,a\n2,5\n1,b\n3,a\n", ""));
}

#[test]
fn two_values_for_a_key_are_refused() {
    let (shell, parts) = (Shell::new(), ["line 3", "key 8", "\"2\"", "line 1", "\"1\""]);
    assert_eq!(shell.build("8,1\n8,1\n", ""), shell.build("8,1\n", ""));
    shell.fails("build - -o d", "8,1\n8,1\n8,2\n", 1, &parts);
    shell.fails("build - -o d", "8,1\n3,x\n8,2\n", 1, &parts);
}

#[test]
fn hostile_labels_stay_in_their_cell() {
    let shell = Shell::new();
    let labels =
        ["a\tb", "a\r\nb", "\x1b[2J", " a ", "", "\"", "a,b", "# c", "\u{feff}", "=1+1", "\0"];
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(vec![]);
    labels.iter().enumerate().for_each(|row| writer.serialize(row).unwrap());
    let file = shell.build(writer.into_inner().unwrap(), "");

    let dump = shell.text("dump d");
    let cells = csv::Reader::from_reader(dump.as_bytes()).into_records();
    assert_eq!(cells.map(|row| row.unwrap()[1].to_owned()).collect::<Vec<_>>(), labels);
    assert_eq!(shell.build(&dump, ""), file);
    assert_eq!(shell.text("dump d --guard-formulas"), dump.replace("=1+1", "'=1+1"));

    let answers = String::from_utf8(shell.bytes("get d", lines(0..labels.len()))).unwrap();
    let controls: String = answers.chars().filter(|c| c.is_control()).collect();
    assert_eq!(controls, "\t\t\n".repeat(labels.len()));
}

#[test]
fn an_empty_map_and_a_single_value() {
    let shell = Shell::new();
    for layout in LAYOUTS {
        for table in ["key,value\n".to_owned(), csv(|_| "same"), csv(|_| 0)] {
            shell.build(&table, &format!("--layout {layout}"));
            assert_eq!(shell.text("dump d"), table);
        }
    }
}
