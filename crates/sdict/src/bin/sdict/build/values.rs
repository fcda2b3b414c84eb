//! The values of a map: numbers stored as they are, or a table of the distinct ones.

use anyhow::{Result, ensure};
use binom_approx::lg;
use indexmap::IndexSet;
use sdict::escape::excerpt;
use sdict::limits;

use super::row::Draft;
use super::sort::{Scratch, Sorter};

/// What a label costs beside its text: the position of its end in a table of some kilobytes.
const LABEL_END_BITS: f64 = 16.0;

/// What a table of labels costs beside the labels.
const TABLE_HEAD_BITS: f64 = 48.0;

/// Numbers that are remembered as seen, so that a few distinct ones need no sorting.
const RECENT_NUMBERS: usize = 1 << 12;

const WAY_OUT: &str = "store whole numbers that refer to the labels instead";

/// Collects the distinct labels.
pub struct Values {
    labels: IndexSet<Box<str>>,
    label_bytes: usize,
    has_numbers: bool,
    max_distinct: usize,
}

impl Values {
    pub fn new(max_distinct: usize) -> Self {
        Self { labels: IndexSet::new(), label_bytes: 0, has_numbers: false, max_distinct }
    }

    pub fn add(&mut self, text: &str) -> Result<Draft> {
        let canonical = text == "0" || !text.starts_with(['0', '+']);
        if let Some(number) = text.parse::<u64>().ok().filter(|_| canonical) {
            self.has_numbers = true;
            return Ok(Draft::Number(number));
        }
        let index = self.labels.get_index_of(text).unwrap_or_else(|| {
            self.label_bytes += text.len();
            self.labels.insert_full(text.into()).0
        });
        ensure!(
            self.labels.len() <= self.max_distinct && self.label_bytes <= limits::LABEL_TABLE_BYTES,
            "the value {} passes the limit of {} distinct labels or {} bytes of them; {WAY_OUT}",
            excerpt(text),
            self.max_distinct,
            limits::LABEL_TABLE_BYTES
        );
        Ok(Draft::Label(index as u32))
    }

    pub fn text(&self, draft: Draft) -> String {
        match draft {
            Draft::Number(number) => number.to_string(),
            Draft::Label(index) => self.labels[index as usize].to_string(),
        }
    }

    /// The table of all labels, if there is nothing else. Every one must be stored.
    pub fn table_of_labels(&self) -> Option<LabelTable> {
        (!self.has_numbers && !self.labels.is_empty())
            .then(|| self.table_with(Vec::new(), (0..self.labels.len()).collect()))
    }

    /// The table for a map that stores these `drafts`, unless storing the numbers as they are is no
    /// larger.
    pub fn table(
        &self,
        drafts: impl Iterator<Item = Result<Draft>>,
        scratch: &Scratch,
    ) -> Result<Option<LabelTable>> {
        // The rows may be in memory too, at four times the size of their numbers.
        let scratch = Scratch { memory_bytes: scratch.memory_bytes / 4, ..scratch.clone() };
        let mut numbers = Sorter::<u64, ()>::new(&scratch, 0, &|_, (), ()| Ok(()));
        let (mut recent, mut is_stored) =
            (vec![None; RECENT_NUMBERS], vec![false; self.labels.len()]);
        let mut len = 0u64;
        for draft in drafts {
            len += 1;
            match draft? {
                Draft::Label(index) => is_stored[index as usize] = true,
                Draft::Number(number) => {
                    if recent[number as usize % RECENT_NUMBERS].replace(number) != Some(number) {
                        numbers.push(number, ())?;
                    }
                }
            }
        }
        numbers.finish()?;
        let distinct_numbers = || numbers.rows().map(|row| row.map(|(number, ())| number));
        let (mut distinct, mut digits, mut largest) = (0, 0u64, 0);
        for number in distinct_numbers().take(self.max_distinct + 1) {
            largest = number?;
            distinct += 1;
            digits += u64::from(largest.checked_ilog10().unwrap_or(0)) + 1;
        }
        let labels: Vec<usize> = (0..is_stored.len()).filter(|&index| is_stored[index]).collect();
        let fits = distinct + labels.len() <= self.max_distinct;
        let table_bits = TABLE_HEAD_BITS + 8.0 * digits as f64 + LABEL_END_BITS * distinct as f64;
        let saved_bits = || len as f64 * (lg(largest as f64 + 1.0) - lg(distinct as f64));
        if labels.is_empty() && !(distinct > 0 && fits && saved_bits() > table_bits) {
            return Ok(None);
        }
        ensure!(
            fits,
            "the values pass the limit of {} distinct labels, since some are no numbers; {WAY_OUT}",
            self.max_distinct
        );
        Ok(Some(self.table_with(distinct_numbers().collect::<Result<_>>()?, labels)))
    }

    /// The table of the ascending `numbers`, and of the labels that have these indices.
    fn table_with(&self, numbers: Vec<u64>, mut labels: Vec<usize>) -> LabelTable {
        // Sorted, so that the order of the rows does not change the file.
        labels.sort_unstable_by_key(|&index| &self.labels[index]);
        let mut label_codes = vec![0; self.labels.len()];
        let mut texts: Vec<String> = numbers.iter().map(u64::to_string).collect();
        for index in labels {
            label_codes[index] = texts.len() as u64;
            texts.push(self.labels[index].to_string());
        }
        LabelTable { texts, numbers, label_codes }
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
    let table_of = |texts: &[String]| {
        let mut values = Values::new(3);
        let drafts: Vec<Draft> =
            texts.iter().map(|text| values.add(text)).collect::<Result<_>>()?;
        values.table(drafts.into_iter().map(Ok), &Scratch::new(None, std::env::temp_dir()))
    };
    let mut texts = ["a", "b", "7", "a", "7"].map(String::from).to_vec();
    assert_eq!(table_of(&texts).unwrap().unwrap().texts, ["7", "a", "b"]);
    for label in ["c", "d"] {
        texts.push(label.into());
        assert!(table_of(&texts).err().unwrap().to_string().contains("limit of 3 distinct labels"));
    }

    let mut texts: Vec<_> = (0..10_000).map(|row| ((row % 10) << 20).to_string()).collect();
    assert!(table_of(&texts).unwrap().is_none());
    texts.push("a".into());
    assert!(table_of(&texts).is_err());
}
