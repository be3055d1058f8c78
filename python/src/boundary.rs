//! What crosses between Python and Rust on every call: the lock, errors, pickles and options.

use std::panic::{AssertUnwindSafe, catch_unwind};

use owatree::write::OutputError;
use owatree::{EdgeId, Error, Options, Probabilities, ProblemError};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The Python exception for an error of the library.
pub struct Failure(pub PyErr);

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn value(message: impl ToString) -> Self {
        Self(PyValueError::new_err(message.to_string()))
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        match error.into() {
            Error::Problem(ProblemError::Engine(message)) => Self(PyRuntimeError::new_err(message)),
            error => Self::value(error),
        }
    }
}

pub fn output_failure(error: OutputError) -> Failure {
    match &error {
        OutputError::Io(_, cause) => {
            Failure(std::io::Error::new(cause.kind(), error.to_string()).into())
        }
        _ => Failure::value(error),
    }
}

/// Does `work` with the interpreter's lock released. A panic, which would be a fault of ours, is a
/// `RuntimeError`.
pub fn released<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    match py.detach(|| catch_unwind(AssertUnwindSafe(work))) {
        Ok(result) => result.map_err(|failure| failure.0),
        Err(panic) => {
            let message = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            Err(PyRuntimeError::new_err(format!(
                "a fault in owatree: {}",
                message.unwrap_or("no message")
            )))
        }
    }
}

/// A result as the bytes of a pickle. Its fields go by name, so that later releases can add some.
pub fn pickle(py: Python<'_>, result: &(impl Serialize + Sync)) -> PyResult<Vec<u8>> {
    released(py, || {
        rmp_serde::to_vec_named(result).map_err(Failure::value)
    })
}

pub fn unpickle<T: DeserializeOwned + Send>(py: Python<'_>, pickled: &[u8]) -> PyResult<T> {
    released(py, || {
        rmp_serde::from_slice(pickled).map_err(Failure::value)
    })
}

/// `owatree._options.Settings`: the options as the command line would get them, and those that text
/// cannot hold.
#[derive(FromPyObject)]
pub struct Settings {
    flags: Vec<(String, String)>,
    scenarios: Option<Vec<String>>,
    probabilities: Option<Vec<(String, String)>>,
    require: Vec<usize>,
    forbid: Vec<usize>,
}

impl Settings {
    pub fn options(self) -> Result<Options> {
        let mut options = self
            .flags
            .iter()
            .try_fold(Options::default(), |all, (name, value)| {
                all.set(name, value)
            })?;
        if let Some(names) = self.scenarios {
            options = options.with_scenarios(names);
        }
        if let Some(pairs) = self.probabilities {
            options = options.with_probabilities(Probabilities::by_name(pairs)?);
        }
        Ok(options.require(ids(self.require)).forbid(ids(self.forbid)))
    }
}

pub fn ids(indices: Vec<usize>) -> Vec<EdgeId> {
    indices.into_iter().map(EdgeId::new).collect()
}

pub fn indices(ids: &[EdgeId]) -> Vec<usize> {
    ids.iter().map(|id| id.index()).collect()
}
