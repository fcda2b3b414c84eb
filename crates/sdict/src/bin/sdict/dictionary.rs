//! Opening a dictionary, and saying in terms of flags why one cannot be built.

use std::io;
use std::path::Path;

use any_dict::{Checksum, DictionaryFile, Error, FileBytes, Universe};
use anyhow::{Context, Result, anyhow};
use key_forms::{Key, KeyForm};
use succinct_dict::{BuildError, InputError};

use crate::console;

pub fn open(path: &Path, checksum: Checksum) -> Result<DictionaryFile> {
    let bytes = match console::is_dash(path) {
        true => FileBytes::read(io::stdin().lock()),
        false => FileBytes::open(path),
    };
    let file = bytes.map_err(Into::into).and_then(|it| DictionaryFile::from_bytes(it, checksum));
    file.with_context(|| console::name(path))
}

/// Refuses a key of `form` that is not below `universe`.
pub fn check_key(universe: Universe, key: &Key, form: KeyForm) -> Result<()> {
    if universe.stored(form).holds(key) { Ok(()) } else { Err(outside(universe, key, form)) }
}

/// Says why `universe` does not hold a key of `form`.
pub fn outside(universe: Universe, key: &Key, form: KeyForm) -> anyhow::Error {
    let shown = form.display(key);
    match (key, universe.stored(form).size()) {
        (Key::Number(_), None) => {
            anyhow!("the universe {universe} is above 2^128, the limit for keys that are numbers")
        }
        (Key::Number(_), _) => anyhow!(
            "the key {shown} is not below the universe {universe}; raise --universe or leave it out"
        ),
        (Key::Digest(bytes), _) => anyhow!(
            "keys such as {shown} have the universe 2^{}, not {universe}; leave --universe out",
            8 * bytes.len()
        ),
    }
}

/// `error`, with the flag that avoids it.
pub fn advise(error: Error) -> anyhow::Error {
    match error {
        Error::Input(InputError::Set(BuildError::RunsTooLong { .. })) => {
            anyhow!("{error}; pass --layout blocked")
        }
        _ => error.into(),
    }
}
