//! Finding the delimiter: the first rows are split by each, and the one that yields most keys wins.

use std::cmp::Reverse;

use anyhow::{Result, bail};
use key_forms::{Thousands, parse_number};

use super::lines::Line;
use super::names::{is_key_name, is_number};
use super::options::{Column, TableOptions, columns_named};
use super::record::Record;
use super::sample::Sample;
use super::syntax::{Delimiter, Syntax};
use super::{checksums, comments};

/// In order of preference: a tab or a semicolon is rarely part of a cell, and a space often is.
const DELIMITERS: [Delimiter; 5] = [
    Delimiter::Char('\t'),
    Delimiter::Char(';'),
    Delimiter::Char(','),
    Delimiter::Char('|'),
    Delimiter::Spaces,
];

const TAB: Delimiter = Delimiter::Char('\t');

/// Splits the first lines of a file in the way that suits them.
pub(super) struct Splitter<'a> {
    lines: &'a [Line],
    options: &'a TableOptions,
    other_comment: Option<&'static str>,
    /// Says that another delimiter may be meant.
    pub doubt: Option<String>,
}

impl<'a> Splitter<'a> {
    pub fn new(lines: &'a [Line], options: &'a TableOptions) -> Self {
        let may_have_comments = !options.no_comments && !options.header;
        let other_comment = comments::other_mark(lines, options.syntax(Delimiter::None));
        Self {
            lines,
            options,
            other_comment: other_comment.filter(|_| may_have_comments),
            doubt: None,
        }
    }

    /// The sample, split by the delimiter that is `declared`, or else by the best.
    pub fn sample(&mut self, declared: Option<Delimiter>) -> Result<Sample> {
        let sample = match declared {
            _ if self.options.list => self.split(Delimiter::None),
            Some(delimiter) => self.split(delimiter),
            None if self.is_checksum_list() => self.split(Delimiter::Checksums),
            None if self.options.has_text_keys() => self.by_shape(),
            None => self.by_keys()?,
        };
        if !self.options.no_comments && comments::end_the_rows(&sample) {
            let syntax = Syntax { trailing_comments: true, ..sample.syntax };
            return Ok(Sample::split(self.lines, syntax, self.options));
        }
        Ok(sample)
    }

    fn split(&self, delimiter: Delimiter) -> Sample {
        let syntax = Syntax { other_comment: self.other_comment, ..self.options.syntax(delimiter) };
        Sample::split(self.lines, syntax, self.options)
    }

    /// Whether most rows are a digest and a name, rather than columns that start with a digest.
    fn is_checksum_list(&self) -> bool {
        let lines: Vec<_> = self
            .lines
            .iter()
            .filter_map(|line| {
                let text = line.text.trim_start_matches('\u{feff}');
                checksums::parse(text).map(|parts| (text, parts))
            })
            .collect();
        let has_letter = |digest: &str| digest.contains(char::is_alphabetic);
        if !lines.iter().any(|(text, parts)| has_letter(&text[parts.digest.clone()])) {
            return false;
        }
        let names = || lines.iter().map(|(_, parts)| &*parts.name);
        let is_odd =
            |name: &&str| name.starts_with([' ', '\t', ',', ';', '|']) || name.starts_with("# ");
        let odd_names = names().filter(is_odd).count();
        let are_aligned_numbers = odd_names > 0 && names().all(|name| is_number(name.trim()));
        let has_quotes = names().any(|name| name.starts_with('"') && name.ends_with('"'));
        if 2 * odd_names > lines.len() || are_aligned_numbers || has_quotes {
            return false;
        }
        let spaced = self.split(Delimiter::Spaces);
        let width = spaced.rows.last().map_or(0, Record::width);
        let regular = width > 2 && spaced.rows.iter().all(|row| row.width() == width);
        let (key, value) = (&self.options.key, &self.options.value);
        let chosen_further = [key, value]
            .into_iter()
            .flatten()
            .any(|column| !matches!(column, Column::Index(0 | 1)));
        let has_columns = |name: &str| {
            name.contains("  ") || name.contains('\t') || name.split(' ').any(is_number)
        };
        let are_columns =
            regular && (lines[0].1.single_space || (value.is_some() && names().all(has_columns)));
        2 * lines.len() > spaced.rows.len() && !are_columns && !chosen_further
    }

