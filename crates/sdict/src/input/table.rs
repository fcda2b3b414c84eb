//! The rows of a table as keys and values.

use std::collections::VecDeque;

use anyhow::{Context, Result, bail, ensure};
use key_forms::{FormSurvey, Key, KeyColumn, KeyForm, KeyRules};

use super::columns::Columns;
use super::dialect::Sample;
use super::header;
use super::lines::{Line, LineSource, Lines};
use super::options::{EmptyValues, TableOptions, parse_delimiter};
use super::record::{Delimiter, Kind, Record};
use super::skipped::{Reason, Skipped};
use super::source::Source;
use crate::escape::excerpt;
use crate::key::refusal;
use crate::limits;

/// Lines with cells that show the shape of a table. A sorted map passes key 999 within them, after
/// which its rows can no longer be mistaken for grouped digits.
const SAMPLE_LINES: usize = 4096;

/// The most memory for those lines and the comments among them: a few lines of the greatest length.
const SAMPLE_BYTES: usize = 4 * limits::LINE_BYTES;

/// One row of data.
#[derive(Debug)]
pub struct Row<'a> {
    /// The line it starts on, from 1.
    pub line: u64,
    /// Its key.
    pub key: Key,
    /// The form of the keys up to this one.
    pub form: KeyForm,
    /// Its value, exactly as written, if the table is a map.
    pub value: Option<&'a str>,
}

/// Reads a set or a map from text, a row at a time.
pub struct Table<'a> {
    cells: Cells<'a>,
    keys: KeyColumn,
    /// The line, key and value of the rows that were read to find the form of the keys.
    surveyed: VecDeque<(u64, String, String)>,
    surveyed_row: (u64, String, String),
}

impl<'a> Table<'a> {
    /// Reads the first rows of `source`, and works out its shape.
    pub fn open(source: Source<'a>, options: &TableOptions) -> Result<Self> {
        let mut cells = Cells::open(source, options)?;
        let (mut survey, mut surveyed) = (FormSurvey::default(), VecDeque::new());
        while options.key_format.is_none() && survey.wants_more() && cells.advance()? {
            let (key, value) = cells.key_and_value();
            survey.see(key);
            surveyed.push_back((cells.row.line, key.to_owned(), value.to_owned()));
        }
        let first_line = surveyed.front().map_or(1, |row| row.0);
        let keys = survey.verdict(cells.rules).map_err(|e| refusal("", e));
        let keys = keys.with_context(|| format!("line {first_line}"))?;
        Ok(Self { cells, keys, surveyed, surveyed_row: Default::default() })
    }

    /// Whether the rows have values.
    pub fn is_map(&self) -> bool {
        self.cells.columns.value.is_some()
    }

    /// The form of the keys read so far.
    pub fn form(&self) -> KeyForm {
        self.keys.form()
    }

    /// The next row of data.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>> {
        let (is_map, form) = (self.is_map(), self.form());
        if (form, self.cells.delimiter) == (KeyForm::Decimal, Delimiter::None)
            && !is_map
            && self.surveyed.is_empty()
            && let Some((line, key)) = self.cells.lines.next_plain_number()
        {
            return Ok(Some(Row { line, key: Key::Number(key.into()), form, value: None }));
        }
        let (line, text, value) = if let Some(row) = self.surveyed.pop_front() {
            self.surveyed_row = row;
            (self.surveyed_row.0, &*self.surveyed_row.1, &*self.surveyed_row.2)
        } else if self.cells.advance()? {
            let (row, columns) = (&self.cells.row, &self.cells.columns);
            (row.line, row.cell(columns.key), columns.value.map_or("", |value| row.cell(value)))
        } else {
            return Ok(None);
        };
        let key = self.keys.read(text).map_err(|e| refusal(text, e));
        let key = key.with_context(|| format!("line {line}"))?;
        self.cells.skipped.see_key(line, text, &key, self.cells.rules.style.thousands);
        Ok(Some(Row { line, key, form: self.keys.form(), value: is_map.then_some(value) }))
    }

    /// What was skipped or assumed, a sentence each.
    pub fn into_notes(self) -> Vec<String> {
        let Cells { lines, skipped, columns, .. } = self.cells;
        lines.decoder.note.into_iter().chain(skipped.into_notes()).chain(columns.note).collect()
    }
}

impl std::fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Table").field("line", &self.cells.row.line).finish_non_exhaustive()
    }
}

/// The rows of data, with their key still text.
struct Cells<'a> {
    lines: Lines<'a>,
    delimiter: Delimiter,
    rules: KeyRules,
    comments: bool,
    empty_values: Option<EmptyValues>,
    columns: Columns,
    header: Option<Record>,
    /// The last line of the titles and the header.
    top_end: u64,
    row: Record,
    skipped: Skipped,
}

