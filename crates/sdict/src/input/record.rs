//! Splitting lines into cells.
//!
//! This is CSV with what the `csv` crate does not offer: runs of spaces as a delimiter, spaces
//! around quotes, and knowing whether a cell was quoted, which decides whether it is trimmed.

use std::ops::Range;

use anyhow::{Result, bail};

use super::lines::LineSource;
use crate::escape::excerpt;
use crate::limits;

/// What a spreadsheet leaves in a cell whose formula failed. These are not comments.
const CELL_ERRORS: [&str; 10] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#NV", "#WERT!",
];

/// What stands between columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// One character.
    Char(char),
    /// Any run of spaces and tabs.
    Spaces,
    /// Nothing: there is one column.
    None,
}

impl Delimiter {
    fn matches(self, c: char) -> bool {
        match self {
            Self::Char(delimiter) => c == delimiter,
            Self::Spaces => c == ' ' || c == '\t',
            Self::None => false,
        }
    }

    /// `text` without the white space that pads the start of a cell.
    fn skip_padding(self, text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_whitespace() && self != Self::Char(c))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Cells,
    /// Empty, or only delimiters and empty cells.
    Blank,
    Comment,
    /// A line drawn across a table, or a Markdown code fence.
    Rule,
    /// `(2 rows)`, which a database's client prints below a table.
    RowCount,
}

impl Kind {
    /// The kind of a line, as far as it is known before splitting it.
    pub fn of_line(text: &str, comments: bool) -> Self {
        let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        match text.as_bytes() {
            // DOS ends a file with control-Z.
            [] | [0x1a] => Self::Blank,
            [b'#', ..] if CELL_ERRORS.iter().any(|error| text.starts_with(error)) => Self::Cells,
            [b'#', ..] | [b'/', b'/', ..] if comments => Self::Comment,
            [b'`', b'`', b'`', ..] => Self::Rule,
            [b'(', ..] if is_row_count(text) => Self::RowCount,
            bytes if bytes.iter().all(|byte| b"-=+|: \t".contains(byte)) => {
                if text.contains("--") || text.contains("==") { Self::Rule } else { Self::Cells }
            }
            _ => Self::Cells,
        }
    }
}

fn is_row_count(text: &str) -> bool {
    let rest = text[1..].trim_start_matches(|c: char| c.is_ascii_digit()).trim_end();
    [" row)", " rows)", " row affected)", " rows affected)"].contains(&rest)
}

#[derive(Clone, Debug)]
enum Cell {
    /// A range of the row's text.
    Bare(Range<u32>),
    /// A range of the row's unquoted text.
    Quoted(Range<u32>),
}

/// A row: one line, or several if a quoted cell spans them.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    pub line: u64,
    pub last_line: u64,
    pub kind: Kind,
    /// The row as it was written.
    pub text: String,
    /// Whether a cell goes on after its closing quote. It is then taken with its quotes.
    pub stray_quote: bool,
    unquoted: String,
    cells: Vec<Cell>,
}

impl Record {
    /// Reads the next row, and returns whether there was one. Only [`Kind::Cells`] is split.
    pub fn read(
        &mut self,
        lines: &mut impl LineSource,
        delimiter: Delimiter,
        comments: bool,
    ) -> Result<bool> {
        let Some(line) = lines.next_line()? else { return Ok(false) };
        (self.line, self.last_line) = (line.number, line.number);
        self.text.clear();
        // Files that were joined have a byte-order mark at the start of each part.
        self.text.push_str(line.text.strip_prefix('\u{feff}').unwrap_or(&line.text));
        self.cells.clear();
        self.kind = Kind::of_line(&self.text, comments);
        if self.kind == Kind::Cells {
            self.split(lines, delimiter)?;
            if self.cells().all(str::is_empty) {
                self.kind = Kind::Blank;
            }
        }
        Ok(true)
    }

    /// Splits the text into cells, and takes more of `lines` while a quote is open.
    pub fn split(&mut self, lines: &mut impl LineSource, delimiter: Delimiter) -> Result<()> {
        self.unquoted.clear();
        self.stray_quote = false;
        let mut at = 0;
        loop {
            let start = self.after_padding(at, delimiter);
            let rest = &self.text[start..];
            if delimiter == Delimiter::Spaces
                && (rest.is_empty() || rest.starts_with("# "))
                && at > 0
            {
                return Ok(());
            }
            let quoted = rest.starts_with('"');
            let end = if quoted { self.push_quoted(start, lines, delimiter)? } else { None };
            let end = end.unwrap_or_else(|| self.push_bare(start, delimiter));
            match self.text[end..].chars().next() {
                Some(separator) => at = end + separator.len_utf8(),
                None => return Ok(()),
            }
        }
    }

