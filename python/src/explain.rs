//! `owatree._native.explain`: a solution with its prices and its trade-off.

use std::path::PathBuf;

use owatree::Number;
use owatree::write::{OutputFile, explanation};
use pyo3::prelude::*;

use crate::boundary::{indices, output_failure, pickle, released, unpickle};
use crate::problem::{Problem, text};
use crate::run::Run;
use crate::solution::{Solution, Tree, tree};

#[pyo3::pymodule]
pub mod explain {
    #[pymodule_export]
    use super::{Explanation, search};
}

#[derive(IntoPyObject)]
struct Price {
    index: usize,
    chosen: bool,
    objective: Option<f64>,
    lower_bound: Option<f64>,
    /// The objective less the solution's, subtracted before either is rounded to a float.
    price: Option<f64>,
    least_price: Option<f64>,
    status: String,
    adds: Vec<usize>,
    drops: Vec<usize>,
}

#[derive(IntoPyObject)]
struct Fields {
    status: String,
    tradeoff_status: String,
    seconds: f64,
    /// Each corner's mean and tree.
    tradeoff: Vec<(f64, Tree)>,
}

#[pyclass(frozen, module = "owatree._native.explain")]
pub struct Explanation(owatree::Explanation);

/// Solves and explains, under the clock and the interrupt of `run`.
#[pyfunction]
fn search(py: Python<'_>, run: &Run, problem: &Problem) -> PyResult<Explanation> {
    let options = run.governing(problem.options.clone());
    released(py, || {
        Ok(Explanation(owatree::explain(
            &problem.inner,
            &options,
            run,
        )?))
    })
}

#[pymethods]
impl Explanation {
    #[new]
    fn new(py: Python<'_>, pickled: &[u8]) -> PyResult<Self> {
        unpickle(py, pickled).map(Self)
    }

    fn pickled(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        pickle(py, &self.0)
    }

    fn solution(&self) -> Solution {
        Solution(self.0.solution.clone())
    }

    fn fields(&self, py: Python<'_>) -> PyResult<Fields> {
        let corner = |corner: &owatree::Corner| (corner.mean.to_f64(), tree(&corner.tree));
        released(py, || {
            Ok(Fields {
                status: self.0.status().to_string(),
                tradeoff_status: self.0.tradeoff_status.to_string(),
                seconds: self.0.seconds,
                tradeoff: self.0.tradeoff.iter().map(corner).collect(),
            })
        })
    }

    fn prices(&self, py: Python<'_>) -> PyResult<Vec<Price>> {
        let value = &self.0.solution.tree.objective;
        let rise = |to: &Number| (to - value).to_f64();
        let price = |price: &owatree::Price| Price {
            index: price.edge.index(),
            chosen: price.chosen,
            objective: price.objective.as_ref().map(Number::to_f64),
            lower_bound: price.lower_bound.as_ref().map(Number::to_f64),
            price: price.objective.as_ref().map(rise),
            least_price: price.lower_bound.as_ref().map(rise),
            status: price.status.to_string(),
            adds: indices(&price.adds),
            drops: indices(&price.drops),
        };
        released(py, || Ok(self.0.prices.iter().map(price).collect()))
    }

    fn summary(&self, py: Python<'_>, problem: &Problem) -> PyResult<String> {
        released(py, || {
            text(|out| explanation::summary(&problem.inner, &self.0, out))
        })
    }

    fn json(&self, py: Python<'_>, problem: &Problem) -> PyResult<String> {
        released(py, || {
            text(|out| explanation::json(&problem.inner, &self.0, out))
        })
    }

    fn html(&self, py: Python<'_>, problem: &Problem) -> PyResult<String> {
        released(py, || {
            text(|out| explanation::html(&problem.inner, &self.0, problem.coordinates(), out))
        })
    }

    fn write(
        &self,
        py: Python<'_>,
        problem: &Problem,
        path: PathBuf,
        inputs: Vec<PathBuf>,
    ) -> PyResult<()> {
        released(py, || {
            let file = OutputFile::create(path, inputs).map_err(output_failure)?;
            explanation::save(file, &problem.inner, &self.0, problem.coordinates())
                .map_err(output_failure)
        })
    }
}