impl<'a> Cells<'a> {
    fn open(source: Source<'a>, options: &TableOptions) -> Result<Self> {
        let mut lines = Lines::new(source, options.text.encoding)?;
        let mut skipped = Skipped::default();
        let mut ahead = read_ahead(&mut lines, options)?;
        // Excel's way to declare the delimiter.
        let declared = ahead.first().and_then(|line| {
            let text = line.text.trim_start_matches('\u{feff}').trim_matches('"');
            Some((line.number, parse_delimiter(text.strip_prefix("sep=")?).ok()?))
        });
        if let Some((line, _)) = declared {
            skipped.note(format!("skipped line {line}, which declares the delimiter"));
            ahead.remove(0);
        }
        let sample = Sample::detect(&ahead, options.delimiter.or(declared.map(|d| d.1)), options)?;
        lines.put_back(ahead);
        let top = header::find(&sample, options)?;
        for (at, row) in sample.rows[..top.data].iter().enumerate() {
            skipped.row(if Some(at) == top.header { "the header" } else { "a title" }, row);
        }
        Ok(Self {
            lines,
            delimiter: sample.delimiter,
            rules: sample.rules,
            comments: !options.no_comments,
            empty_values: options.empty_values,
            columns: Columns::choose(&sample, &top, options)?,
            header: top.header.map(|at| sample.rows[at].clone()),
            top_end: sample.rows[..top.data].last().map_or(0, |row| row.last_line),
            row: Record::default(),
            skipped,
        })
    }

    fn key_and_value(&self) -> (&str, &str) {
        let value = self.columns.value.map_or("", |column| self.row.cell(column));
        (self.row.cell(self.columns.key), value)
    }

    /// Moves to the next row of data, and returns whether there is one.
    fn advance(&mut self) -> Result<bool> {
        while self.row.read(&mut self.lines, self.delimiter, self.comments)? {
            if self.header.as_ref().is_some_and(|header| header.line == self.row.line) {
                // Noted when it was found, even if it is written as a comment.
            } else if self.skipped.count_cell_less(&self.row) {
                self.refuse_hidden_row()?;
            } else if self.row.line <= self.top_end {
                // A title, which is noted too.
            } else if self.header.as_ref().is_some_and(|header| self.repeats(header)) {
                self.skipped.count(Reason::RepeatedHeader, self.row.line);
            } else if self.check_row()? {
                self.skipped.see_row(&self.row);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn repeats(&self, header: &Record) -> bool {
        header.text == self.row.text && !self.rules.resembles_key(header.cell(self.columns.key))
    }

    /// When keys are not in the first column, `#ff0000,5` may well be data.
    fn refuse_hidden_row(&mut self) -> Result<()> {
        let spaced = self.row.text.trim_start().trim_start_matches(['#', '/']).starts_with(' ');
        if self.columns.key > 0 && self.row.kind == Kind::Comment && !spaced {
            let split = self.row.split(&mut [].iter(), self.delimiter).is_ok();
            ensure!(
                !(split && self.rules.resembles_key(self.row.cell(self.columns.key))),
                "{} may be a comment or a row of data; \
                 pass --no-comments if it is data, or put a space after its comment mark",
                self.row.located()
            );
        }
        Ok(())
    }

    /// Refuses a malformed row, and returns whether to keep it.
    fn check_row(&mut self) -> Result<bool> {
        let (row, (key, value)) = (&self.row, self.key_and_value());
        // Files with tabs are often written without any quoting.
        if row.stray_quote && self.delimiter != Delimiter::Char('\t') {
            bail!(
                "{} has text after a closing quote; \
                 put the whole cell in quotes, and write its own quotes twice",
                row.located()
            );
        }
        self.columns.check(row)?;
        ensure!(!key.is_empty(), "{} has no key; fill it in or remove the row", row.located());
        let Some(column) = self.columns.value else { return Ok(true) };
        ensure!(
            value.len() <= limits::LABEL_BYTES,
            "line {}: the value {} is longer than {} bytes, which is the limit; shorten it",
            row.line,
            excerpt(value),
            limits::LABEL_BYTES
        );
        match self.empty_values {
            _ if !value.is_empty() => Ok(true),
            Some(EmptyValues::Keep) => Ok(true),
            Some(EmptyValues::Skip) => {
                self.skipped.count(Reason::NoValue, self.row.line);
                Ok(false)
            }
            // A row without a key is better refused for that.
            None if row.is_quoted(column) || !self.rules.resembles_key(key) => Ok(true),
            None => bail!(
                "{} has an empty value; pass --empty-values keep to store an empty label, \
                 or --empty-values skip to leave such rows out",
                row.located()
            ),
        }
    }
}

/// The lines from which the shape of the table is found.
fn read_ahead(lines: &mut Lines<'_>, options: &TableOptions) -> Result<Vec<Line>> {
    let (mut ahead, mut with_cells, mut bytes) = (Vec::new(), 0, 0);
    while with_cells < SAMPLE_LINES && bytes < SAMPLE_BYTES {
        let Some(line) = lines.next_line()? else { return Ok(ahead) };
        if line.number > options.skip.unwrap_or(0) {
            with_cells +=
                usize::from(Kind::of_line(&line.text, !options.no_comments) == Kind::Cells);
            bytes += line.text.len() + size_of::<Line>();
            ahead.push(line.clone());
        }
    }
    ensure!(
        with_cells > 0,
        "the first {} lines have no data, which is the limit; pass --skip to start below them",
        ahead.len()
    );
    Ok(ahead)
}
