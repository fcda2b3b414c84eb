//! Telling titles and the header from data, so that a bad first row is refused and not dropped.

use anyhow::{Result, bail};

use super::advice;
use super::names::{is_broken_key, is_key_name, is_number};
use super::options::TableOptions;
use super::record::Record;
use super::sample::Sample;
use super::syntax::Delimiter;
use crate::escape::excerpt;
use crate::limits;

/// Where the data starts.
pub(super) struct Top {
    /// The index of the header in the sample.
    pub header: Option<usize>,
    /// The index of the first row of data, which may be the end of the sample.
    pub data: usize,
}

/// Finds the header and the first row of data.
pub(super) fn find(sample: &Sample, options: &TableOptions) -> Result<Top> {
    if let Some(header) = sample.known_header {
        if let Some(row) = sample.rows[..header].iter().find(|row| sample.has_key(row)) {
            return Err(maybe_data(row, sample));
        }
        let row = &sample.rows[header];
        if let Some(comment) = sample.top_comment.as_ref().filter(|_| options.header)
            && comment.width() == row.width()
            && sample.has_key(row)
        {
            bail!(
                "{} may be the header, or data below a header that is a comment; \
                 leave --header out if it is data, or else add --skip {}",
                row.located(),
                comment.line
            );
        }
        return Ok(Top { header: Some(header), data: header + 1 });
    }
    let first_key = sample.rows.iter().position(|row| sample.has_key(row));
    let data = first_key.filter(|&data| data <= limits::TITLE_ROWS && !options.is_headless());
    let Some((last, titles)) = sample.rows[..data.unwrap_or(0)].split_last() else {
        if first_key != Some(0) && !options.is_headless() {
            refuse_keyless(sample)?;
        }
        // Reading refuses the first row if it has no key.
        return Ok(Top { header: None, data: 0 });
    };
    let data = titles.len() + 1;
    let name = last.cell(sample.key_column);
    let names_keys = is_key_name(name) && !is_broken_key(name);
    // No data stands above a header.
    for title in titles.iter().filter(|_| !names_keys) {
        let cell = title.cell(sample.key_column);
        if !cell.is_empty() && is_broken_key(cell) && !is_prose(cell) {
            return Err(maybe_data(title, sample));
        }
    }
    let set_apart = last.last_line + 1 < sample.rows[data].line;
    if names_keys || is_index_header(last, sample) {
        // A header beyond doubt.
    } else if (is_broken_key(name) && !(set_apart && is_prose(name)) && !is_title(last, sample))
        || has_value_of_data(last, sample)
        || titles.last().is_some_and(|above| is_header_of(above, last, sample))
    {
        return Err(maybe_data(last, sample));
    }
    let columns = sample.rows[data].filled_width();
    let is_header = match sample.syntax.delimiter {
        Delimiter::Spaces => last.filled_width() == columns,
        _ => last.filled_width() > 1 || columns == 1,
    };
    Ok(Top { header: is_header.then_some(data - 1), data })
}

/// Refuses a row above the first key. Skipping is advised only where it would lose no data.
fn maybe_data(row: &Record, sample: &Sample) -> anyhow::Error {
    let name = row.cell(sample.key_column);
    let keyless = sample.rows.iter().skip(1).filter(|row| !sample.has_key(row)).count();
    let has_usual_width = |row: &Record| sample.usual_width() == Some(row.width());
    let could_be_header = |above: &Record| {
        has_usual_width(above)
            && (above.filled_width() > 1 || is_key_name(above.cell(sample.key_column)))
    };
    let is_below_header =
        sample.rows.iter().take_while(|above| above.line < row.line).any(could_be_header);
    let is_bad_key = is_broken_key(name) && (row.filled_width() > 1 || !is_prose(name));
    let has_data_shape =
        has_usual_width(row) && (sample.has_key(row) || is_bad_key || is_below_header);
    let advice = if let Some(advice) = advice::other_form(sample) {
        format!("correct the key, or {advice}")
    } else if keyless >= sample.data().count() && sample.known_header.is_none() {
        format!("correct the key, or {}", advice::for_keyless_rows(sample))
    } else if !has_data_shape {
        format!("correct the key, or if it is no data, pass --skip {}", row.last_line)
    } else if row.line == sample.rows[0].line && sample.known_header.is_none() {
        "correct or remove it, or if it is the header, pass --header".into()
    } else {
        "correct or remove it".into()
    };
    anyhow::anyhow!(
        "{} may be a row of data with a bad key, or a title or header; {advice}",
        row.located()
    )
}

