//! The first rows of a file, split by one delimiter.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use key_forms::{FormName, KeyRules};

use super::lines::Line;
use super::names::{
    is_broken_key, is_key_name, is_lone_header, is_number, is_text_key_name, is_unnamed,
};
use super::options::{Column, TableOptions, columns_named};
use super::record::Record;
use super::syntax::{Delimiter, Kind, Syntax};
use crate::limits;

pub(super) struct Sample {
    pub syntax: Syntax,
    pub rules: KeyRules,
    /// The rows with cells: no blank lines and no comments.
    pub rows: Vec<Record>,
    /// The row that is certainly the header: the user says so, or it has a column's name.
    pub known_header: Option<usize>,
    pub key_column: usize,
    /// The last comment above the first row, without its mark. It may be the header.
    pub top_comment: Option<Record>,
    /// The line of the first row that is a usual name for keys, or 0.
    name_line: u64,
}

impl Sample {
    pub fn split(lines: &[Line], syntax: Syntax, options: &TableOptions) -> Self {
        let (mut lines, mut record, mut rows) = (lines.iter(), Record::default(), Vec::new());
        let mut top_comment = None;
        // A quote that is not closed may be closed after the sample. If not, reading reports it.
        while record.read(&mut lines, syntax).unwrap_or(true) {
            if record.kind == Kind::Cells {
                rows.push(record.clone());
            } else if record.kind == Kind::Comment && rows.is_empty() {
                top_comment = record.uncommented(syntax);
            }
        }
        let rules = options.key_rules(syntax.delimiter);
        let mut top = rows.iter().take(limits::TITLE_ROWS);
        let name_line = top.find(|row| is_key_name(row.cell(0))).map_or(0, |row| row.line);
        let mut sample =
            Self { syntax, rules, rows, known_header: None, key_column: 0, top_comment, name_line };
        if !options.is_headless() && sample.header_lacks_a_cell() {
            sample.rows[0].indent();
        }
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
        if options.header || options.is_headless() {
            return (options.header && !self.rows.is_empty()).then_some(0);
        }
        let has = |row: &Record, name: &str| !columns_named(row, name).is_empty();
        let mut top = self.rows.iter().take(limits::TITLE_ROWS).enumerate();
        // Split at its spaces, any title may have a word that is a column's name.
        let fits = |at: usize, row: &Record| {
            self.syntax.delimiter != Delimiter::Spaces
                || self.rows.get(at + 1).is_none_or(|next| next.width() == row.width())
        };
        if options.column_name().is_some() {
            let found = top.find(|&(at, row)| has_chosen_name(row, options) && fits(at, row));
            return found.map(|(at, _)| at);
        }
        if let Some(at) =
            (0..self.rows.len().min(limits::TITLE_ROWS)).find(|&at| self.heads_row_numbers(at))
        {
            return Some(at);
        }
        if options.has_text_keys() {
            let (names_keys, names_values) = self.signs_of_a_text_header();
            return (names_keys && names_values).then_some(0);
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
        let cell = row.cell(self.key_column);
        // Above the header, `2023-2024` is a title.
        let is_title = row.line < self.name_line && row.filled_width() == 1;
        self.rules.resembles_key(cell) || (!is_title && self.rules.resembles_range(cell))
    }

    /// Whether `cell` is meant as a key or as a range of keys.
    pub fn resembles_keys(&self, cell: &str) -> bool {
        self.rules.resembles_key(cell) || self.rules.resembles_range(cell)
    }

    /// Whether the first cells of the rows below the one `at` count from 0 or from 1.
    pub fn has_row_numbers_below(&self, at: usize) -> bool {
        let below = &self.rows[at + 1..];
        let counts_from = |start| {
            below.iter().zip(start..).all(|(row, number)| row.cell(0).parse::<u64>() == Ok(number))
        };
        !below.is_empty() && (counts_from(0) || counts_from(1))
    }

    /// Whether the row `at` is a header as pandas and R write it, whatever it calls its columns.
    fn heads_row_numbers(&self, at: usize) -> bool {
        let (row, next) = (&self.rows[at], self.rows.get(at + 1));
        // An index that was filtered does not count, but the columns still may.
        let has_index = next.is_some_and(|next| !next.cell(0).is_empty());
        is_unnamed(row.cell(0))
            && (self.has_row_numbers_below(at) || (has_index && row.counts_its_columns(1)))
    }

    /// Whether the first row is the header of R's `write.table`, which has no cell above the
    /// numbers of the rows.
    fn header_lacks_a_cell(&self) -> bool {
        let [header, first, ..] = &self.rows[..] else { return false };
        let quoted = header.is_quoted(0) && first.is_quoted(0);
        let names = self.rules.form == Some(FormName::Text)
            || !header.cells().any(|cell| self.rules.resembles_key(cell));
        let is_tabbed = self.syntax.delimiter == Delimiter::Char('\t');
        (quoted || (is_tabbed && header.width() > 1 && self.rows.len() > 2))
            && names
            && header.filled_width() == header.width()
            && self.rows[1..].iter().all(|row| row.width() == header.width() + 1)
            && self.rows[1..].iter().any(|row| row.filled_width() > header.width())
            && first.cell(0) == "1"
            && self.has_row_numbers_below(0)
    }

    /// Whether the first row has a usual name for keys, and whether it names a column of values.
    /// Where the keys are text, nothing else tells a header.
    pub fn signs_of_a_text_header(&self) -> (bool, bool) {
        let Some((row, below)) = self.rows.split_first() else { return (false, false) };
        let names_values = |column: usize| {
            let above_numbers =
                !below.is_empty() && below.iter().all(|row| is_number(row.cell(column)));
            row.cell(column).eq_ignore_ascii_case("value")
                || (above_numbers && !is_broken_key(row.cell(column)))
        };
        (row.cells().any(is_text_key_name), row.width() > 1 && (0..row.width()).any(names_values))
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
    pub fn keys(&self) -> usize {
        let width =
            (self.syntax.delimiter == Delimiter::Spaces).then(|| self.usual_width()).flatten();
        self.data().filter(|row| width.is_none_or(|width| row.width() == width)).count()
    }

    /// Whether a header names the key column among others.
    pub fn names_columns(&self) -> bool {
        self.syntax.delimiter != Delimiter::Spaces
            && self.known_header.is_some_and(|at| self.rows[at].filled_width() > 1)
            && self.known_header.is_some_and(|at| is_key_name(self.rows[at].cell(self.key_column)))
    }

    pub fn above_data(&self) -> Option<&Record> {
        let first = self.data().next()?.line;
        self.rows.iter().take_while(|row| row.line < first).last()
    }

    /// Whether the row above the data has as many cells as the data, and several.
    pub fn has_header(&self) -> bool {
        self.syntax.delimiter != Delimiter::Spaces
            && self.above_data().is_some_and(|row| {
                row.filled_width() > 1 && Some(row.width()) == self.usual_width()
            })
    }
}

/// Whether `row` has the name by which the user chose a column.
fn has_chosen_name(row: &Record, options: &TableOptions) -> bool {
    options.column_name().is_some_and(|name| !columns_named(row, name).is_empty())
}
