//! The rows of data in a table, with their keys still text.

use anyhow::{Result, bail, ensure};
use key_forms::{FormName, KeyRules};

use super::columns::Columns;
use super::dialect::Splitter;
use super::doubts::Reading;
use super::lines::{Line, LineSource, Lines};
use super::list::{self, ListScanner};
use super::options::{EmptyValues, TableOptions, parse_delimiter};
use super::record::Record;
use super::skipped::{Reason, Skipped};
use super::source::Source;
use super::syntax::{Delimiter, Kind, Syntax};
use super::{advice, header};
use crate::escape::excerpt;
use crate::key::NOT_TEXT;
use crate::limits;

/// Lines with cells that show the shape of a table. A sorted map passes key 999 within them, after
/// which its rows can no longer be mistaken for grouped digits.
const SAMPLE_LINES: usize = 4096;

/// The most memory for those lines and the comments among them: a few lines of the greatest length.
const SAMPLE_BYTES: usize = 4 * limits::LINE_BYTES;

/// The header that `dump` writes. Its quotes are always CSV's.
const DUMP_HEADER: &str = "key,value";

pub(super) struct Cells<'a> {
    pub lines: Lines<'a>,
    pub syntax: Syntax,
    pub rules: KeyRules,
    pub columns: Columns,
    pub header: Option<Record>,
    pub row: Record,
    pub skipped: Skipped,
    /// Warnings about the shape of the table.
    pub doubts: Vec<String>,
    /// Another way to read the table, if several rows of the sample have no key.
    pub keyless_advice: Option<String>,
    empty_values: Option<EmptyValues>,
    trusts_quotes: bool,
    /// Whether a chosen cell was in quotes, and whether a quote was ordinary text.
    quotes_seen: (bool, bool),
    /// The last line of the titles and the header.
    top_end: u64,
}

impl<'a> Cells<'a> {
    pub fn open(source: Source<'a>, options: &TableOptions) -> Result<Self> {
        let mut lines = Lines::new(source, options.text.encoding)?;
        lines.list = options.list.then(|| list_scanner(options)).transpose()?;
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
        let mut splitter = Splitter::new(&ahead, options);
        let sample = splitter.sample(options.delimiter.or(declared.map(|d| d.1)))?;
        let mut doubts = Vec::from_iter(splitter.doubt);
        lines.put_back(ahead);
        let top = header::find(&sample, options)?;
        for (at, row) in sample.rows[..top.data].iter().enumerate() {
            skipped.row(if Some(at) == top.header { "the header" } else { "a title" }, row);
        }
        let columns = Columns::choose(&sample, &top, options)?;
        let (header, rows) = (top.header.map(|at| &sample.rows[at]), &sample.rows[top.data..]);
        doubts.extend(
            Reading { sample: &sample, header, rows, columns: &columns, options }.doubts()?,
        );
        let is_keyless = |row: &&Record| {
            !sample.has_key(row) && header.is_none_or(|header| header.text != row.text)
        };
        let many_keyless =
            options.key_format.is_none() && rows.iter().filter(is_keyless).nth(1).is_some();
        Ok(Self {
            lines,
            syntax: sample.syntax,
            rules: sample.rules,
            columns,
            header: header.cloned(),
            row: Record::default(),
            skipped,
            doubts,
            keyless_advice: many_keyless.then(|| advice::for_keyless_rows(&sample)),
            empty_values: options.empty_values,
            trusts_quotes: options.quotes,
            quotes_seen: (false, false),
            top_end: sample.rows[..top.data].last().map_or(0, |row| row.last_line),
        })
    }