/// Whether `cell` has several words, as `2024 census` has.
fn is_prose(cell: &str) -> bool {
    cell.contains(' ')
        && cell.split(' ').any(|word| word.len() > 3 && word.chars().all(char::is_alphabetic))
}

/// Whether `row` is one cell of words above a table of several columns.
fn is_title(row: &Record, sample: &Sample) -> bool {
    let words = row.cell(0);
    row.filled_width() == 1
        && sample.data().all(|data| data.filled_width() > 1)
        && is_prose(words)
        && !words.split(' ').next().is_some_and(|word| sample.rules.resembles_key(word))
}

/// Whether a cell beside the key of `row` is a number in a table of two columns, or occurs again
/// below it: a column's name does neither.
fn has_value_of_data(row: &Record, sample: &Sample) -> bool {
    let pair = row.filled_width() == 2 && sample.usual_width() == Some(2);
    let below: Vec<&Record> = sample.data().collect();
    (0..row.width()).filter(|&column| column != sample.key_column).any(|column| {
        let cell = row.cell(column);
        let number =
            pair && sample.syntax.delimiter != Delimiter::Spaces && cell.parse::<f64>().is_ok();
        !cell.is_empty() && (number || below.iter().any(|data| data.cell(column) == cell))
    })
}

/// Whether `row` names columns of numbers or addresses and not the keys, as pandas and R write an index.
fn is_index_header(row: &Record, sample: &Sample) -> bool {
    let names_numbers = |column: usize| {
        !is_broken_key(row.cell(column))
            && sample
                .data()
                .map(|data| data.cell(column))
                .all(|cell| is_number(cell) || sample.resembles_keys(cell))
    };
    row.cell(sample.key_column).is_empty() && (0..row.width()).any(names_numbers)
}

/// Whether `above` could be the header, which would make `row` the first row of data.
fn is_header_of(above: &Record, row: &Record, sample: &Sample) -> bool {
    let name = above.cell(sample.key_column);
    let adjacent = above.last_line + 1 == row.line;
    let same_shape = above.filled_width() == row.filled_width() && !name.is_empty();
    let title = name.ends_with(':') || (above.filled_width() == 1 && name.contains(' '));
    same_shape && (is_key_name(name) || (adjacent && !title))
}

/// Fails with advice for a table that has no keys where they should be.
fn refuse_keyless(sample: &Sample) -> Result<()> {
    let Some(second) = sample.rows.get(1).or(sample.rows.first()) else { return Ok(()) };
    if sample.key_column >= second.width() {
        bail!("{} has no column {}", second.located(), sample.key_column + 1);
    }
    // Reading says best what is wrong with binary data, and with a key whose form is known.
    let is_named = sample.rules.form.is_some() && !advice::is_list(sample);
    let elsewhere = advice::other_key_column(sample).is_some();
    if second.text.contains('\0') || (is_named && !elsewhere) {
        return Ok(());
    }
    // A table whose keys are elsewhere usually has a header.
    let row = if elsewhere { second } else { &sample.rows[0] };
    bail!(
        "line {}: the key {} is not a number, a digest, a UUID, an address or a k-mer; {}",
        row.line,
        excerpt(row.cell(sample.key_column)),
        advice::for_keyless_rows(sample)
    )
}
