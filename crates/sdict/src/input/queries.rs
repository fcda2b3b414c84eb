//! Keys to look up, one a line.
//!
//! They follow the rules of a table of one column, but nothing is read ahead, so each can be
//! answered before the next is sent.

use anyhow::{Context, Result};
use key_forms::{FormName, Key, KeyForm, KeyRules};

use super::lines::Lines;
use super::names::{is_broken_key, is_key_name, is_lone_header};
use super::options::TextOptions;
use super::record::Record;
use super::skipped::{Reason, Skipped};
use super::source::Source;
use super::syntax::{Delimiter, Syntax};
use crate::key::refusal;
use crate::limits;
use crate::remark::Remark;

/// Reads keys of a known form.
pub struct Queries<'a> {
    lines: Lines<'a>,
    form: KeyForm,
    rules: KeyRules,
    syntax: Syntax,
    row: Record,
    /// Whether a key that is text loses the quotes around it.
    unquotes: bool,
    /// The last key, if the keys are text.
    text: Option<String>,
    /// Whether a key has been read, after which there are no more titles.
    in_data: bool,
    /// The line above the keys that has a usual name for them.
    header: Option<String>,
    skipped: Skipped,
}

impl<'a> Queries<'a> {
    /// Starts to read `source`.
    pub fn open(source: Source<'a>, form: KeyForm, options: &TextOptions) -> Result<Self> {
        // Any text may be such a key, so every line that has some is answered.
        let has_marks = form.name() != FormName::Text;
        Ok(Self {
            lines: Lines::new(source, options.encoding)?,
            form,
            rules: KeyRules::default()
                .with_form(Some(form.name()))
                .with_style(options.number_style(Delimiter::None)),
            syntax: Syntax {
                delimiter: Delimiter::None,
                quotes: has_marks,
                comments: has_marks,
                other_comment: None,
                trailing_comments: has_marks,
                decorations: has_marks,
            },
            row: Record::default(),
            unquotes: !options.no_quotes,
            text: (!has_marks).then(String::new),
            in_data: false,
            header: None,
            skipped: Skipped::default(),
        })
    }

    /// Reads a key that was given as an argument.
    pub fn parse_argument(text: &str, form: KeyForm, options: &TextOptions) -> Result<Key> {
        let text = if form.name() == FormName::Text { text } else { unquoted(text) };
        form.parse(text, options.number_style(Delimiter::None)).map_err(|e| refusal(text, e))
    }

    /// The last key as it was written, if the keys are text, which a [`Key`] does not keep.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The next key. Calls `before_waiting` whenever the next line may not have arrived yet.
    pub fn next_key(
        &mut self,
        mut before_waiting: impl FnMut() -> Result<()>,
    ) -> Result<Option<Key>> {
        if self.form == KeyForm::Decimal
            && self.in_data
            && let Some((_, number)) = self.lines.next_plain_number()
        {
            return Ok(Some(Key::Number(number.into())));
        }
        // Lines above the first key are titles only if a key or the header does follow.
        let (mut titles, mut first_error) = (0, None);
        loop {
            if !self.lines.is_ready() {
                before_waiting()?;
            }
            if !self.row.read(&mut self.lines, self.syntax)? {
                let has_header = self.header.as_deref().is_some_and(is_lone_header);
                return first_error.filter(|_| !has_header).map_or(Ok(None), Err);
            }
            if self.skipped.count_cell_less(&self.row) {
                continue;
            }
            let (line, cell) = (self.row.line, self.row.cell(0));
            let text = match &mut self.text {
                Some(text) => {
                    let inner =
                        Some(unquoted(cell)).filter(|&inner| self.unquotes && inner != cell);
                    *text = inner.map_or_else(|| cell.into(), |inner| inner.replace("\"\"", "\""));
                    return Ok(Some(self.form.parse(text, self.rules.style)?));
                }
                None => unquoted(cell.trim_end_matches([',', ';'])),
            };
            if text.is_empty() {
                continue;
            }
            let parsed = self.form.parse(text, self.rules.style).map_err(|e| refusal(text, e));
            match parsed.with_context(|| format!("line {line}")) {
                Ok(key) => {
                    self.in_data = true;
                    self.skipped.see_key(line, text, &key, self.form, self.rules);
                    return Ok(Some(key));
                }
                Err(_) if self.in_data && self.header.as_deref() == Some(text) => {
                    self.skipped.count(Reason::RepeatedHeader, line);
                }
                Err(error) if self.in_data || !self.may_be_title(text) => return Err(error),
                Err(error) if titles == limits::TITLE_ROWS => {
                    return Err(first_error.unwrap_or(error));
                }
                Err(error) => {
                    titles += 1;
                    self.header = is_key_name(text).then(|| text.to_owned());
                    first_error.get_or_insert(error);
                    self.skipped.row("a title or header", &self.row);
                }
            }
        }
    }

    fn may_be_title(&self, text: &str) -> bool {
        let form = self.rules.form.filter(|&form| form == FormName::Dna);
        (self.header.is_none() || is_key_name(text))
            && !is_broken_key(text)
            && !self.rules.with_form(form).resembles_key(text)
    }

    /// What was skipped or assumed, a sentence each.
    pub fn into_remarks(self) -> Vec<Remark> {
        // A query that is misread shows in its answer, so nothing here is a warning.
        let remarks = self.skipped.into_remarks().into_iter();
        remarks.map(|(Remark::Note(text) | Remark::Warning(text))| Remark::Note(text)).collect()
    }
}

fn unquoted(text: &str) -> &str {
    text.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

impl std::fmt::Debug for Queries<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Queries").field("line", &self.row.line).finish_non_exhaustive()
    }
}
