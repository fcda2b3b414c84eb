//! The values of a map, to and from Python.

use std::borrow::Cow;
use std::collections::HashMap;

use any_dict::{Dictionary, Value, label_table, numbers_of_labels};
use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::errors::{damaged, refusal};
use crate::input::{Input, read_each};

type Labels = Vec<String>;

/// The numbers to store for `input`, and the labels that they stand for if it is text.
pub fn read<'a>(input: &'a Input<'_>) -> PyResult<(Cow<'a, [u64]>, Option<Labels>)> {
    let is_text = input.first_object().is_some_and(|first| first.is_instance_of::<PyString>());
    let (Input::Objects(objects), true) = (input, is_text) else {
        return Ok((input.numbers("value", u64::BITS)?, None));
    };
    let (mut known, mut labels) = (HashMap::<String, u64>::new(), Vec::new());
    let mut codes = read_each(objects, |object| {
        let label = object.cast::<PyString>();
        let label =
            label.map_err(|_| refusal(object, "value", "a str like the first"))?.to_str()?;
        Ok(known.get(label).copied().unwrap_or_else(|| {
            known.insert(label.to_owned(), labels.len() as u64);
            labels.push(label.to_owned());
            labels.len() as u64 - 1
        }))
    })?;
    let table = label_table(labels, &mut codes);
    Ok((codes.into(), Some(table)))
}

/// What the stored values of a dictionary stand for.
pub enum Meaning {
    Numbers,
    /// Each is an index into these.
    NumberTable(Vec<u64>),
    /// Each is an index into these, which all answers share.
    Labels(Vec<Py<PyAny>>),
    Bytes,
}

impl Meaning {
    pub fn of(py: Python<'_>, dictionary: &dyn Dictionary) -> Self {
        let Some(labels) = dictionary.labels() else {
            let is_bytes = matches!(dictionary.entries().next(), Some((_, Value::Bytes(_))));
            return if is_bytes { Self::Bytes } else { Self::Numbers };
        };
        let text = |label| PyString::new(py, label).into_any().unbind();
        numbers_of_labels(labels.iter())
            .map_or_else(|| Self::Labels(labels.iter().map(text).collect()), Self::NumberTable)
    }

    pub fn are_numbers(&self) -> bool {
        matches!(self, Self::Numbers | Self::NumberTable(_))
    }

    fn number(&self, value: Value<'_>) -> PyResult<u64> {
        match (value, self) {
            (Value::Number(code), Self::NumberTable(table)) => look_up(table, code).copied(),
            (Value::Number(number), _) => Ok(number),
            (label, _) => label.text().parse().map_err(damaged),
        }
    }

    pub fn object(&self, py: Python<'_>, value: Value<'_>) -> PyResult<Py<PyAny>> {
        match (value, self) {
            (Value::Bytes(bytes), _) => PyBytes::new(py, bytes).into_py_any(py),
            (Value::Label(label), Self::Labels(_)) => label.into_py_any(py),
            (Value::Number(code), Self::Labels(labels)) => Ok(look_up(labels, code)?.clone_ref(py)),
            _ => self.number(value)?.into_py_any(py),
        }
    }

    /// `values`, with 0 or `None` for each that is absent.
    pub fn array<'py>(
        &self,
        py: Python<'py>,
        values: &[Option<Value<'_>>],
    ) -> PyResult<Bound<'py, PyAny>> {
        Ok(if self.are_numbers() {
            let numbers = values.iter().map(|value| value.map_or(Ok(0), |it| self.number(it)));
            PyArray1::from_vec(py, numbers.collect::<PyResult<_>>()?).into_any()
        } else {
            let objects =
                values.iter().map(|it| it.map_or(Ok(py.None()), |it| self.object(py, it)));
            PyArray1::from_vec(py, objects.collect::<PyResult<_>>()?).into_any()
        })
    }
}

fn look_up<T>(table: &[T], code: u64) -> PyResult<&T> {
    let entry = usize::try_from(code).ok().and_then(|index| table.get(index));
    entry.ok_or_else(|| damaged("a value has no label"))
}
