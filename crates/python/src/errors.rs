//! Python's exceptions for what goes wrong.

use std::fmt::Display;
use std::io;
use std::path::Path;

use any_dict::Error;
use pyo3::exceptions::{
    PyMemoryError, PyOSError, PyOverflowError, PyRuntimeError, PyTypeError, PyValueError,
};
use pyo3::prelude::*;
use succinct_dict::{BuildError, InputError};

pyo3::create_exception!(
    succinct_dict,
    FormatError,
    PyValueError,
    "A file is no dictionary, is damaged, or is of a newer version."
);

/// An object is shown by so many characters at most.
const SHOWN_CHARS: usize = 80;

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::InSet(_, cause) => exception(*cause),
        Error::DifferentForms { .. } | Error::NotASet(..) => PyTypeError::new_err(message),
        Error::NoKey(_) | Error::TooLargeForSigned => PyOverflowError::new_err(message),
        Error::OutOfMemory => PyMemoryError::new_err(message),
        Error::File(_) => FormatError::new_err(message),
        Error::Threads(_)
        | Error::Internal(_)
        | Error::Input(InputError::Set(BuildError::Internal { .. })) => {
            PyRuntimeError::new_err(message)
        }
        _ => PyValueError::new_err(message),
    }
}

pub fn damaged(cause: impl Display) -> PyErr {
    FormatError::new_err(format!("the file is damaged: {cause}"))
}

/// The error that Python's own `open` would raise.
pub fn os_error(error: io::Error, path: &Path) -> PyErr {
    let Some(code) = error.raw_os_error().filter(|_| cfg!(unix)) else {
        return io::Error::new(error.kind(), format!("{}: {error}", path.display())).into();
    };
    let text = error.to_string().replace(&format!(" (os error {code})"), "");
    PyOSError::new_err((code, text, path.as_os_str().to_owned()))
}

/// The start of the `repr` of `object`.
pub fn shown(object: &Bound<'_, PyAny>) -> String {
    let text = object.repr().map_or_else(|_| "an object".to_owned(), |text| text.to_string());
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

pub fn type_name(object: &Bound<'_, PyAny>) -> String {
    object.get_type().name().map(|name| name.to_string()).unwrap_or_default()
}

/// Whether `object`, which is no integer, is some other number.
pub fn is_float(object: &Bound<'_, PyAny>) -> bool {
    object.hasattr("__float__").unwrap_or(false)
}

/// Why `object` cannot be a `role`, which must be what is `expected`.
pub fn refusal(object: &Bound<'_, PyAny>, role: &str, expected: &str) -> PyErr {
    let (text, kind) = (shown(object), type_name(object));
    let is_nan = || object.extract::<f64>().is_ok_and(f64::is_nan);
    if ["NoneType", "NAType", "NaTType", "MaskedConstant"].contains(&&*kind) || is_nan() {
        PyValueError::new_err(format!("a {role} is missing ({text}); drop it or fill it in"))
    } else if kind.starts_with("float") {
        PyTypeError::new_err(format!(
            "the {role} {text} is a float, which may have lost digits; convert it to an integer"
        ))
    } else {
        PyTypeError::new_err(format!("the {role} {text} is of type {kind}, not {expected}"))
    }
}
