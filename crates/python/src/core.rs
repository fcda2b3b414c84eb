//! A dictionary of any kind, and its queries.

use std::any::Any;
use std::path::PathBuf;
use std::sync::OnceLock;

use any_dict::{AnyHashed, Column, DictionaryFile, FileBytes, KeySet};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use succinct_dict::{Sequence, write_atomically};

use crate::errors::{damaged, os_error};
use crate::input::Input;
use crate::spelling::Spelling;
use crate::threads::released;
use crate::values::Meaning;

type Array<'py> = Bound<'py, PyAny>;
type Flags<'py> = Bound<'py, PyArray1<bool>>;

const TOO_FEW: &str = "it holds less than it says";

/// A dictionary of any kind. Its queries take and give flat arrays.
#[pyclass(frozen, module = "succinct_dict._native")]
pub struct Core {
    pub file: DictionaryFile,
    pub spelling: Spelling,
    /// It is read when it is first needed, so that opening takes constant time.
    meaning: OnceLock<Meaning>,
}

impl Core {
    pub fn new(file: DictionaryFile) -> Self {
        Self { spelling: Spelling::of(&file), file, meaning: OnceLock::new() }
    }

    #[inline]
    pub fn keys(&self) -> PyResult<&dyn KeySet> {
        self.file.dictionary.keys().ok_or_else(|| PyTypeError::new_err("a sequence has no keys"))
    }

    fn sequence(&self) -> PyResult<&Sequence<FileBytes>> {
        let sequence = (&*self.file.dictionary as &dyn Any).downcast_ref();
        sequence.ok_or_else(|| PyTypeError::new_err("only a sequence has symbols"))
    }

    fn meaning(&self, py: Python<'_>) -> &Meaning {
        self.meaning.get_or_init(|| Meaning::of(py, &*self.file.dictionary))
    }

    /// Reads `queries`, and has them answered without the interpreter's lock.
    fn ask<T: Send>(
        &self,
        queries: &Bound<'_, PyAny>,
        answer: impl FnOnce(Column<'_>) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let (input, mut store) = (Input::new(queries)?, Vec::new());
        let items = input.items(&mut store, |object| self.spelling.read(object))?;
        if !(matches!(input, Input::Objects(_)) || self.spelling.takes_integers()) {
            return Err(PyTypeError::new_err("the queries are integers, but the keys are bytes"));
        }
        released(queries.py(), || answer(Column { form: self.file.form, items }))?
    }
}

#[pymethods]
impl Core {
    #[getter]
    fn kind(&self) -> &'static str {
        self.file.dictionary.kind().as_str()
    }

    /// Unlike `len()`, it may be 2^63 or more.
    #[getter]
    fn size(&self) -> u64 {
        self.file.dictionary.len()
    }

