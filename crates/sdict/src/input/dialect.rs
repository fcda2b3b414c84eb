//! Finding the delimiter: the first rows are split by each, and the one that yields most keys wins.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use anyhow::{Result, bail};
use key_forms::{KeyRules, Thousands, parse_number};

use super::lines::Line;
use super::names::{is_key_name, is_lone_header};
use super::options::{Column, TableOptions, columns_named};
use super::record::{Delimiter, Kind, Record};
use crate::limits;

/// In order of preference: a tab or a semicolon is rarely part of a cell, and a space often is.
const DELIMITERS: [Delimiter; 5] = [
    Delimiter::Char('\t'),
    Delimiter::Char(';'),
    Delimiter::Char(','),
    Delimiter::Char('|'),
    Delimiter::Spaces,
];

/// The first rows of a file, split by one delimiter.
pub(super) struct Sample {
    pub delimiter: Delimiter,
    pub rules: KeyRules,
    /// The rows with cells: no blank lines and no comments.
    pub rows: Vec<Record>,
    /// The row that is certainly the header: the user says so, or it has a column's name.
    pub known_header: Option<usize>,
    pub key_column: usize,
    /// The last comment above the first row, without its mark. It may be the header.
    pub top_comment: Option<Record>,
}

impl Sample {
    /// Splits `lines` by the delimiter that suits them, or by `declared`.
    pub fn detect(
        lines: &[Line],
        declared: Option<Delimiter>,
        options: &TableOptions,
    ) -> Result<Self> {
        let split = |delimiter| Self::split(lines, delimiter, options);
        if let Some(delimiter) = declared {
            return Ok(split(delimiter));
        }
        let single = split(Delimiter::None);
        let best = DELIMITERS
            .into_iter()
            .map(split)
            .filter(|sample| sample.rows.iter().any(|row| row.width() > 1))
            .min_by_key(|sample| {
                Reverse((sample.names_columns(), sample.keys(), sample.has_header()))
            });
        let Some(columns) = best else { return Ok(single) };
        if columns.names_columns() || columns.keys() > single.keys() {
            return Ok(columns);
        }
        if single.keys() == 0 && columns.delimiter != Delimiter::Spaces {
            return Ok(columns);
        }
        let one_cell = |row: &Record| row.cells().filter(|cell| !cell.is_empty()).count() == 1;
        if columns.keys() < single.keys() || columns.data().all(one_cell) {
            return Ok(single);
        }
        Self::settle_grouped_digits(single, columns, options)
    }

    /// Chooses between two readings that both give a key in every row, as those of `1,234` do.
    fn settle_grouped_digits(single: Self, columns: Self, options: &TableOptions) -> Result<Self> {
        let by_comma = columns.delimiter == Delimiter::Char(',');
        // `id code` may name one column or two.
        let single_header = single.above_data().is_some_and(|row| is_key_name(row.cell(0)))
            && columns.above_data().is_none_or(|row| row.width() != 2);
        let names_values = |at: usize| !columns_named(&columns.rows[at], "value").is_empty();
        if columns.has_header() || columns.known_header.is_some_and(names_values) {
            return Ok(columns);
        }
        if single_header || (by_comma && options.text.thousands == Some(Thousands::Comma)) {
            return Ok(single);
        }
        if options.chooses_columns() {
            return Ok(columns);
        }
        // `1,234,567` is no row of a map, and a map does not lack its first and most of its values.
        let widths: Vec<usize> = columns.data().map(Record::filled_width).collect();
        if let [row] = &single.rows[..]
            && widths[0] > 2
            && columns.rows[0].cells().all(|cell| cell.len() == 3 && !cell.starts_with('0'))
        {
            bail!(
                "{} could be one key with its digits grouped, or several keys; \
                 pass --delimiter none for one, or put each key on its own line",
                row.located()
            );
        }
        let lone_keys = widths.iter().filter(|&&width| width == 1).count();
        let no_map = widths.iter().any(|&width| width > 2)
            || (widths[0] == 1 && 2 * lone_keys > widths.len());
        let grouped = |row: &&Record| {
            let cell = row.cell(0);
            !row.is_quoted(0)
                && cell.contains([',', ' '])
                && parse_number(cell, single.rules.style).is_ok()
        };
        if let Some(row) = single.data().find(grouped).filter(|_| !no_map) {
            bail!(
                "{} could be one key with its digits grouped, or a key and a value; \
                 pass --delimiter none for one column, or --delimiter {} for two",
                row.located(),
                if by_comma { "comma" } else { "space" }
            );
        }
        Ok(single)
    }

