//! The rows of a table as keys and values.

use std::collections::VecDeque;

use anyhow::{Context, Result, anyhow};
use key_forms::{FormName, FormSurvey, Key, KeyColumn, KeyError, KeyForm, KeyRange};

use super::cells::Cells;
use super::columns::{Columns, column_name};
use super::options::TableOptions;
use super::record::Record;
use super::source::Source;
use super::syntax::Delimiter;
use crate::escape::excerpt;
use crate::key::refusal;
use crate::remark::Remark;

/// One row of data.
#[derive(Debug)]
pub struct Row<'a> {
    /// The line it starts on, from 1.
    pub line: u64,
    /// Its key, or its range of keys.
    pub keys: KeyRange,
    /// The form of the keys up to this one.
    pub form: KeyForm,
    /// Its value, exactly as written, if the table is a map.
    pub value: Option<&'a str>,
}

impl<'a> Row<'a> {
    /// A row whose key is only decimal digits, which teach the column nothing.
    #[inline(always)]
    fn plain(line: u64, key: u64, value: Option<&'a str>) -> Self {
        let keys = KeyRange { first: Key::Number(key.into()), more: 0 };
        Self { line, keys, form: KeyForm::Decimal, value }
    }
}

/// The chosen cells of a row.
#[derive(Clone, Copy, Default)]
struct Texts<T> {
    line: u64,
    key: T,
    end: Option<T>,
    value: Option<T>,
}

impl<'a> Texts<&'a str> {
    fn of(row: &'a Record, columns: &Columns) -> Self {
        let cell = |column| row.cell(column);
        let (end, value) = (columns.end.map(cell), columns.value.map(cell));
        Self { line: row.line, key: cell(columns.key), end, value }
    }

    fn into_owned(self) -> Texts<String> {
        let (end, value) = (self.end.map(Into::into), self.value.map(Into::into));
        Texts { line: self.line, key: self.key.into(), end, value }
    }

    fn read_keys(self, column: &mut KeyColumn) -> Result<KeyRange, KeyError> {
        match self.end {
            Some(end) => column.read_between(self.key, end),
            None => column.read_range(self.key),
        }
    }
}

impl Texts<String> {
    fn borrowed(&self) -> Texts<&str> {
        let (end, value) = (self.end.as_deref(), self.value.as_deref());
        Texts { line: self.line, key: &self.key, end, value }
    }
}

/// The negative keys of a column whose form was not named. One alone, like -1, is more often a mark
/// for a missing key.
enum Negatives {
    None,
    One { line: u64, integer: i128 },
    Meant,
}

/// Reads a set or a map from text, a row at a time.
pub struct Table<'a> {
    cells: Cells<'a>,
    keys: KeyColumn,
    /// The rows that were read to find the form of the keys.
    surveyed: VecDeque<Texts<String>>,
    surveyed_row: Texts<String>,
    negatives: Negatives,
}

impl<'a> Table<'a> {
    /// Reads the first rows of `source`, and works out its shape.
    pub fn open(source: Source<'a>, options: &TableOptions) -> Result<Self> {
        let mut cells = Cells::open(source, options)?;
        let (mut survey, mut surveyed) = (FormSurvey::default(), VecDeque::new());
        let is_named = options.key_format.is_some();
        while (surveyed.is_empty() || (!is_named && survey.wants_more())) && cells.advance()? {
            let texts = Texts::of(&cells.row, &cells.columns);
            survey.see(texts.key);
            surveyed.push_back(texts.into_owned());
        }
        let first_line = surveyed.front().map_or(1, |row| row.line);
        let keys = survey.verdict(cells.rules).map_err(|e| refusal("", e));
        let keys = keys.with_context(|| format!("line {first_line}"))?;
        let negatives = if is_named { Negatives::Meant } else { Negatives::None };
        Ok(Self { cells, keys, surveyed, surveyed_row: Texts::default(), negatives })
    }

    /// Whether the rows have values.
    pub fn is_map(&self) -> bool {
        self.cells.columns.value.is_some()
    }

    /// The column of the keys, from 1.
    pub fn key_column(&self) -> usize {
        self.cells.columns.key + 1
    }

    /// The form of the keys read so far.
    pub fn form(&self) -> KeyForm {
        self.keys.form()
    }