    fn by_keys(&mut self) -> Result<Sample> {
        // A colon is part of too many keys and values to be tried elsewhere than after a digest.
        let after_digest = |line: &Line| {
            line.text.split_once(':').is_some_and(|(digest, _)| checksums::is_digest(digest))
        };
        let colon = self.lines.iter().any(after_digest).then_some(Delimiter::Char(':'));
        let single = self.split(Delimiter::None);
        let best = DELIMITERS
            .into_iter()
            .chain(colon)
            .map(|delimiter| self.split(delimiter))
            .filter(|sample| sample.rows.iter().any(|row| row.width() > 1) && !only_pads(sample))
            .min_by_key(|sample| {
                Reverse((sample.names_columns(), sample.keys(), sample.has_header()))
            });
        let Some(columns) = best else { return Ok(single) };
        if columns.names_columns() || columns.keys() > single.keys() {
            return Ok(columns);
        }
        if single.keys() == 0 && columns.syntax.delimiter != Delimiter::Spaces {
            return Ok(columns);
        }
        let one_cell = |row: &Record| row.cells().filter(|cell| !cell.is_empty()).count() == 1;
        if columns.keys() < single.keys() || columns.data().all(one_cell) {
            return Ok(single);
        }
        // One column has a key in every row only because it takes the other for a comment.
        if columns.syntax.delimiter == TAB && columns.data().all(|row| !row.cell(1).is_empty()) {
            if !self.options.chooses_columns() && !columns.has_header() {
                self.doubt = Some(
                    "the text from # on is read as values; pass --delimiter tab if that is \
                     right, or --delimiter none if it is comments"
                        .into(),
                );
            }
            return Ok(columns);
        }
        settle_grouped_digits(single, columns, self.options)
    }

    /// Where any text is a key, the delimiter is the first that gives most rows one width.
    fn by_shape(&mut self) -> Sample {
        let chosen = self.options.chooses_columns();
        for delimiter in DELIMITERS {
            let sample = self.split(delimiter);
            let width =
                sample.usual_width().or(sample.rows.first().map(Record::width)).unwrap_or(1);
            let regular = sample.rows.iter().filter(|row| row.width() == width).count();
            if width == 1 || 2 * regular <= sample.rows.len() || only_pads(&sample) {
                continue;
            }
            let has_numbers =
                (0..width).any(|column| sample.data().all(|row| is_number(row.cell(column))));
            let spaces = delimiter == Delimiter::Spaces;
            if spaces && !has_numbers && !chosen {
                break;
            }
            let is_sure = chosen
                || delimiter == TAB
                || (!spaces && (has_numbers || sample.known_header.is_some()));
            self.doubt = (!is_sure).then(|| {
                format!(
                    "{} is read as {width} columns; pass --delimiter {} if that is right, \
                     or --delimiter none if it is one key",
                    sample.rows[0].located(),
                    delimiter.name()
                )
            });
            return sample;
        }
        self.split(Delimiter::None)
    }
}

/// Whether the delimiter only pads another, which then stands alone in every second column, as in
/// NCBI's `12<tab>|<tab>741<tab>|`.
fn only_pads(sample: &Sample) -> bool {
    let separates = |mark: &str, row: &Record| {
        let least_width = if sample.rows.len() > 1 && mark == "|" { 2 } else { 3 };
        row.width() >= least_width && row.cells().skip(1).step_by(2).all(|cell| cell == mark)
    };
    let regular = |mark| sample.rows.iter().filter(|row| separates(mark, row)).count();
    sample.syntax.delimiter == TAB
        && ["|", ";", ","].into_iter().any(|mark| 2 * regular(mark) > sample.rows.len())
}

/// Chooses between two readings that both give a key in every row, as those of `1,234` do.
fn settle_grouped_digits(
    single: Sample,
    columns: Sample,
    options: &TableOptions,
) -> Result<Sample> {
    let by_comma = columns.syntax.delimiter == Delimiter::Char(',');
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
    if options.chooses_columns() || options.ranges {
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
                 pass --delimiter none for one; for several, pass --list or put each on its own line",
            row.located()
        );
    }
    let lone_keys = widths.iter().filter(|&&width| width == 1).count();
    let no_map =
        widths.iter().any(|&width| width > 2) || (widths[0] == 1 && 2 * lone_keys > widths.len());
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
            columns.syntax.delimiter.name()
        );
    }
    Ok(single)
}