    fn split(lines: &[Line], delimiter: Delimiter, options: &TableOptions) -> Self {
        let (mut lines, mut record, mut rows) = (lines.iter(), Record::default(), Vec::new());
        let mut top_comment = None;
        // A quote that is not closed may be closed after the sample. If not, reading reports it.
        while record.read(&mut lines, delimiter, !options.no_comments).unwrap_or(true) {
            if record.kind == Kind::Cells {
                rows.push(record.clone());
            } else if record.kind == Kind::Comment && rows.is_empty() {
                top_comment = record.uncommented(delimiter);
            }
        }
        let rules = options.key_rules(delimiter);
        let mut sample =
            Self { delimiter, rules, rows, known_header: None, key_column: 0, top_comment };
        sample.known_header = sample.find_known_header(options);
        if sample.known_header.is_none()
            && let Some(header) = sample.top_comment.take_if(|row| has_chosen_name(row, options))
        {
            sample.rows.insert(0, header);
            sample.known_header = sample.find_known_header(options);
            if sample.known_header.is_none() {
                sample.rows.remove(0);
            }
        }
        sample.key_column = sample.find_key_column(options);
        sample
    }

    fn find_known_header(&self, options: &TableOptions) -> Option<usize> {
        if options.header || options.no_header {
            return (options.header && !self.rows.is_empty()).then_some(0);
        }
        let has = |row: &Record, name: &str| !columns_named(row, name).is_empty();
        let mut top = self.rows.iter().take(limits::TITLE_ROWS).enumerate();
        // Split at its spaces, any title may have a word that is a column's name.
        let fits = |at: usize, row: &Record| {
            self.delimiter != Delimiter::Spaces
                || self.rows.get(at + 1).is_none_or(|next| next.width() == row.width())
        };
        if options.column_name().is_some() {
            let found = top.find(|&(at, row)| has_chosen_name(row, options) && fits(at, row));
            return found.map(|(at, _)| at);
        }
        // An export that found no rows.
        if let [row] = &self.rows[..]
            && is_lone_header(row.cell(0))
            && !row.cells().any(|cell| self.rules.resembles_key(cell))
        {
            return Some(0);
        }
        let is_key = |cell| self.rules.resembles_key(cell);
        top.take_while(|(_, row)| !is_key(row.cell(0)))
            .find(|&(at, row)| has(row, "key") && !row.cells().any(is_key) && fits(at, row))
            .map(|(at, _)| at)
    }

    /// The chosen column, or the one called `key`, or the first that is in use and not the values.
    fn find_key_column(&self, options: &TableOptions) -> usize {
        let named =
            |name: &str| columns_named(&self.rows[self.known_header?], name).first().copied();
        let find = |column: &Option<Column>| match column.as_ref()? {
            Column::Index(index) => Some(*index),
            Column::Name(name) => named(name),
        };
        let values = find(&options.value);
        let first_in_use = |row: &Record| {
            (0..row.width()).find(|&column| Some(column) != values && !row.cell(column).is_empty())
        };
        find(&options.key)
            .or_else(|| named("key").filter(|&column| Some(column) != values))
            .or_else(|| self.rows.iter().filter_map(first_in_use).min())
            .unwrap_or(0)
    }

    pub fn has_key(&self, row: &Record) -> bool {
        self.rules.resembles_key(row.cell(self.key_column))
    }

    /// The rows that have something like a key.
    pub fn data(&self) -> impl Iterator<Item = &Record> {
        let below_header = &self.rows[self.known_header.map_or(0, |at| at + 1)..];
        below_header.iter().filter(|row| self.has_key(row))
    }

    /// The commonest number of cells in a row of data; of equally common ones, the earliest.
    pub fn usual_width(&self) -> Option<usize> {
        let mut counts = BTreeMap::new();
        for row in self.data() {
            counts.entry(row.width()).or_insert((0usize, Reverse(row.line))).0 += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map(|(width, _)| width)
    }

    /// How many keys this delimiter yields. Spaces split titles too, so their rows must be regular.
    fn keys(&self) -> usize {
        let width = (self.delimiter == Delimiter::Spaces).then(|| self.usual_width()).flatten();
        self.data().filter(|row| width.is_none_or(|width| row.width() == width)).count()
    }

    /// Whether a header names the key column among others.
    fn names_columns(&self) -> bool {
        self.delimiter != Delimiter::Spaces
            && self.known_header.is_some_and(|at| self.rows[at].filled_width() > 1)
            && self.known_header.is_some_and(|at| is_key_name(self.rows[at].cell(self.key_column)))
    }

    fn above_data(&self) -> Option<&Record> {
        let first = self.data().next()?.line;
        self.rows.iter().take_while(|row| row.line < first).last()
    }

    /// Whether the row above the data has as many cells as the data, and several.
    fn has_header(&self) -> bool {
        self.delimiter != Delimiter::Spaces
            && self.above_data().is_some_and(|row| {
                row.filled_width() > 1 && Some(row.width()) == self.usual_width()
            })
    }
}

/// Whether `row` has the name by which the user chose a column.
fn has_chosen_name(row: &Record, options: &TableOptions) -> bool {
    options.column_name().is_some_and(|name| !columns_named(row, name).is_empty())
}
