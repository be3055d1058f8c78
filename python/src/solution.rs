//! What a run returns, as plain Python values.

use owatree::{Number, Progress};
use pyo3::prelude::*;

use crate::boundary::{indices, pickle, released, unpickle};

/// The objective, the totals, the weights by rank and the edges' indices.
pub type Tree = (f64, Vec<f64>, Vec<f64>, Vec<usize>);

/// The seconds, the objective, the lower bound, the gap and the nodes.
pub type Moment = (f64, f64, f64, f64, u64);

pub fn tree(tree: &owatree::Tree) -> Tree {
    let floats = |numbers: &[Number]| numbers.iter().map(Number::to_f64).collect();
    (
        tree.objective.to_f64(),
        floats(&tree.costs),
        floats(&tree.weights),
        indices(&tree.edges),
    )
}

pub fn moment(progress: &Progress) -> Moment {
    (
        progress.seconds,
        progress.objective,
        progress.lower_bound,
        progress.gap,
        progress.nodes,
    )
}

#[derive(IntoPyObject)]
struct Fields {
    status: String,
    tree: Tree,
    lower_bound: f64,
    gap: f64,
    tolerance: f64,
    alternatives: Vec<Tree>,
    engine: String,
    nodes: u64,
    seconds: f64,
    history: Vec<Moment>,
}

#[pyclass(frozen, module = "owatree._native")]
pub struct Solution(pub owatree::Solution);

#[pymethods]
impl Solution {
    #[new]
    fn new(py: Python<'_>, pickled: &[u8]) -> PyResult<Self> {
        unpickle(py, pickled).map(Self)
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<(Vec<u8>,)> {
        Ok((pickle(py, &self.0)?,))
    }

    fn fields(&self, py: Python<'_>) -> PyResult<Fields> {
        let solution = &self.0;
        released(py, || {
            Ok(Fields {
                status: solution.status.to_string(),
                tree: tree(&solution.tree),
                lower_bound: solution.lower_bound.to_f64(),
                gap: solution.gap(),
                tolerance: solution.tolerance.to_f64(),
                alternatives: solution.alternatives.iter().map(tree).collect(),
                engine: solution.engine.clone(),
                nodes: solution.nodes,
                seconds: solution.seconds,
                history: solution.history.iter().map(moment).collect(),
            })
        })
    }
}
