//! The base of the public classes, through which `x in s` runs no Python code.

use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::core::Core;

/// Holds a `Core`.
#[pyclass(frozen, subclass, module = "succinct_dict._native")]
pub struct Base {
    core: Py<Core>,
}

#[pymethods]
impl Base {
    #[new]
    fn new(core: Py<Core>) -> Self {
        Self { core }
    }

    #[getter(_core)]
    fn core(&self, py: Python<'_>) -> Py<Core> {
        self.core.clone_ref(py)
    }

    fn __contains__(&self, key: &Bound<'_, PyAny>) -> PyResult<bool> {
        let core = self.core.get();
        let keys = core.keys()?;
        if key.is_exact_instance_of::<PyInt>()
            && let (Some(set), Some(integer)) = (keys.as_u64_set(), small_integer(key))
        {
            let stored = core.file.form.key_of(integer).and_then(|key| key.to_number());
            return Ok(stored.is_some_and(|stored| set.contains(stored)));
        }
        Ok(core.spelling.find(key)?.is_some_and(|key| keys.contains(&key)))
    }
}

/// The value of an `int`, if it has at most 64 bits.
#[inline(always)]
#[allow(unsafe_code)]
fn small_integer(int: &Bound<'_, PyAny>) -> Option<i128> {
    // PyO3's own conversions go byte by byte from 2^30 up, or raise an exception at 2^63.
    let mut overflow = 0;
    // SAFETY: the pointer is to a live object, and this thread is attached to the interpreter.
    let value = unsafe { pyo3::ffi::PyLong_AsLongLongAndOverflow(int.as_ptr(), &mut overflow) };
    match overflow {
        0 => Some(value.into()),
        _ => int.extract::<u64>().ok().map(i128::from),
    }
}
