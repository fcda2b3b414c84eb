//! Operations on several sets.

use any_dict::{DictionaryFile, Operation};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::build::Recipe;
use crate::core::Core;
use crate::errors::exception;
use crate::threads::interruptible;

fn named(operation: &str) -> PyResult<Operation> {
    match operation {
        "|" => Ok(Operation::Union),
        "&" => Ok(Operation::Intersection),
        "-" => Ok(Operation::Difference),
        "^" => Ok(Operation::SymmetricDifference),
        _ => Err(PyValueError::new_err(format!("{operation} is no operation on sets"))),
    }
}

/// The files of `sets`, and how many keys they have.
fn operands(sets: &[Py<Core>]) -> PyResult<(Vec<&DictionaryFile>, u64)> {
    let files: Vec<_> = sets.iter().map(|set| &set.get().file).collect();
    if files.len() < 2 {
        return Err(PyTypeError::new_err("only two or more sets can be combined"));
    }
    let keys = files.iter().map(|file| file.dictionary.len()).fold(0, u64::saturating_add);
    Ok((files, keys))
}

/// The result of `operation`, which is one of `|&-^`.
#[pyfunction]
pub fn combine(
    py: Python<'_>,
    operation: &str,
    sets: Vec<Py<Core>>,
    recipe: &Recipe,
) -> PyResult<Core> {
    let (operation, (sets, keys)) = (named(operation)?, operands(&sets)?);
    let combined = interruptible(py, keys, recipe.threads, |_| {
        operation.combine(&sets, None, recipe.options)?.open()
    });
    combined?.map(Core::new).map_err(exception)
}

/// Whether the result of `operation` would have no keys.
#[pyfunction]
pub fn is_empty(py: Python<'_>, operation: &str, a: Py<Core>, b: Py<Core>) -> PyResult<bool> {
    let pair = [a, b];
    let (operation, (sets, keys)) = (named(operation)?, operands(&pair)?);
    let answer = interruptible(py, keys, None, |_| operation.is_empty([sets[0], sets[1]]));
    answer?.map_err(exception)
}
