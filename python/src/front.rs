//! `owatree._native.front`: a Pareto front or a cover.

use std::path::PathBuf;

use numpy::PyArray1;
use owatree::write::OutputFile;
use owatree::{FrontFormat, write_front};
use pyo3::prelude::*;

use crate::boundary::{Failure, indices, output_failure, pickle, released, unpickle};
use crate::problem::{Problem, text};
use crate::run::Run;

#[pyo3::pymodule]
pub mod front {
    #[pymodule_export]
    use super::{Front, search};
}

#[derive(IntoPyObject)]
struct Fields {
    status: String,
    epsilon: f64,
    tolerance: f64,
    seconds: f64,
    count: usize,
    warning: Option<String>,
}

#[pyclass(frozen, module = "owatree._native.front")]
pub struct Front(owatree::Front);

/// Finds the front, under the clock and the interrupt of `run`.
#[pyfunction]
fn search(py: Python<'_>, run: &Run, problem: &Problem) -> PyResult<Front> {
    let options = run.governing(problem.options.clone());
    released(py, || {
        Ok(Front(owatree::front(&problem.inner, &options, run)?))
    })
}

impl Front {
    fn text(&self, py: Python<'_>, problem: &Problem, format: FrontFormat) -> PyResult<String> {
        released(py, || {
            text(|out| write_front(&problem.inner, &self.0, format, problem.coordinates(), out))
        })
    }
}

#[pymethods]
impl Front {
    #[new]
    fn new(py: Python<'_>, pickled: &[u8]) -> PyResult<Self> {
        unpickle(py, pickled).map(Self)
    }

    fn pickled(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        pickle(py, &self.0)
    }

    fn fields(&self) -> Fields {
        Fields {
            status: self.0.status().to_string(),
            epsilon: self.0.epsilon(),
            tolerance: self.0.tolerance().to_f64(),
            seconds: self.0.seconds(),
            count: self.0.len(),
            warning: owatree::write::front::rounding_warning(self.0.tolerance()),
        }
    }

    /// The totals, point by point.
    fn costs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let costs = released(py, || {
            let costs = self.0.points().flat_map(|point| point.costs());
            Ok(costs.map(|cost| cost.to_f64()).collect())
        })?;
        Ok(PyArray1::from_vec(py, costs))
    }

    fn edges(&self, index: usize) -> PyResult<Vec<usize>> {
        let point = self.0.point(index);
        let point = point.ok_or_else(|| Failure::value(format!("no point {index}")).0)?;
        Ok(indices(&point.edges()))
    }

    fn summary(&self, py: Python<'_>, problem: &Problem) -> PyResult<String> {
        self.text(py, problem, FrontFormat::Summary)
    }

    fn json(&self, py: Python<'_>, problem: &Problem) -> PyResult<String> {
        self.text(py, problem, FrontFormat::Json)
    }

    fn html(&self, py: Python<'_>, problem: &Problem) -> PyResult<String> {
        self.text(py, problem, FrontFormat::Html)
    }

    fn write(
        &self,
        py: Python<'_>,
        problem: &Problem,
        path: PathBuf,
        inputs: Vec<PathBuf>,
    ) -> PyResult<()> {
        released(py, || {
            let format = FrontFormat::of(&path)?;
            let file = OutputFile::create(path, inputs).map_err(output_failure)?;
            file.check(problem.inner.instance())
                .map_err(output_failure)?;
            let coordinates = problem.coordinates();
            file.write_with(|out| write_front(&problem.inner, &self.0, format, coordinates, out))
                .map_err(output_failure)
        })
    }
}
