//! An instance with its options, and the texts about its solutions.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use owatree::write::{self, OutputFile};
use owatree::{Enumeration, Options};
use pyo3::prelude::*;

use crate::boundary::{Failure, Result, Settings, ids, output_failure, released};
use crate::instance::Instance;
use crate::solution::{Solution, Tree, tree};

#[pyclass(frozen, module = "owatree._native")]
pub struct Problem {
    pub inner: owatree::Problem,
    pub options: Options,
    instance: Py<Instance>,
}

pub fn text(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(Failure::value)?;
    String::from_utf8(bytes).map_err(Failure::value)
}

impl Problem {
    pub fn coordinates(&self) -> Option<&[[f64; 2]]> {
        self.instance.get().coordinates.as_deref()
    }
}

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python<'_>, instance: Py<Instance>, settings: Settings) -> PyResult<Self> {
        released(py, || {
            let options = settings.options()?;
            Ok(Self {
                inner: options.problem(instance.get().inner.clone())?,
                options,
                instance,
            })
        })
    }

    fn warning(&self, py: Python<'_>) -> PyResult<Option<String>> {
        released(py, || Ok(owatree::weights_warning(&self.inner)))
    }

    fn evaluate(&self, py: Python<'_>, edges: Vec<usize>) -> PyResult<Tree> {
        released(py, || Ok(tree(&self.inner.evaluate(&ids(edges))?)))
    }

    fn summary(&self, py: Python<'_>, solution: &Solution) -> PyResult<String> {
        released(py, || {
            text(|out| write::summary(&self.inner, &solution.0, out))
        })
    }

    fn json(&self, py: Python<'_>, solution: &Solution) -> PyResult<String> {
        released(py, || {
            text(|out| write::json(&self.inner, &solution.0, out))
        })
    }

    fn html(&self, py: Python<'_>, solution: &Solution) -> PyResult<String> {
        released(py, || {
            text(|out| write::html(&self.inner, &solution.0, self.coordinates(), out))
        })
    }

    fn evaluation(
        &self,
        py: Python<'_>,
        edges: Vec<usize>,
        solution: &Solution,
        json: bool,
    ) -> PyResult<String> {
        released(py, || {
            let tree = self.inner.evaluate(&ids(edges))?;
            text(|out| match json {
                true => write::evaluation_json(&self.inner, &tree, &solution.0, out),
                false => write::evaluation_summary(&self.inner, &tree, &solution.0, out),
            })
        })
    }

    fn write(
        &self,
        py: Python<'_>,
        solution: &Solution,
        path: PathBuf,
        inputs: Vec<PathBuf>,
    ) -> PyResult<()> {
        released(py, || {
            let file = OutputFile::create(path, inputs).map_err(output_failure)?;
            file.write(&self.inner, &solution.0, self.coordinates())
                .map_err(output_failure)
        })
    }
}

/// The trees of an instance by mean cost.
#[pyclass(frozen, module = "owatree._native")]
pub struct Ranking(Mutex<Enumeration>);

#[pymethods]
impl Ranking {
    #[new]
    fn new(
        py: Python<'_>,
        instance: &Instance,
        settings: Settings,
        count: Option<usize>,
    ) -> PyResult<Self> {
        let count = count.unwrap_or(usize::MAX);
        released(py, || {
            Ok(Self(Mutex::new(owatree::enumerate(
                instance.inner.clone(),
                count,
                &settings.options()?,
            )?)))
        })
    }

    fn advance(&self, py: Python<'_>) -> PyResult<Option<Tree>> {
        released(py, || {
            Ok(self
                .0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .next()
                .as_ref()
                .map(tree))
        })
    }
}
