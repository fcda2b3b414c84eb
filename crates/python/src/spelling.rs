//! Which Python objects stand for the keys of a form.

use std::cmp::Ordering;

use any_dict::{DictionaryFile, Item, Universe};
use key_forms::{Key, KeyError, KeyForm, NumberStyle};
use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString};

use crate::errors::{is_float, refusal, shown, type_name};
use crate::input::integer;

/// What keys are given back as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// Integers that all fit in `uint64`.
    Unsigned,
    /// Integers that all fit in `int64`.
    Signed,
    /// Integers of any size.
    Wide,
    /// `bytes` of this length.
    Bytes(usize),
    /// `str`, as `sdict` prints them.
    Text,
}

#[derive(Clone, Copy)]
pub struct Spelling {
    pub form: KeyForm,
    shape: Shape,
    /// A dictionary without keys has shown no form, so no query is of the wrong one.
    takes_any_form: bool,
}

impl Spelling {
    /// For keys that are yet to be stored.
    pub fn new(form: KeyForm) -> Self {
        let shape = match form {
            KeyForm::Hex(hex) if hex.fixed && hex.digits % 2 == 0 => {
                Shape::Bytes(usize::from(hex.digits / 2))
            }
            KeyForm::Hex(hex) if !hex.fixed => Shape::Wide,
            KeyForm::Decimal | KeyForm::Signed { .. } | KeyForm::Text { .. } => Shape::Wide,
            _ => Shape::Text,
        };
        Self { form, shape, takes_any_form: false }
    }

    pub fn of(DictionaryFile { dictionary, form, .. }: &DictionaryFile) -> Self {
        let (offset, bits) = (form.offset(), dictionary.item_bits());
        let fits_signed = offset <= 1 << 63
            && dictionary.universe() <= Universe::Size(offset.saturating_add(1 << 63));
        let shape = match (Self::new(*form).shape, form) {
            (Shape::Wide, KeyForm::Signed { .. }) if fits_signed => Shape::Signed,
            (Shape::Wide, _) if offset == 0 && bits <= u64::BITS => Shape::Unsigned,
            // A form counts no more digits than these.
            (_, KeyForm::Hex(hex)) if hex.digits == u8::MAX => Shape::Bytes(bits as usize / 8),
            (shape, _) => shape,
        };
        Self { form: *form, shape, takes_any_form: dictionary.is_empty() }
    }

    /// The name of the dtype of [`array`](Self::array).
    pub fn dtype(self) -> &'static str {
        match self.shape {
            Shape::Unsigned => "uint64",
            Shape::Signed => "int64",
            _ => "object",
        }
    }

    /// Whether the keys are numbers, for which integers may stand.
    pub fn takes_integers(self) -> bool {
        self.takes_any_form
            || !matches!(self.form, KeyForm::Hex(hex) if hex.digits > u128::BITS as u8 / 4)
    }

    /// `object` as a key or a query.
    pub fn read(self, object: &Bound<'_, PyAny>) -> PyResult<Item> {
        let is_decimal = matches!(self.form, KeyForm::Decimal | KeyForm::Signed { .. });
        let (text, bytes) = (text_of(object)?, object.cast::<PyBytes>().ok());
        match (text, bytes, self.shape) {
            (Some(_), ..) | (_, Some(_), _) if self.takes_any_form => {
                return Ok(Item::Beyond(Ordering::Greater));
            }
            (Some(text), ..) if !is_decimal => {
                let key = self.form.parse(text.to_str()?, NumberStyle::default());
                return key.map(Item::Key).map_err(|error| misspelt(object, error));
            }
            (_, Some(bytes), Shape::Bytes(len)) if bytes.as_bytes().len() == len => {
                return Ok(Item::Key(Key::from_bytes(bytes.as_bytes())));
            }
            (_, Some(_), Shape::Bytes(len)) => {
                let message =
                    format!("the key {} is not {len} bytes long like the others", shown(object));
                return Err(PyValueError::new_err(message));
            }
            _ => {}
        }
        match integer(object)?.filter(|_| self.takes_integers()) {
            Some(Item::Key(_)) if self.form.offset() > 0 => Ok(Item::Beyond(Ordering::Greater)),
            Some(item) => Ok(item),
            None => Err(refusal(
                object,
                "key",
                match self.shape {
                    _ if is_decimal => "an integer like the other keys",
                    Shape::Bytes(_) => "bytes like the other keys",
                    _ => "a str like the other keys",
                },
            )),
        }
    }

    /// The key that a single query stands for. As in a `frozenset`, an object of another kind is
    /// just absent. A float is refused, since there it could equal a key.
    pub fn find(self, object: &Bound<'_, PyAny>) -> PyResult<Option<Key>> {
        match self.read(object) {
            Ok(item) => Ok(item.key(self.form).ok()),
            Err(error) if is_float(object) && text_of(object)?.is_none() && !is_exact(object)? => {
                Err(error)
            }
            Err(_) => Ok(None),
        }
    }

    fn object(self, py: Python<'_>, key: &Key) -> PyResult<Py<PyAny>> {
        let bytes = if let Shape::Bytes(len) = self.shape { key.to_bytes(len) } else { None };
        match (key, bytes) {
            _ if self.shape == Shape::Text => self.form.display(key).to_string().into_py_any(py),
            (_, Some(bytes)) => PyBytes::new(py, &bytes).into_py_any(py),
            (Key::Digest(bytes), _) => PyBytes::new(py, bytes).into_py_any(py),
            _ if self.form.offset() > 0 => self.form.integer(key).into_py_any(py),
            (Key::Number(number), _) => number.into_py_any(py),
        }
    }

    pub fn array<'py>(self, py: Python<'py>, keys: &[Key]) -> PyResult<Bound<'py, PyAny>> {
        let integers = keys.iter().map(|key| self.form.integer(key).unwrap_or(0));
        Ok(match self.shape {
            Shape::Unsigned => PyArray1::from_iter(py, integers.map(|it| it as u64)).into_any(),
            Shape::Signed => PyArray1::from_iter(py, integers.map(|it| it as i64)).into_any(),
            _ => {
                let objects = keys.iter().map(|key| self.object(py, key));
                PyArray1::from_vec(py, objects.collect::<PyResult<_>>()?).into_any()
            }
        })
    }
}

/// Whether `object` is `bytes` or an integer, which NumPy also lets become floats.
fn is_exact(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    Ok(object.is_instance_of::<PyBytes>() || integer(object)?.is_some())
}

/// `object` if it is a `str`, or the text of a UUID or an address of the standard library.
pub fn text_of<'py>(object: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyString>>> {
    if let Ok(text) = object.cast::<PyString>() {
        return Ok(Some(text.clone()));
    }
    let is_plain = object.is_instance_of::<PyInt>() || object.is_instance_of::<PyBytes>();
    let has_text =
        !is_plain && ["UUID", "IPv4Address", "IPv6Address"].contains(&&*type_name(object));
    has_text.then(|| object.str()).transpose()
}

pub fn misspelt(object: &Bound<'_, PyAny>, error: KeyError) -> PyErr {
    PyValueError::new_err(format!("the key {} {error}", shown(object)))
}
