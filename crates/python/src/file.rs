//! Opening files.

use std::path::PathBuf;

use any_dict::{Checksum, DictionaryFile, FileBytes};
use pyo3::prelude::*;

use crate::core::Core;
use crate::errors::{FormatError, os_error};
use crate::threads::released;

/// Maps the file at `path`.
#[pyfunction]
pub fn open(py: Python<'_>, path: PathBuf, verify: bool) -> PyResult<Core> {
    let bytes = released(py, || FileBytes::open(&path))?.map_err(|error| os_error(error, &path))?;
    let checksum = if verify { Checksum::Verify } else { Checksum::Skip };
    released(py, || DictionaryFile::from_bytes(bytes, checksum).map(Core::new))?
        .map_err(|error| FormatError::new_err(format!("{}: {error}", path.display())))
}

/// Opens a copy of the bytes of a file.
#[pyfunction]
pub fn from_bytes(py: Python<'_>, data: &[u8]) -> PyResult<Core> {
    let open = || DictionaryFile::from_bytes(data.to_vec().into(), Checksum::Verify);
    released(py, || open().map(Core::new))?.map_err(|error| FormatError::new_err(error.to_string()))
}
