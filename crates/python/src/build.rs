//! Building sets, maps and sequences.

use any_dict::{Column, Error, Item, Items, Options, Universe};
use key_forms::{FormName, FormSurvey, HexForm, KeyForm, KeyRules, fingerprint_of_width};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};
use succinct_dict::Layout;

use crate::core::Core;
use crate::errors::{exception, refusal, shown};
use crate::input::{Input, integer, read_each};
use crate::spelling::{Spelling, misspelt, text_of};
use crate::threads::interruptible;
use crate::values;

const LAYOUTS: [Layout; 3] = [Layout::Blocked, Layout::Exact, Layout::LasVegas];

/// The options of a new dictionary.
#[pyclass(frozen, module = "succinct_dict._native")]
pub struct Recipe {
    pub options: Options,
    pub threads: Option<usize>,
    universe: Option<Universe>,
    key_format: Option<FormName>,
    fingerprint_bits: u8,
}

#[pymethods]
impl Recipe {
    #[new]
    #[pyo3(signature = (layout, seed=0, threads=None, universe=None, key_format=None, fingerprint_bits=64))]
    fn new(
        layout: &str,
        seed: u64,
        threads: Option<i64>,
        universe: Option<&str>,
        key_format: Option<&str>,
        fingerprint_bits: i64,
    ) -> PyResult<Self> {
        let limit = "the universe must be from 0 to 2^128, or all bytes of the keys' length";
        let universe = universe.map(|text| text.parse().map_err(|_| PyValueError::new_err(limit)));
        let key_format = key_format.map(|name| one_of(FormName::ALL, name, "key_format"));
        Ok(Self {
            options: Options::default().layout(one_of(&LAYOUTS, layout, "layout")?).seed(seed),
            threads: threads.map(|it| from_one_to(1024, it, "threads")).transpose()?,
            universe: universe.transpose()?,
            key_format: key_format.transpose()?,
            fingerprint_bits: from_one_to(128, fingerprint_bits, "fingerprint_bits")? as u8,
        })
    }

    fn set(&self, keys: &Bound<'_, PyAny>) -> PyResult<Core> {
        let (input, mut store) = (Input::new(keys)?, Vec::new());
        let column = self.column(&input, &mut store)?;
        let built =
            interruptible(keys.py(), column.items.len() as u64, self.threads, |interrupt| {
                column.to_set(self.universe, self.options, interrupt)
            });
        built?.map(Core::new).map_err(|error| explain(error, keys, keys))
    }

    fn map(&self, keys: &Bound<'_, PyAny>, values: &Bound<'_, PyAny>) -> PyResult<Core> {
        let (input, value_input, mut store) = (Input::new(keys)?, Input::new(values)?, Vec::new());
        let column = self.column(&input, &mut store)?;
        let ((numbers, labels), len) = (values::read(&value_input)?, column.items.len());
        if numbers.len() != len {
            let message = format!("there are {len} keys but {} values", numbers.len());
            return Err(PyValueError::new_err(message));
        }
        let built = interruptible(keys.py(), len as u64, self.threads, |interrupt| {
            column.to_map(&numbers, labels, self.universe, self.options, interrupt)
        });
        built?.map(Core::new).map_err(|error| explain(error, keys, values))
    }

    fn sequence(&self, symbols: &Bound<'_, PyAny>) -> PyResult<Core> {
        let input = Input::new(symbols)?;
        let numbers = input.numbers("symbol", u32::BITS)?;
        let built = interruptible(symbols.py(), numbers.len() as u64, self.threads, |_| {
            self.options.sequence(numbers.iter().map(|&symbol| symbol as u32))?.open()
        });
        built?.map(Core::new).map_err(exception)
    }
}

