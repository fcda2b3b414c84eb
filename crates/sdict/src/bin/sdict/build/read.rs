//! From an input to its rows.

use any_dict::MAX_EXPANDED_KEYS;
use anyhow::{Context, Result, ensure};
use key_forms::{FormName, Key, KeyForm, KeyRange};
use sdict::input::{Format, Source, Table, TableOptions, read_binary_keys};
use sdict::limits;
use sdict::remark::{Remark, counted};

use super::row::{Entry, Row};
use super::rows::Rows;
use super::sort::Scratch;
use super::values::Values;
use crate::args::BuildArgs;
use crate::dictionary::check_key;
use crate::report::Report;

/// All of an input.
pub struct Input {
    pub rows: Rows,
    /// Present for a map.
    pub values: Option<Values>,
    /// The line of the longest range in a text, if it has any.
    pub longest_range: Option<u64>,
}

pub fn read(
    source: Source<'_>,
    args: &BuildArgs,
    scratch: &Scratch,
    report: &Report,
) -> Result<Input> {
    let format = Format::of(&source, args.format)?;
    if format == Format::Text {
        return read_text(source, args, scratch, report);
    }
    let is_signed = args.table.key_format == Some(FormName::Signed);
    let key_format = is_signed.then_some(FormName::Signed);
    ensure!(
        args.table == TableOptions { key_format, ..TableOptions::default() },
        "the input is binary; leave out the flags for reading text, or convert it to text"
    );
    if args.format.is_some_and(|named| named != format) {
        let what = format.description();
        let warning =
            format!("the input has the header of {what}, and is read as one; leave --format out");
        report.say([Remark::Warning(warning)])?;
    }
    let form = if is_signed { KeyForm::Signed { offset_bits: 0 } } else { KeyForm::Decimal };
    let rows = read_binary(source, format, args, Rows::new(scratch, form), report)?;
    Ok(Input { rows, values: None, longest_range: None })
}

fn read_text(
    source: Source<'_>,
    args: &BuildArgs,
    scratch: &Scratch,
    report: &Report,
) -> Result<Input> {
    let mut table = Table::open(source, &args.table)?;
    report.say(table.first_row().map(Remark::Note).into_iter().chain(table.take_doubts()))?;
    let mut rows = Rows::new(scratch, table.form());
    let mut values = table.is_map().then(|| Values::new(limits::DISTINCT_LABELS));
    let key_column = table.key_column();
    let (mut ranges, mut range_keys, mut longest) = (0u64, 0u128, None);
    while let Some(row) = table.next_row()? {
        let (line, KeyRange { first, more }) = (row.line, row.keys);
        let located = || format!("line {line}");
        rows.set_form(row.form)?;
        if let Some(universe) = args.write.universe {
            let last = first.to_number().map(|first: u128| Key::Number(first + more));
            check_key(universe, last.as_ref().unwrap_or(&first), row.form).with_context(located)?;
        }
        if more > 0 {
            (ranges, range_keys) = (ranges + 1, range_keys.saturating_add(more).saturating_add(1));
            longest = longest.max(Some((more, line)));
        }
        let Some((values, text)) = values.as_mut().zip(row.value) else {
            rows.push(Row { key: first, more, entry: None })?;
            continue;
        };
        let entry = Some(Entry { line, value: values.add(text).with_context(located)? });
        ensure!(
            range_keys <= MAX_EXPANDED_KEYS,
            "line {line}: the ranges pass {} keys, which is the limit for a map, since it stores a \
             value for each; for a set of them, leave out --value and pass --key {key_column}",
            MAX_EXPANDED_KEYS
        );
        let start = first.to_number::<u128>().unwrap_or(0);
        rows.push(Row { key: first, more: 0, entry })?;
        for step in 0..more {
            rows.push(Row { key: Key::Number(start + step + 1), more: 0, entry })?;
        }
    }
    report.say(table.into_remarks())?;
    if ranges > 0 {
        let (rows, keys) = (counted(ranges, "row"), counted(range_keys, "key"));
        report.note(format!("read {rows} as ranges, of {keys} in all"))?;
    }
    Ok(Input { rows, values, longest_range: longest.map(|(_, line)| line) })
}

fn read_binary(
    source: Source<'_>,
    format: Format,
    args: &BuildArgs,
    mut rows: Rows,
    report: &Report,
) -> Result<Rows> {
    let (mut position, mut least, mut several_negative) = (0u64, 0, false);
    read_binary_keys(source, format, |integer, more| {
        if position == 0 {
            let what = format.description();
            report.note(format!("first row: decimal key {integer} from {what}, no value"))?;
        }
        if integer < 0 {
            several_negative |= least < 0 && integer != least;
            least = least.min(integer);
            rows.set_form(KeyForm::for_integers(least))?;
        }
        let key = |integer| Key::Number(rows.form.offset().wrapping_add_signed(integer));
        if let Some(universe) = args.write.universe {
            // The first key of the run that is outside, if any is.
            let inside =
                universe.size().map_or(i128::MAX, |size| size.try_into().unwrap_or(i128::MAX));
            let suspect = inside.clamp(integer, integer + i128::from(more));
            let entry = || format!("entry {}", i128::from(position) + 1 + suspect - integer);
            check_key(universe, &key(suspect), rows.form).with_context(entry)?;
        }
        position += 1 + u64::from(more);
        rows.push(Row { key: key(integer), more: more.into(), entry: None })
    })?;
    if least < 0 && !several_negative && args.table.key_format.is_none() {
        report.say([Remark::Warning(format!(
            "the only negative key is {least}; remove it if it marks a missing key, or pass --key-format signed"
        ))])?;
    }
    Ok(rows)
}
