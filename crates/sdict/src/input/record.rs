//! Splitting lines into cells.
//!
//! This is CSV with what the `csv` crate does not offer: runs of spaces as a delimiter, spaces
//! around quotes, and knowing whether a cell was quoted, which decides whether it is trimmed.

use std::ops::Range;

use anyhow::{Result, bail};

use super::checksums;
use super::lines::LineSource;
use super::syntax::{Delimiter, Kind, Syntax};
use crate::escape::excerpt;
use crate::limits;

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
    /// Whether a comment follows the cells.
    pub has_comment: bool,
    unquoted: String,
    cells: Vec<Cell>,
}

impl Record {
    /// Reads the next row, and returns whether there was one. Only [`Kind::Cells`] is split.
    pub fn read(&mut self, lines: &mut impl LineSource, syntax: Syntax) -> Result<bool> {
        let Some(line) = lines.next_line()? else { return Ok(false) };
        (self.line, self.last_line) = (line.number, line.number);
        self.text.clear();
        // Files that were joined have a byte-order mark at the start of each part.
        self.text.push_str(line.text.strip_prefix('\u{feff}').unwrap_or(&line.text));
        self.cells.clear();
        self.kind = Kind::of_line(&self.text, syntax);
        if self.kind == Kind::Cells {
            self.split(lines, syntax)?;
            if self.cells().all(str::is_empty) {
                self.kind = Kind::Blank;
            }
        }
        Ok(true)
    }

    /// `text` as a row of cells, unless a quote in it is not closed.
    pub fn of_text(line: u64, text: &str, syntax: Syntax) -> Option<Self> {
        let mut row = Self { line, last_line: line, text: text.into(), ..Self::default() };
        row.split(&mut [].iter(), syntax).ok().map(|()| row)
    }

    /// A comment as the row that it would be without its mark.
    pub fn uncommented(&self, syntax: Syntax) -> Option<Self> {
        let text = self.text.trim_start().trim_start_matches(['#', '/']);
        let text = syntax.other_comment.map_or(text, |mark| text.trim_start_matches(mark));
        Self::of_text(self.line, text.trim_start_matches(' '), syntax)
    }

    /// Puts an empty cell before the others.
    pub fn indent(&mut self) {
        self.cells.insert(0, Cell::Bare(0..0));
    }

    /// Splits the text into cells, and takes more of `lines` while a quote is open.
    fn split(&mut self, lines: &mut impl LineSource, syntax: Syntax) -> Result<()> {
        self.unquoted.clear();
        (self.stray_quote, self.has_comment) = (false, false);
        let mut delimiter = syntax.delimiter;
        if delimiter == Delimiter::Checksums {
            if let Some(line) = checksums::parse(&self.text) {
                self.unquoted.push_str(&line.name);
                let digest = Cell::Bare(line.digest.start as u32..line.digest.end as u32);
                self.cells.extend([digest, Cell::Quoted(0..line.name.len() as u32)]);
                return Ok(());
            }
            delimiter = Delimiter::Spaces;
        }
        let mut at = 0;
        loop {
            let start = self.after_padding(at, delimiter);
            let rest = &self.text[start..];
            if delimiter == Delimiter::Spaces && at > 0 {
                self.has_comment = syntax.trailing_comments && rest.starts_with("# ");
                if rest.is_empty() || self.has_comment {
                    return Ok(());
                }
            }
            let quoted = syntax.quotes && rest.starts_with('"');
            let end = if quoted { self.push_quoted(start, lines, delimiter)? } else { None };
            let end = end.unwrap_or_else(|| self.push_bare(start, delimiter, syntax));
            match self.text[end..].chars().next() {
                Some(separator) => at = end + separator.len_utf8(),
                None => return Ok(()),
            }
        }
    }

    fn after_padding(&self, at: usize, delimiter: Delimiter) -> usize {
        self.text.len() - delimiter.skip_padding(&self.text[at..]).len()
    }

    /// Adds the unquoted cell at `start`, and returns where its delimiter is.
    fn push_bare(&mut self, start: usize, delimiter: Delimiter, syntax: Syntax) -> usize {
        let rest = &self.text[start..];
        let mut len = match delimiter {
            Delimiter::None => rest.len(),
            Delimiter::Char(mark) if mark.is_ascii() => {
                rest.bytes().position(|byte| byte == mark as u8).unwrap_or(rest.len())
            }
            _ => rest.find(|c| delimiter.matches(c)).unwrap_or(rest.len()),
        };
        let mut cell = &rest[..len];
        if syntax.trailing_comments && delimiter != Delimiter::Spaces {
            // Between columns that are aligned, a long cell may touch its comment.
            let comment = memchr::memchr(b'#', cell.as_bytes()).filter(|&at| {
                rest[at..].starts_with("# ")
                    && (delimiter != Delimiter::None || rest[..at].ends_with([' ', '\t']))
            });
            if let Some(at) = comment {
                (cell, len, self.has_comment) = (&rest[..at], rest.len(), true);
            }
        }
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
            "line {}: the quote that opens {} is not closed; pass --no-quotes if quotes are \
             ordinary text, or else put a cell that has one in quotes, and write its own twice",
            self.line,
            excerpt(&self.text[start..])
        )
    }

    /// The text of a cell: exact if it was quoted, trimmed if not, and empty if there is none.
    #[inline]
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

    /// Whether the cells from `first` on are 0, 1 and so on, as pandas calls columns without names.
    pub fn counts_its_columns(&self, first: usize) -> bool {
        self.cells().skip(first).zip(0u64..).all(|(cell, number)| cell == number.to_string())
    }

    /// The line number and the text, as messages begin.
    pub fn located(&self) -> String {
        format!("line {}: {}", self.line, excerpt(&self.text))
    }
}