impl Recipe {
    /// The keys, in the form that was asked for or else that of the first one's type.
    fn column<'a>(&self, input: &'a Input<'_>, store: &'a mut Vec<Item>) -> PyResult<Column<'a>> {
        let first = input.first_object();
        let bytes = first.as_ref().and_then(|first| first.cast::<PyBytes>().ok());
        let is_text = first.as_ref().is_some_and(|first| first.is_instance_of::<PyString>());
        let form = match (self.key_format, bytes, input) {
            (None | Some(FormName::Hex), Some(bytes), _) => digest_form(bytes.as_bytes().len())?,
            (None, ..) if is_text => self.text_form()?,
            (Some(FormName::Text), ..) => self.text_form()?,
            (None | Some(FormName::Decimal | FormName::Signed), ..) => {
                let expected = "an integer; keys are all integers, all bytes or all str, \
                                or else need a key_format";
                let items = input.items(store, |object| {
                    integer(object)?.ok_or_else(|| refusal(object, "key", expected))
                })?;
                return Ok(Column { form: self.integer_form(items)?, items });
            }
            (Some(FormName::Hex), ..) if !is_text => KeyForm::Hex(hex_numbers()),
            (Some(name), _, Input::Objects(objects)) => learn_form(name, objects)?,
            (Some(name), ..) => {
                return Err(PyTypeError::new_err(format!("{name} keys must be str, not integers")));
            }
        };
        // Whoever mixes integers with other keys has made a mistake, unless such keys come back
        // as integers.
        let takes_integers =
            self.key_format == Some(FormName::Text) || form == KeyForm::Hex(hex_numbers());
        let items = input.items(store, |object| match Spelling::new(form).read(object)? {
            Item::Integer(_) if !takes_integers => Err(refusal(object, "key", "like the first")),
            item => Ok(item),
        })?;
        Ok(Column { form, items })
    }

    fn text_form(&self) -> PyResult<KeyForm> {
        let message = "text keys have no universe; fingerprint_bits sets the size of theirs";
        let form = KeyForm::Text { bits: self.fingerprint_bits };
        self.universe.map_or(Ok(form), |_| Err(PyValueError::new_err(message)))
    }

    fn integer_form(&self, items: Items<'_>) -> PyResult<KeyForm> {
        let form = items.integer_form(self.key_format == Some(FormName::Signed));
        match (self.key_format, form.map_err(exception)?) {
            (Some(FormName::Decimal), KeyForm::Signed { .. }) => {
                Err(PyValueError::new_err("a key is negative, but the key_format is decimal"))
            }
            (_, form) => Ok(form),
        }
    }
}

/// Hexadecimal numbers of any length.
fn hex_numbers() -> HexForm {
    let mut form = HexForm::of_digest(0);
    (form.digits, form.fixed) = (1, false);
    form
}

fn digest_form(len: usize) -> PyResult<KeyForm> {
    let most = HexForm::MAX_DIGITS / 2;
    let what = "the length of keys that are bytes";
    from_one_to(most as i64, len as i64, what).map(|len| KeyForm::Hex(HexForm::of_digest(len)))
}

/// The details of a form, such as the case of its letters, as `sdict` would learn them.
fn learn_form(name: FormName, keys: &Bound<'_, PyList>) -> PyResult<KeyForm> {
    let rules = KeyRules::default().with_form(Some(name));
    let column = FormSurvey::default().verdict(rules);
    let mut column = column.map_err(|error| misspelt(keys, error))?;
    read_each(keys, |object| {
        let text = text_of(object)?.ok_or_else(|| refusal(object, "key", "a str"))?;
        column.read(text.to_str()?).map(drop).map_err(|error| misspelt(object, error))
    })?;
    Ok(column.form())
}

/// `error`, with the keys and values that it is about as the caller wrote them.
fn explain(error: Error, keys: &Bound<'_, PyAny>, values: &Bound<'_, PyAny>) -> PyErr {
    let at = |column: &Bound<'_, PyAny>, position: usize| {
        let object = column.call_method1("item", (position,));
        object.or_else(|_| column.get_item(position)).map(|it| shown(&it)).unwrap_or_default()
    };
    match error {
        Error::NoKey(position) => PyOverflowError::new_err(format!(
            "the key {} at position {position} does not fit in 128 bits; pass such keys as bytes",
            at(keys, position)
        )),
        Error::OutsideUniverse(position) => PyValueError::new_err(format!(
            "the key {} at position {position} is outside the universe",
            at(keys, position)
        )),
        Error::TwoValues(first, second) => {
            let [key, other] = [first, second].map(|position| at(keys, position));
            let hint = match key == other {
                true => String::new(),
                false => {
                    format!(", where it is {other}; if these are text, raise fingerprint_bits")
                }
            };
            PyValueError::new_err(format!(
                "the key {key} has the value {} at position {first} and {} at position {second}{hint}",
                at(values, first),
                at(values, second)
            ))
        }
        error => exception(error),
    }
}

fn one_of<T: Copy + ToString>(choices: &[T], name: &str, option: &str) -> PyResult<T> {
    choices.iter().copied().find(|choice| choice.to_string() == name).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(T::to_string).collect();
        PyValueError::new_err(format!("{option} must be one of {}, not {name:?}", names.join(", ")))
    })
}

fn from_one_to(most: i64, value: i64, what: &str) -> PyResult<usize> {
    let refused = || PyValueError::new_err(format!("{what} must be from 1 to {most}, not {value}"));
    (1..=most).contains(&value).then_some(value as usize).ok_or_else(refused)
}

/// The integer that stands for `text` in a dictionary whose fingerprints have so many `bits`.
#[pyfunction]
#[pyo3(signature = (text, bits=64))]
pub fn fingerprint(text: &str, bits: i64) -> PyResult<u128> {
    Ok(fingerprint_of_width(text, from_one_to(128, bits, "bits")? as u32))
}
