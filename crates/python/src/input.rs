//! Columns of keys, queries and values, as they come from Python.

use std::borrow::Cow;
use std::cmp::Ordering;

use any_dict::{Item, Items};
use key_forms::Key;
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList};

use crate::errors::{refusal, shown};

/// Objects that are read between two looks for Ctrl-C.
const SIGNAL_STRIDE: usize = 1 << 12;

/// An array is borrowed where it lies.
pub enum Input<'py> {
    Unsigned(PyReadonlyArray1<'py, u64>),
    Signed(PyReadonlyArray1<'py, i64>),
    Objects(Bound<'py, PyList>),
}

impl<'py> Input<'py> {
    pub fn new(column: &Bound<'py, PyAny>) -> PyResult<Self> {
        Ok(if let Ok(objects) = column.cast::<PyList>() {
            Self::Objects(objects.clone())
        } else if let Ok(array) = column.cast::<PyArray1<i64>>() {
            Self::Signed(array.try_readonly()?)
        } else {
            Self::Unsigned(column.cast::<PyArray1<u64>>()?.try_readonly()?)
        })
    }

    /// The first object, unless this is an array.
    pub fn first_object(&self) -> Option<Bound<'py, PyAny>> {
        let Self::Objects(objects) = self else { return None };
        objects.get_item(0).ok()
    }

    /// The items. Objects are converted by `read`, and kept in `store`.
    pub fn items<'a>(
        &'a self,
        store: &'a mut Vec<Item>,
        read: impl FnMut(&Bound<'py, PyAny>) -> PyResult<Item>,
    ) -> PyResult<Items<'a>> {
        Ok(match self {
            Self::Unsigned(array) => Items::Unsigned(array.as_slice()?),
            Self::Signed(array) => Items::Signed(array.as_slice()?),
            Self::Objects(objects) => {
                *store = read_each(objects, read)?;
                Items::Any(store)
            }
        })
    }

    /// The integers, each of which is a `role` and must fit in so many `bits` without a sign.
    pub fn numbers(&self, role: &str, bits: u32) -> PyResult<Cow<'_, [u64]>> {
        let overflow = |text: String| {
            PyOverflowError::new_err(format!("the {role} {text} is not from 0 to 2^{bits} - 1"))
        };
        let fit = |integer: i128| match integer >> bits {
            0 => Ok(integer as u64),
            _ => Err(overflow(integer.to_string())),
        };
        match self {
            Self::Unsigned(array) => {
                let numbers = array.as_slice()?;
                fit(numbers.iter().copied().max().unwrap_or(0).into()).map(|_| numbers.into())
            }
            Self::Signed(array) => array.as_slice()?.iter().map(|&it| fit(it.into())).collect(),
            Self::Objects(objects) => read_each(objects, |object| match integer(object)? {
                Some(Item::Integer(integer)) => fit(integer),
                Some(_) => Err(overflow(shown(object))),
                None => Err(refusal(object, role, "an integer")),
            })
            .map(Cow::Owned),
        }
    }
}

pub fn read_each<'py, T>(
    objects: &Bound<'py, PyList>,
    mut read: impl FnMut(&Bound<'py, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let mut all = Vec::with_capacity(objects.len());
    for object in objects {
        all.push(read(&object)?);
        if all.len() % SIGNAL_STRIDE == 0 {
            objects.py().check_signals()?;
        }
    }
    Ok(all)
}

/// `object`, if it is an integer of Python or NumPy. One from 2^127 up is a key without an offset.
pub fn integer(object: &Bound<'_, PyAny>) -> PyResult<Option<Item>> {
    match object.extract::<i64>() {
        Ok(small) => return Ok(Some(Item::Integer(small.into()))),
        Err(error) if error.is_instance_of::<PyOverflowError>(object.py()) => {}
        Err(_) => return Ok(None),
    }
    let large = object.py().get_type::<PyInt>().call1((object,))?;
    Ok(Some(if let Ok(integer) = large.extract() {
        Item::Integer(integer)
    } else if large.lt(0)? {
        Item::Beyond(Ordering::Less)
    } else {
        large.extract().map_or(Item::Beyond(Ordering::Greater), |it| Item::Key(Key::Number(it)))
    }))
}
