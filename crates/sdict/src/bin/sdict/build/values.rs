//! The values of a map: numbers stored as they are, or a table of the distinct ones.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use binom_approx::lg;
use indexmap::IndexSet;
use sdict::escape::excerpt;
use sdict::limits;

/// What a label costs beside its text: the position of its end in a table of some kilobytes.
const LABEL_END_BITS: f64 = 16.0;

/// What a table of labels costs beside the labels.
const TABLE_HEAD_BITS: f64 = 48.0;

/// A value before all are known. Two are equal exactly when their texts are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Draft {
    /// A number that prints exactly as it was written.
    Number(u64),
    /// Any other text, numbered in order of appearance.
    Label(u32),
}

/// Collects the distinct values.
pub struct Values {
    /// It stops growing once it is over the limit.
    numbers: HashSet<u64>,
    largest: u64,
    labels: IndexSet<Box<str>>,
    label_bytes: usize,
    max_distinct: usize,
}

impl Values {
    pub fn new(max_distinct: usize) -> Self {
        let (numbers, labels) = Default::default();
        Self { numbers, largest: 0, labels, label_bytes: 0, max_distinct }
    }

    pub fn add(&mut self, text: &str) -> Result<Draft> {
        let canonical = text == "0" || !text.starts_with(['0', '+']);
        let draft = if let Some(number) = text.parse::<u64>().ok().filter(|_| canonical) {
            self.largest = self.largest.max(number);
            if self.numbers.len() <= self.max_distinct {
                self.numbers.insert(number);
            }
            Draft::Number(number)
        } else {
            Draft::Label(self.labels.get_index_of(text).unwrap_or_else(|| {
                self.label_bytes += text.len();
                self.labels.insert_full(text.into()).0
            }) as u32)
        };
        let distinct = self.numbers.len() + self.labels.len();
        ensure!(
            self.labels.is_empty()
                || (distinct <= self.max_distinct && self.label_bytes <= limits::LABEL_TABLE_BYTES),
            "the value {} passes the limit of {} distinct labels or {} bytes of them; \
             store whole numbers that refer to the labels instead",
            excerpt(text),
            self.max_distinct,
            limits::LABEL_TABLE_BYTES
        );
        Ok(draft)
    }

    pub fn text(&self, draft: Draft) -> String {
        match draft {
            Draft::Number(number) => number.to_string(),
            Draft::Label(index) => self.labels[index as usize].to_string(),
        }
    }

    /// The table for a map of `len` keys, unless storing the numbers as they are is no larger.
    pub fn table(&self, len: u64) -> Option<LabelTable> {
        if self.labels.is_empty() && !self.table_pays(len) {
            return None;
        }
        // Sorted, so that the order of the rows does not change the file.
        let mut numbers: Vec<u64> = self.numbers.iter().copied().collect();
        numbers.sort_unstable();
        let mut order: Vec<usize> = (0..self.labels.len()).collect();
        order.sort_unstable_by_key(|&index| &self.labels[index]);
        let mut label_codes = vec![0; order.len()];
        let mut texts: Vec<String> = numbers.iter().map(u64::to_string).collect();
        for index in order {
            label_codes[index] = texts.len() as u64;
            texts.push(self.labels[index].to_string());
        }
        Some(LabelTable { texts, numbers, label_codes })
    }

    fn table_pays(&self, len: u64) -> bool {
        let distinct = self.numbers.len();
        if distinct == 0 || distinct > self.max_distinct {
            return false;
        }
        let digits: u64 =
            self.numbers.iter().map(|n| u64::from(n.checked_ilog10().unwrap_or(0)) + 1).sum();
        let table = TABLE_HEAD_BITS + 8.0 * digits as f64 + LABEL_END_BITS * distinct as f64;
        len as f64 * (lg(self.largest as f64 + 1.0) - lg(distinct as f64)) > table
    }
}

/// The distinct values in their final order: numbers, then other labels.
pub struct LabelTable {
    pub texts: Vec<String>,
    numbers: Vec<u64>,
    label_codes: Vec<u64>,
}

/// The number that a map stores for `draft`.
pub fn code(table: Option<&LabelTable>, draft: Draft) -> u64 {
    match (draft, table) {
        (Draft::Number(number), None) => number,
        (Draft::Number(number), Some(table)) => {
            table.numbers.partition_point(|&n| n < number) as u64
        }
        (Draft::Label(index), table) => {
            table.expect("labels have a table").label_codes[index as usize]
        }
    }
}

#[test]
fn the_limit_is_on_labels_and_not_on_numbers() {
    let mut values = Values::new(3);
    for text in ["a", "b", "7", "a", "7"] {
        values.add(text).unwrap();
    }
    assert!(values.add("c").unwrap_err().to_string().contains("limit of 3 distinct labels"));

    let mut values = Values::new(3);
    for number in 0..10 {
        values.add(&(number << 20).to_string()).unwrap();
    }
    assert!(values.table(1 << 30).is_none());
    assert!(values.add("a").is_err());
}