    /// Moves to the next row of data, and returns whether there is one.
    pub fn advance(&mut self) -> Result<bool> {
        while self.row.read(&mut self.lines, self.syntax)? {
            if self.row.last_line > self.row.line && !self.trusts_quotes {
                self.refuse_swallowed_rows()?;
            }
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
        if header.text != self.row.text {
            return false;
        }
        // Where a name is a key like any other, only a row of several is surely the header again.
        match self.rules.form {
            Some(FormName::Text) => header.width() > 1,
            _ => !self.rules.resembles_key(header.cell(self.columns.key)),
        }
    }

    /// When keys are text or are not in the first column, `#ff0000,5` may well be data.
    fn refuse_hidden_row(&self) -> Result<()> {
        let (row, is_text) = (&self.row, self.rules.form == Some(FormName::Text));
        let Some(rest) = row.text.trim_start().strip_prefix(['#', '/']) else { return Ok(()) };
        let rest = rest.trim_start_matches(['#', '/']);
        let touches = !rest.starts_with(' ') && rest.contains(char::is_alphanumeric);
        if (self.columns.key > 0 || is_text) && row.kind == Kind::Comment && touches {
            let cells = Record::of_text(row.line, &row.text, self.syntax);
            ensure!(
                !cells.is_some_and(|cells| self.rules.resembles_key(cells.cell(self.columns.key))),
                "{} may be a comment or a row of data; \
                 pass --no-comments if it is data, or put a space after its comment mark",
                row.located()
            );
        }
        Ok(())
    }

    /// Two quotes that are ordinary text, lines apart, would make one cell of the rows between.
    fn refuse_swallowed_rows(&mut self) -> Result<()> {
        let plain = Syntax { quotes: false, ..self.syntax };
        let is_row = |text: &str| {
            Record::of_text(0, text, plain).is_some_and(|cells| {
                let key = cells.cell(self.columns.key).trim_end_matches('"');
                cells.width() >= self.columns.usual_width
                    && (self.rules.resembles_key(key) || self.rules.resembles_range(key))
            })
        };
        let lines = self.row.text.split(['\r', '\n']).skip(1).filter(|text| !text.is_empty());
        let rows = lines.clone().filter(|text| is_row(text)).count();
        let message = || {
            format!(
                "{} opens a quote that closes on line {}, over what looks like rows; pass \
                 --no-quotes if they are rows, or --quotes if they are one cell",
                self.row.located(),
                self.row.last_line
            )
        };
        if rows > 0 {
            let is_csv = matches!(self.syntax.delimiter, Delimiter::Char(',' | ';'));
            let is_dump = self.header.as_ref().is_some_and(|header| header.text == DUMP_HEADER);
            ensure!(is_dump || (is_csv && rows < lines.count()), message());
            if !is_dump {
                self.skipped.doubt(message);
            }
        }
        Ok(())
    }

    /// Whether tabs stand between the cells. Such files are often written without any quoting.
    fn is_tabbed(&self) -> bool {
        match self.syntax.delimiter {
            Delimiter::Char('|') => self.row.text.contains("\t|"),
            delimiter => delimiter == Delimiter::Char('\t'),
        }
    }

    /// Tells of text that the row loses as a comment or as quotes.
    fn note_lost_marks(&mut self) {
        let (row, columns) = (&self.row, &self.columns);
        let is_text = self.rules.form == Some(FormName::Text);
        if row.has_comment && (is_text || columns.value.is_some()) {
            self.skipped.count(Reason::TrailingComment, row.line);
        }
        if self.is_tabbed() && !self.trusts_quotes {
            let is_quoted = columns.value.is_some_and(|column| row.is_quoted(column));
            self.quotes_seen.0 |= is_quoted || (is_text && row.is_quoted(columns.key));
            self.quotes_seen.1 |= row.stray_quote;
            if self.quotes_seen == (true, true) {
                self.skipped.doubt(|| {
                    format!(
                        "up to line {}, some quotes are ordinary text and others enclose a cell; \
                         pass --no-quotes if all are text, or else --quotes",
                        row.line
                    )
                });
            }
        }
    }

    /// Refuses a malformed row, and returns whether to keep it.
    fn check_row(&mut self) -> Result<bool> {
        self.note_lost_marks();
        let (row, key) = (&self.row, self.row.cell(self.columns.key));
        if row.stray_quote && !self.is_tabbed() {
            bail!(
                "{} has text after a closing quote; pass --no-quotes if quotes are ordinary text, \
                 or else put the whole cell in quotes, and write its own twice",
                row.located()
            );
        }
        if self.rules.form == Some(FormName::Text) && key.contains('\0') {
            bail!("{} {NOT_TEXT}", row.located());
        }
        self.columns.check(row)?;
        ensure!(!key.is_empty(), "{} has no key; fill it in or remove the row", row.located());
        let Some(column) = self.columns.value else { return Ok(true) };
        let value = row.cell(column);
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
            None if row.is_quoted(column)
                || !(self.rules.resembles_key(key) || self.rules.resembles_range(key)) =>
            {
                Ok(true)
            }
            None => bail!(
                "{} has an empty value; pass --empty-values keep to store an empty label, \
                 or --empty-values skip to leave such rows out",
                row.located()
            ),
        }
    }
}

fn list_scanner(options: &TableOptions) -> Result<ListScanner> {
    let separators = match options.delimiter {
        None => list::SEPARATORS,
        Some(Delimiter::Char(c)) if c.is_ascii() => &[c as u8],
        Some(Delimiter::Spaces) => b" \t",
        Some(_) => bail!("the delimiter of a list must be an ASCII character"),
    };
    Ok(ListScanner::new(separators, !options.text.no_quotes, !options.no_comments))
}

/// The lines from which the shape of the table is found.
fn read_ahead(lines: &mut Lines<'_>, options: &TableOptions) -> Result<Vec<Line>> {
    let (mut ahead, mut with_cells, mut bytes) = (Vec::new(), 0, 0);
    while with_cells < SAMPLE_LINES && bytes < SAMPLE_BYTES {
        let Some(line) = lines.next_line()? else { return Ok(ahead) };
        if line.number > options.skip.unwrap_or(0) {
            with_cells += usize::from(
                Kind::of_line(&line.text, options.syntax(Delimiter::None)) == Kind::Cells,
            );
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
