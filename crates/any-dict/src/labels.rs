//! Telling a table of numbers from one of text.
//!
//! `sdict` stores a few large numbers as labels: their numerals, in ascending order. A table of text
//! is therefore never written so.

/// The numbers that `labels` stand for, if they are plain numerals in ascending order. `sdict` stores
/// values so if they are large and few are distinct.
pub fn numbers_of_labels<'a>(labels: impl Iterator<Item = &'a str>) -> Option<Vec<u64>> {
    let number =
        |label: &str| label.parse().ok().filter(|number: &u64| number.to_string() == label);
    let numbers: Vec<u64> = labels.map(number).collect::<Option<_>>()?;
    numbers.is_sorted_by(|a, b| a < b).then_some(numbers)
}

/// The table for distinct `labels` that are text, whatever they look like. `codes`, which are
/// indices into `labels`, become indices into the table.
///
/// [`numbers_of_labels`] never takes the result for numbers.
///
/// # Panics
/// If a code is no index into `labels`.
pub fn label_table(labels: Vec<String>, codes: &mut [u64]) -> Vec<String> {
    // Sorted, so that the order of the pairs does not change the file.
    let mut sorted: Vec<(String, usize)> = labels.into_iter().zip(0..).collect();
    sorted.sort_unstable();
    if numbers_of_labels(sorted.iter().map(|(label, _)| label.as_str())).is_some() {
        match &sorted[..] {
            [only] => sorted.push(only.clone()),
            _ => sorted.reverse(),
        }
    }
    let mut places = vec![0; sorted.len()];
    sorted.iter().enumerate().rev().for_each(|(place, (_, old))| places[*old] = place as u64);
    codes.iter_mut().for_each(|code| *code = places[*code as usize]);
    sorted.into_iter().map(|(label, _)| label).collect()
}

#[test]
fn text_is_never_taken_for_numbers() {
    assert_eq!(numbers_of_labels(["7", "10"].into_iter()), Some(vec![7, 10]));
    assert_eq!(numbers_of_labels(["07", "10"].into_iter()), None);
    for labels in [&["7"][..], &["2", "1", "3"], &["b", "a"], &["7", "10"]] {
        let mut codes: Vec<u64> = (0..labels.len() as u64).collect();
        let table = label_table(labels.iter().map(|&label| label.into()).collect(), &mut codes);
        assert_eq!(numbers_of_labels(table.iter().map(String::as_str)), None);
        assert!(codes.iter().map(|&code| &table[code as usize]).eq(labels));
    }
}