    /// Says how the first row will be read, if it has not been yet and has a good key.
    pub fn first_row(&self) -> Option<String> {
        let (texts, mut keys) = (self.surveyed.front()?.borrowed(), self.keys.clone());
        let KeyRange { first, more } = texts.read_keys(&mut keys).ok()?;
        let (form, columns) = (keys.form(), &self.cells.columns);
        let name = |column| column_name(column, self.cells.header.as_ref());
        let key = match first.to_number::<u128>() {
            _ if form.name() == FormName::Text => format!("key {}", excerpt(texts.key)),
            Some(number) if more > 0 => {
                let last = Key::Number(number + more);
                format!("keys {} to {}", form.display(&first), form.display(&last))
            }
            _ => format!("key {}", form.display(&first)),
        };
        let key_columns = match columns.end {
            Some(end) => format!("columns {} and {}", name(columns.key), name(end)),
            None => format!("column {}", name(columns.key)),
        };
        let value = texts.value.zip(columns.value).map_or("no value".into(), |(text, column)| {
            format!("value {} from column {}", excerpt(text), name(column))
        });
        Some(format!(
            "first row (line {}): {} {key} from {key_columns}, {value}",
            texts.line,
            form.name()
        ))
    }

    /// The warnings about the shape of the table, which [`into_remarks`](Self::into_remarks) then
    /// leaves out.
    pub fn take_doubts(&mut self) -> Vec<Remark> {
        self.cells.doubts.drain(..).map(Remark::Warning).collect()
    }

    /// The next row of data.
    #[inline(always)]
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>> {
        let form = self.form();
        if (form, self.cells.syntax.delimiter) == (KeyForm::Decimal, Delimiter::None)
            && self.surveyed.is_empty()
            && !self.is_map()
            && let Some((line, key)) = self.cells.lines.next_plain_number()
        {
            return Ok(Some(Row::plain(line, key, None)));
        }
        self.next_row_of_cells()
    }

    fn next_row_of_cells(&mut self) -> Result<Option<Row<'_>>> {
        let texts = if let Some(row) = self.surveyed.pop_front() {
            self.surveyed_row = row;
            self.surveyed_row.borrowed()
        } else if self.cells.advance()? {
            Texts::of(&self.cells.row, &self.cells.columns)
        } else if let Negatives::One { line, integer } = self.negatives {
            let error = refusal(&integer.to_string(), KeyError::Negative);
            return Err(error.context(format!("line {line}")));
        } else {
            return Ok(None);
        };
        let (line, form) = (texts.line, self.keys.form());
        if let (KeyForm::Decimal, None, Ok(key)) = (form, texts.end, texts.key.parse::<u64>()) {
            return Ok(Some(Row::plain(line, key, texts.value)));
        }
        let keys = texts.read_keys(&mut self.keys).map_err(|error| {
            let text = texts.end.map_or(texts.key.into(), |end| format!("{} to {end}", texts.key));
            match (&error, &self.cells.keyless_advice) {
                (KeyError::Malformed | KeyError::NotOfForm(_), Some(advice)) => {
                    anyhow!("the key {} {error}; correct or remove it, or {advice}", excerpt(&text))
                }
                _ => refusal(&text, error),
            }
            .context(format!("line {line}"))
        })?;
        let form = self.keys.form();
        if let Some(integer @ ..0) = form.integer(&keys.first) {
            self.negatives = match self.negatives {
                Negatives::None if keys.more == 0 => Negatives::One { line, integer },
                Negatives::One { line, integer: same } if same == integer && keys.more == 0 => {
                    Negatives::One { line, integer }
                }
                _ => Negatives::Meant,
            };
        }
        if keys.more == 0 {
            self.cells.skipped.see_key(line, texts.key, &keys.first, form, self.cells.rules);
        }
        Ok(Some(Row { line, keys, form, value: texts.value }))
    }

    /// What was skipped or assumed, a sentence each.
    pub fn into_remarks(mut self) -> Vec<Remark> {
        let mut remarks = self.take_doubts();
        let Cells { lines, skipped, columns, .. } = self.cells;
        remarks.extend(lines.decoder.warning.map(Remark::Warning));
        remarks.extend(skipped.into_remarks());
        remarks.extend(columns.note.map(Remark::Note));
        remarks
    }
}

impl std::fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Table").field("line", &self.cells.row.line).finish_non_exhaustive()
    }
}
