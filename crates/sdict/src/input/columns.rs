//! Which columns hold the keys and the values.

use std::ops::RangeInclusive;

use anyhow::{Result, bail, ensure};

use super::advice;
use super::header::Top;
use super::options::{Column, TableOptions, columns_named};
use super::record::Record;
use super::sample::Sample;
use super::syntax::Delimiter;
use crate::escape::excerpt;

/// Columns that a message lists.
const LISTED_COLUMNS: usize = 12;

pub(super) struct Columns {
    pub key: usize,
    /// Where ranges end, if not in the cell where they start.
    pub end: Option<usize>,
    pub value: Option<usize>,
    /// The cells of a usual row.
    pub usual_width: usize,
    /// A row with text past this many cells has a delimiter too many, which shifts its columns.
    width: usize,
    /// Whether the other columns were left out on purpose. If not, they must stay empty.
    others_ignored: bool,
    /// With more or fewer cells, an ignored column may have moved into the place of a chosen one.
    aligned_widths: RangeInclusive<usize>,
    /// Says which columns were left out.
    pub note: Option<String>,
}

impl Columns {
    pub fn choose(sample: &Sample, top: &Top, options: &TableOptions) -> Result<Self> {
        let header = top.header.map(|at| &sample.rows[at]);
        let data = &sample.rows[top.data..];
        let width = header.map(Record::width).or(sample.usual_width());
        let mut width = width.or(data.first().map(Record::width)).unwrap_or(1);
        let mut in_use = vec![false; width];
        for row in header.into_iter().chain(data) {
            for (used, cell) in in_use.iter_mut().zip(row.cells()) {
                *used |= !cell.is_empty();
            }
        }
        let find =
            |column: &Column| locate(column, header, (!sample.rows.is_empty()).then_some(width));
        let key = options.key.as_ref().map_or(Ok(sample.key_column), find)?;
        let has_ranges = || data.iter().any(|row| sample.rules.resembles_range(row.cell(key)));
        let end = (options.ranges && !data.is_empty() && !has_ranges()).then_some(key + 1);
        ensure!(
            end.is_none_or(|end| end < width),
            "the ranges have no ends, as no column follows that of the keys; leave --ranges out"
        );
        let is_other = |&at: &usize| in_use[at] && at != key && Some(at) != end;
        let mut others: Vec<usize> = (0..width).filter(is_other).collect();
        let called = |name| Some(columns_named(header?, name)).filter(|found| found.len() == 1);
        let value = match (&options.value, &others[..], called("key").and(called("value"))) {
            (Some(column), ..) => Some(find(column)?),
            _ if options.key.is_some() => None,
            (None, [], _) => None,
            (None, [only], _) => Some(*only),
            (None, _, Some(named)) => Some(named[0]),
            (None, _, None) => bail!(
                "{} has {} columns; {}",
                header.unwrap_or(&sample.rows[top.data.min(sample.rows.len() - 1)]).located(),
                others.len() + 1 + usize::from(end.is_some()),
                advice_for_many(sample, header, data, options)
            ),
        };
        others.retain(|&column| Some(column) != value);
        let note = (!others.is_empty()).then(|| {
            let plural = if others.len() == 1 { "" } else { "s" };
            let way = if value.is_none() { "; --value makes a map" } else { "" };
            format!("ignored column{plural} {}{way}", list(others.iter().copied(), header))
        });
        let others_ignored = options.chooses_columns() || !others.is_empty();
        let first_only = value.is_none() && end.is_none() && key == 0;
        let usual_width = width;
        let aligned_widths = if others.is_empty() || first_only {
            0..=usize::MAX
        } else if sample.syntax.delimiter == Delimiter::Spaces {
            width..=width
        } else {
            // Every row may end with a delimiter that the header lacks.
            0..=data.iter().map(Record::width).filter(|&len| len >= width).min().unwrap_or(width)
        };
        if others_ignored && first_only && sample.syntax.delimiter == Delimiter::Spaces {
            // Free text after the key, like the file names in a list of checksums.
            width = usize::MAX;
        }
        Ok(Self { key, end, value, usual_width, width, others_ignored, aligned_widths, note })
    }

    /// Refuses a row with text where none is expected, or whose columns may be shifted.
    pub fn check(&self, row: &Record) -> Result<()> {
        let unexpected = |&column: &usize| {
            let chosen = column == self.key || [self.end, self.value].contains(&Some(column));
            let ignored = self.others_ignored && column < self.width;
            !chosen && !ignored && !row.cell(column).is_empty()
        };
        if let Some(column) = (0..row.width()).find(unexpected) {
            bail!(
                "{} has more columns than the table ({} is in column {}); \
                 put a cell that contains the delimiter in quotes",
                row.located(),
                excerpt(row.cell(column)),
                column + 1
            );
        }
        ensure!(
            self.aligned_widths.contains(&row.width()),
            "{} has {} cells where the table has {}, so its columns may be shifted; \
             write an empty cell as \"\", and put one that contains the delimiter in quotes",
            row.located(),
            row.width(),
            self.aligned_widths.end()
        );
        Ok(())
    }
}

/// What to do with a table that has more columns than a map.
fn advice_for_many(
    sample: &Sample,
    header: Option<&Record>,
    data: &[Record],
    options: &TableOptions,
) -> String {
    let choose = "choose among them with --key, and with --value for a map";
    let all_keys =
        |row: &Record| row.cells().all(|cell| cell.is_empty() || sample.resembles_keys(cell));
    let other = if !options.ranges && advice::are_range_ends(sample, header, data) && data.len() > 1
    {
        "; if the first two are the ends of ranges, pass --ranges"
    } else if header.is_none() && data.iter().all(all_keys) {
        "; if all are keys, pass --list"
    } else if sample.syntax.delimiter == Delimiter::Spaces {
        ", or put values that have spaces in quotes"
    } else {
        ""
    };
    format!("{choose}{other}")
}

/// The index of `column` in a table of `width` columns.
fn locate(column: &Column, header: Option<&Record>, width: Option<usize>) -> Result<usize> {
    match (column, header) {
        (&Column::Index(index), _) => match width.filter(|&width| index >= width) {
            Some(width) => bail!("there is no column {}: the table has {width}", index + 1),
            None => Ok(index),
        },
        (Column::Name(name), None) => {
            bail!("no header has a column called {}; give the column's number", excerpt(name))
        }
        (Column::Name(name), Some(header)) => match columns_named(header, name)[..] {
            [index] => Ok(index),
            [] => bail!(
                "no column is called {}; the columns are {}",
                excerpt(name),
                list(0..header.width(), Some(header))
            ),
            _ => bail!("several columns are called {}; give the column's number", excerpt(name)),
        },
    }
}

fn list(columns: impl ExactSizeIterator<Item = usize>, header: Option<&Record>) -> String {
    let more = if columns.len() > LISTED_COLUMNS { ", ..." } else { "" };
    let names = columns.take(LISTED_COLUMNS).map(|column| column_name(column, header));
    names.collect::<Vec<_>>().join(", ") + more
}

/// The number of `column`, and its name if there is a header.
pub(super) fn column_name(column: usize, header: Option<&Record>) -> String {
    match header {
        Some(header) => format!("{} ({})", column + 1, excerpt(header.cell(column))),
        None => (column + 1).to_string(),
    }
}
