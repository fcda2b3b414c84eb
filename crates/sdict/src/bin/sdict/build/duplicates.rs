//! Rows of a map that have one key.

use any_dict::StoredKey;
use anyhow::{Result, bail};
use key_forms::{FormName, KeyForm};
use sdict::escape::excerpt;

use super::row::Entry;
use super::values::Values;
use crate::args::Duplicates;

/// Chooses between two rows that have one key, or refuses them if their values differ.
pub fn resolver<K: StoredKey>(
    choice: Option<Duplicates>,
    form: KeyForm,
    values: &Values,
) -> impl Fn(&K, Entry, Entry) -> Result<Entry> {
    move |key, first, later| match choice {
        Some(Duplicates::Last) => Ok(later),
        None if first.value != later.value => bail!(
            "line {}: the key{} has the value {}, but on line {} it has {}; remove one of the rows, \
             or pass --duplicates first or --duplicates last",
            later.line,
            match form.name() {
                FormName::Text => String::new(),
                _ => format!(" {}", form.display(&key.clone().into_key())),
            },
            excerpt(&values.text(later.value)),
            first.line,
            excerpt(&values.text(first.value))
        ),
        _ => Ok(first),
    }
}
