//! Tables that can be read, but perhaps not as they were meant.
//!
//! Each rule looks at the sample for a shape that some common program writes. It is silent once the
//! user has given the flag that it names. It warns, or refuses if the other reading is as likely.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use key_forms::{FormName, parse_number};

use super::advice;
use super::columns::{Columns, column_name};
use super::names::{is_hex, is_key_name, is_unnamed, is_value_name};
use super::options::TableOptions;
use super::record::Record;
use super::sample::Sample;
use crate::escape::excerpt;

/// A coincidence of so many bits, once in 8,000 files, is taken for a cause.
const EVIDENCE_BITS: u32 = 13;

/// The widths to which GNU's and BSD's `uniq -c` pad a count.
const COUNT_WIDTHS: [usize; 2] = [7, 4];

/// A table as it is about to be read.
pub(super) struct Reading<'a> {
    pub sample: &'a Sample,
    pub header: Option<&'a Record>,
    /// The rows of data in the sample.
    pub rows: &'a [Record],
    pub columns: &'a Columns,
    pub options: &'a TableOptions,
}

impl Reading<'_> {
    /// The warnings about this reading.
    pub fn doubts(&self) -> Result<Vec<String>> {
        let Some(first) = self.rows.first() else { return Ok(Vec::new()) };
        self.refuse_hosts()?;
        let of_columns = self.index_as_keys()?.or(self.counts_as_keys()?);
        let of_columns =
            of_columns.or_else(|| self.ids_as_values()).or_else(|| self.ends_as_values());
        let doubts = [
            of_columns,
            self.header_as_data(first),
            self.key_as_header(first),
            self.list_as_key(),
            self.codes_as_ranges(first),
            self.k_mers_as_digits(),
            self.rounded_keys(first),
        ];
        Ok(doubts.into_iter().flatten().collect())
    }

    fn keys(&self) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(|row| row.cell(self.columns.key))
    }

    /// The keys, if all are decimal.
    fn numbers(&self) -> Option<Vec<u128>> {
        self.keys().map(|key| parse_number(key, self.sample.rules.style).ok()).collect()
    }

    /// The column of the values, if the user chose neither it nor that of the keys.
    fn guessed_values(&self) -> Option<usize> {
        self.columns.value.filter(|_| !self.options.chooses_columns() && !self.options.ranges)
    }

    /// The flags that would confirm the columns.
    fn as_read(&self, value: usize) -> String {
        format!("--key {} --value {}", self.columns.key + 1, value + 1)
    }

    /// pandas and R write the index of each row first, under no name.
    fn index_as_keys(&self) -> Result<Option<String>> {
        let (Some(header), Some(value)) = (self.header, self.columns.value) else {
            return Ok(None);
        };
        let is_chosen =
            self.options.key.is_some() || (self.options.value.is_some() && header.width() == 2);
        if is_chosen || self.columns.key > 0 || !is_unnamed(header.cell(0)) {
            return Ok(None);
        }
        let other = (1..header.width()).find(|&column| column != value || header.width() == 2);
        let other = other.unwrap_or(value);
        let cells = self.rows.iter().map(|row| row.cell(other)).filter(|cell| !cell.is_empty());
        let as_keys = self.flags_for_keys(other, cells);
        let message = format!(
            "column 1 has no name, so it may only number the rows; if the keys are column {}, \
             pass {as_keys}, and if they are column 1, pass {}",
            column_name(other, self.header),
            self.as_read(value)
        );
        let name = header.cell(other);
        let numbers_rows =
            self.sample.has_row_numbers_below(self.sample.rows.len() - self.rows.len() - 1);
        let is_likely = numbers_rows || is_key_name(name) || name == "0";
        let names_labels = self.options.header && as_keys.ends_with("text");
        ensure!(is_value_name(name) || names_labels || !is_likely, message);
        Ok(Some(message))
    }

    /// The flags that would take the keys from `column`, which has these `cells`.
    fn flags_for_keys<'a>(
        &self,
        column: usize,
        mut cells: impl Iterator<Item = &'a str>,
    ) -> String {
        let are_keys = cells.all(|cell| self.sample.resembles_keys(cell));
        format!("--key {}{}", column + 1, if are_keys { "" } else { " --key-format text" })
    }

    /// A blocklist in the form of a hosts file sends every name to one address.
    fn refuse_hosts(&self) -> Result<()> {
        let blocked = self.keys().filter(|key| matches!(*key, "0.0.0.0" | "127.0.0.1")).count();
        ensure!(
            self.guessed_values().is_none() || blocked < 2 || 2 * blocked <= self.rows.len(),
            "most rows have one address, as in a hosts file; if the names are the keys, \
             pass --key 2 --key-format text"
        );
        Ok(())
    }

    /// `uniq -c` writes how often a key occurs before the key.
    fn counts_as_keys(&self) -> Result<Option<String>> {
        let Some(value) = self.guessed_values().filter(|_| self.header.is_none()) else {
            return Ok(None);
        };
        let Some(counts) = self.numbers() else { return Ok(None) };
        let padded_to = |width: usize| {
            self.rows.iter().any(|row| row.text.starts_with(' '))
                && self.rows.iter().all(|row| {
                    let count = format!("{:>width$} ", row.cell(0));
                    row.text.strip_prefix(&count).is_some_and(|rest| !rest.starts_with(' '))
                })
        };
        let values = || self.rows.iter().map(|row| row.cell(value));
        let shows_form = |text| FormName::suggested_by(text) != FormName::Decimal;
        let descend = counts.len() > 2 && counts.is_sorted_by(|a, b| a >= b);
        let is_padded = COUNT_WIDTHS.into_iter().any(padded_to);
        let is_sorted_by_count = descend && values().all(shows_form);
        if !is_padded && !is_sorted_by_count {
            return Ok(None);
        }
        let message = format!(
            "the keys look like counts, as uniq -c writes them; if they are, pass {} --value {}, \
             and if not, pass {}",
            self.flags_for_keys(value, values()),
            self.columns.key + 1,
            self.as_read(value)
        );
        // A count with two values would be refused with advice that drops rows.
        let mut seen = HashMap::new();
        let mut pairs = counts.iter().zip(values());
        ensure!(pairs.all(|(count, text)| *seen.entry(count).or_insert(text) == text), message);
        Ok(Some(message))
    }

    /// The header calls the values ids, and the keys something else.
    fn ids_as_values(&self) -> Option<String> {
        let (header, value) = (self.header?, self.guessed_values()?);
        let (key_name, value_name) = (header.cell(self.columns.key), header.cell(value));
        let numbers_rows = ["index", "row"].iter().any(|name| name.eq_ignore_ascii_case(key_name));
        let is_id = value_name.eq_ignore_ascii_case("id") && !is_key_name(key_name);
        (is_id || (numbers_rows && is_key_name(value_name))).then(|| {
            format!(
                "the keys are column {}; pass {} if that is right, or --key {} if they are column {}",
                column_name(self.columns.key, self.header),
                self.as_read(value),
                value + 1,
                column_name(value, self.header)
            )
        })
    }

    fn ends_as_values(&self) -> Option<String> {
        let value = self.guessed_values().filter(|&value| value == self.columns.key + 1)?;
        advice::are_range_ends(self.sample, self.header, self.rows).then(|| {
            format!(
                "the two columns look like the ends of ranges; if they are, pass --ranges, \
                 and if they are keys and values, pass {}",
                self.as_read(value)
            )
        })
    }

    /// pandas calls columns without names 0, 1 and so on; and any name can be a key that is text.
    fn header_as_data(&self, first: &Record) -> Option<String> {
        let numbers_columns = || {
            // Many sets start with 0, but few then leap over half of their universe.
            let leaps = || {
                let keys = self.numbers().unwrap_or_default();
                let largest = keys.iter().max().copied().unwrap_or(0);
                keys.len() > 3 && keys[1..].iter().all(|&key| key > largest / 2)
            };
            first.counts_its_columns(0)
                && self.rows.len() > 1
                && (first.filled_width() > 1 || leaps())
        };
        let has_names = || self.sample.signs_of_a_text_header() != (false, false);
        let is_open =
            self.header.is_none() && !self.options.is_headless() && self.options.skip.is_none();
        (is_open && (numbers_columns() || (self.options.has_text_keys() && has_names()))).then(|| {
            format!(
                "{} is read as data, but may be a header; pass --header if it is one, or else --no-header",
                first.located()
            )
        })
    }

    /// `BEEF` above `0041` is no name.
    fn key_as_header(&self, first: &Record) -> Option<String> {
        let header = self.header.filter(|_| self.sample.known_header.is_none())?;
        let name = header.cell(self.columns.key);
        (is_hex(name) && name.len() == first.cell(self.columns.key).len()).then(|| {
            format!(
                "{} is skipped as the header, but may be a key; pass --key-format hex if it is one, or else --header",
                header.located()
            )
        })
    }

    /// The only row is `29,135,145`.
    fn list_as_key(&self) -> Option<String> {
        let [row] = self.rows else { return None };
        let is_open = self.options.delimiter.is_none() && self.options.text.thousands.is_none();
        let is_one_key = row.width() == 1 && !row.is_quoted(0) && self.numbers().is_some();
        (is_open && is_one_key && self.header.is_none() && advice::is_list(self.sample)).then(
            || {
                format!(
                    "{} is read as one key; pass --list if it is several, or else --delimiter none",
                    row.located()
                )
            },
        )
    }

    /// Telephone numbers and postal codes have a hyphen, and the same digits on each side in every
    /// row. So has a title such as `2023-2024`, in the first row alone.
    fn codes_as_ranges(&self, first: &Record) -> Option<String> {
        let shape = |key: &str| {
            let (left, right) = key.split_once('-')?;
            let is_code = [left, right].iter().all(|part| part.parse::<u64>().is_ok());
            is_code.then_some((left.len(), right.len()))
        };
        let key = first.cell(self.columns.key);
        let (left, right) = shape(key)?;
        let others_have = |expected| self.keys().skip(1).all(|key| shape(key) == expected);
        let other_reading = if left != right && others_have(Some((left, right))) {
            "--key-format text if the keys are codes"
        } else if (left, right) == (4, 4) && self.header.is_none() && others_have(None) {
            "remove it if it is a title"
        } else {
            return None;
        };
        let is_open = !self.options.ranges && self.options.key_format.is_none();
        (is_open && self.rows.len() > 1).then(|| {
            let key = excerpt(key);
            format!("{key} is read as a range; pass --ranges if that is right, or {other_reading}")
        })
    }

    /// A and C are digits too.
    fn k_mers_as_digits(&self) -> Option<String> {
        let is_both = |key: &str| key.bytes().all(|byte| b"ACac".contains(&byte));
        (self.options.key_format.is_none() && self.keys().all(is_both)).then(|| {
            "the keys are read as hexadecimal; pass --key-format hex if that is right, or \
             --key-format dna if they are k-mers"
                .into()
        })
    }

    /// A spreadsheet keeps 15 digits of a number, JavaScript prints 17, and a float has 53 bits.
    fn rounded_keys(&self, first: &Record) -> Option<String> {
        let keys = self.numbers().filter(|_| self.options.key_format.is_none())?;
        let rounded_to = |(base, digits): (u128, u32)| {
            let lost = |key: u128| (key.checked_ilog(base).unwrap_or(0) + 1).saturating_sub(digits);
            let evidence: u32 = keys.iter().map(|&key| base.pow(lost(key)).ilog2()).sum();
            // Numbers that are simply round use few of the digits that are kept.
            let uses_digits = |&key: &u128| lost(key) > 0 && key % base.pow(lost(key) + 3) != 0;
            evidence >= EVIDENCE_BITS
                && keys.iter().all(|&key| key % base.pow(lost(key)) == 0)
                && keys.iter().any(uses_digits)
        };
        [(10, 15), (10, 17), (2, f64::MANTISSA_DIGITS)].into_iter().any(rounded_to).then(|| {
            format!(
                "keys such as {} look rounded, by a spreadsheet or as floating-point numbers; export \
                 the column as text, or if they are exact, pass --key-format decimal",
                excerpt(first.cell(self.columns.key))
            )
        })
    }
}