    #[getter]
    fn key_dtype(&self) -> &'static str {
        self.spelling.dtype()
    }

    fn facts(&self, py: Python<'_>) -> PyResult<Vec<(&'static str, String, bool)>> {
        let fields = released(py, || self.file.dictionary.facts().into_fields(self.file.form))?;
        Ok(fields.into_iter().map(|field| (field.name, field.value, field.is_number)).collect())
    }

    fn verify(&self, py: Python<'_>) -> PyResult<()> {
        released(py, || self.file.dictionary.verify())?.map_err(damaged)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let saved = released(py, || write_atomically(&path, |out| self.file.write_to(out)))?;
        saved.map_err(|error| os_error(error, &path))
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let mut bytes = Vec::new();
        released(py, || self.file.write_to(&mut bytes))??;
        Ok(PyBytes::new(py, &bytes))
    }

    fn contains<'py>(&self, queries: &Array<'py>) -> PyResult<Flags<'py>> {
        let found = self.ask(queries, |column| Ok(self.keys()?.contains_many(column)))?;
        Ok(PyArray1::from_vec(queries.py(), found))
    }

    fn rank<'py>(&self, queries: &Array<'py>) -> PyResult<Bound<'py, PyArray1<u64>>> {
        let ranks = self.ask(queries, |column| Ok(self.keys()?.rank_many(column)))?;
        Ok(PyArray1::from_vec(queries.py(), ranks))
    }

    /// Whether each is a key, whether it has a number, and that number.
    fn hash<'py>(&self, queries: &Array<'py>) -> PyResult<(Flags<'py>, Flags<'py>, Array<'py>)> {
        let py = queries.py();
        let hashes = self.ask(queries, |column| Ok(self.keys()?.hash_many(column)))?;
        let numbers = hashes.iter().map(|hash| match *hash {
            AnyHashed::Key(number) => Some(number.into()),
            AnyHashed::NonKey(number) => Some(number),
            _ => None,
        });
        let is_key =
            PyArray1::from_iter(py, hashes.iter().map(|it| matches!(it, AnyHashed::Key(_))));
        let has_number = PyArray1::from_iter(py, numbers.clone().map(|it| it.is_some()));
        let numbers = numbers.map(Option::unwrap_or_default);
        let numbers = if (u64::BITS + 1..=u128::BITS).contains(&self.file.dictionary.item_bits()) {
            let objects = numbers.map(|number: u128| number.into_py_any(py));
            PyArray1::from_vec(py, objects.collect::<PyResult<_>>()?).into_any()
        } else {
            PyArray1::from_iter(py, numbers.map(|number| number as u64)).into_any()
        };
        Ok((is_key, has_number, numbers))
    }

    /// The keys of `ranks`, which are below the size.
    fn select<'py>(
        &self,
        py: Python<'py>,
        ranks: PyReadonlyArray1<'_, u64>,
    ) -> PyResult<Array<'py>> {
        let ranks = ranks.as_slice()?;
        let keys = released(py, || self.keys().map(|keys| keys.select_many(ranks)))??;
        self.spelling.array(py, &keys.ok_or_else(|| damaged(TOO_FEW))?)
    }

    /// So many keys in ascending order, from the one of rank `start`.
    fn keys_from<'py>(&self, py: Python<'py>, start: u64, count: usize) -> PyResult<Array<'py>> {
        let ranks = start..start.saturating_add(count as u64);
        let keys = released(py, || self.keys().map(|keys| keys.select_range(ranks)))??;
        self.spelling.array(py, &exactly(count, keys)?)
    }

    /// The value of `key`, or the symbol at that position.
    fn get(&self, py: Python<'_>, key: &Bound<'_, PyAny>) -> PyResult<Option<Py<PyAny>>> {
        let value = self.spelling.find(key)?.and_then(|key| self.file.dictionary.get(&key));
        value.map(|value| self.meaning(py).object(py, value)).transpose()
    }

    /// Whether each has a value, and that value.
    fn get_many<'py>(&self, queries: &Array<'py>) -> PyResult<(Flags<'py>, Array<'py>)> {
        let py = queries.py();
        let values = self.ask(queries, |column| Ok(self.file.dictionary.get_many(column)))?;
        let found = PyArray1::from_iter(py, values.iter().map(Option::is_some));
        Ok((found, self.meaning(py).array(py, &values)?))
    }

    /// So many symbols, from position `start`.
    fn symbols_from<'py>(&self, py: Python<'py>, start: u64, count: usize) -> PyResult<Array<'py>> {
        let sequence = self.sequence()?;
        let symbols = released(py, || sequence.range(start..).take(count).collect())?;
        Ok(PyArray1::<u32>::from_vec(py, exactly(count, symbols)?).into_any())
    }

    fn alphabet<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<u32>>> {
        let (sequence, mut symbols) = (self.sequence()?, Vec::new());
        released(py, || sequence.alphabet().for_each(|symbol| symbols.push(symbol)))?;
        Ok(PyArray1::from_vec(py, symbols))
    }

    fn rank_symbol(&self, py: Python<'_>, symbol: u32, end: u64) -> PyResult<u64> {
        let sequence = self.sequence()?;
        released(py, || sequence.rank(symbol, end))
    }

    fn select_symbol(&self, py: Python<'_>, symbol: u32, earlier: u64) -> PyResult<Option<u64>> {
        let sequence = self.sequence()?;
        released(py, || sequence.select(symbol, earlier))
    }
}

fn exactly<T>(count: usize, items: Vec<T>) -> PyResult<Vec<T>> {
    if items.len() == count { Ok(items) } else { Err(damaged(TOO_FEW)) }
}