    /// A comment as the row that it would be without its mark.
    pub fn uncommented(&self, delimiter: Delimiter) -> Option<Self> {
        let text = self.text.trim_start().trim_start_matches(['#', '/']).trim_start_matches(' ');
        let mut row = Self { text: text.into(), kind: Kind::Cells, ..self.clone() };
        row.split(&mut [].iter(), delimiter).ok().map(|()| row)
    }

    fn after_padding(&self, at: usize, delimiter: Delimiter) -> usize {
        self.text.len() - delimiter.skip_padding(&self.text[at..]).len()
    }

    /// Adds the unquoted cell at `start`, and returns where its delimiter is.
    fn push_bare(&mut self, start: usize, delimiter: Delimiter) -> usize {
        let rest = &self.text[start..];
        let (cell, len) = if delimiter == Delimiter::None {
            let comment = memchr::memchr(b'#', rest.as_bytes())
                .filter(|&at| rest[..at].ends_with([' ', '\t']) && rest[at..].starts_with("# "));
            (&rest[..comment.unwrap_or(rest.len())], rest.len())
        } else {
            let len = rest.find(|c| delimiter.matches(c)).unwrap_or(rest.len());
            (&rest[..len], len)
        };
        self.cells.push(Cell::Bare(start as u32..(start + cell.trim_end().len()) as u32));
        start + len
    }

    /// Adds the cell whose quote opens at `start`, and returns where its delimiter is; or adds
    /// nothing, if other text follows the closing quote.
    fn push_quoted(
        &mut self,
        start: usize,
        lines: &mut impl LineSource,
        delimiter: Delimiter,
    ) -> Result<Option<usize>> {
        let (first, mut at) = (self.unquoted.len(), start + 1);
        loop {
            let Some(len) = self.text[at..].find('"') else {
                self.unquoted.push_str(&self.text[at..]);
                at = self.text.len();
                match lines.next_line()? {
                    Some(line) if at + line.text.len() <= limits::LINE_BYTES => {
                        self.text.extend([line.break_before, &line.text]);
                        self.last_line = line.number;
                        continue;
                    }
                    _ => return self.unclosed_quote(start),
                }
            };
            self.unquoted.push_str(&self.text[at..at + len]);
            at += len + 1;
            if !self.text[at..].starts_with('"') {
                break;
            }
            self.unquoted.push('"');
            at += 1;
        }
        let ends_cell =
            |at: usize| self.text[at..].chars().next().is_none_or(|c| delimiter.matches(c));
        let Some(end) =
            [at, self.after_padding(at, delimiter)].into_iter().find(|&at| ends_cell(at))
        else {
            if self.last_line > self.line {
                return self.unclosed_quote(start);
            }
            self.stray_quote = true;
            return Ok(None);
        };
        self.cells.push(Cell::Quoted(first as u32..self.unquoted.len() as u32));
        Ok(Some(end))
    }

    fn unclosed_quote<T>(&mut self, start: usize) -> Result<T> {
        self.cells.push(Cell::Bare(start as u32..start as u32 + 1));
        bail!(
            "line {}: the quote that opens {} is not closed; \
             put a cell that has a quote in quotes, and write its own quotes twice",
            self.line,
            excerpt(&self.text[start..])
        )
    }

    /// The text of a cell: exact if it was quoted, trimmed if not, and empty if there is none.
    pub fn cell(&self, column: usize) -> &str {
        match self.cells.get(column) {
            Some(Cell::Bare(range)) => &self.text[range.start as usize..range.end as usize],
            Some(Cell::Quoted(range)) => &self.unquoted[range.start as usize..range.end as usize],
            None => "",
        }
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        matches!(self.cells.get(column), Some(Cell::Quoted(_)))
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        (0..self.cells.len()).map(|column| self.cell(column))
    }

    /// The number of cells, empty ones included.
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// The number of cells up to the last that has text.
    pub fn filled_width(&self) -> usize {
        self.cells().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// The line number and the text, as messages begin.
    pub fn located(&self) -> String {
        format!("line {}: {}", self.line, excerpt(&self.text))
    }
}
