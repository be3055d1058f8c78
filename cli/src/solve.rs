//! Solving, evaluating and listing trees under a set of [`Options`].

use std::iter::Take;
use std::sync::Arc;

use owatree_core::{EdgeId, Engine, Instance, Observer, Problem, Solution, Tree};
use owatree_kbest::RankedTrees;

use crate::{Error, Options};

/// Finds the best tree with the engine and within the limits of `options`.
///
/// Under the branch and bound, the paper's polynomial cases take one Kruskal instead: see [`Solution::shortcut`].
pub fn solve(problem: &Problem, options: &Options, observer: &dyn Observer) -> Result<Solution, Error> {
    let (method, limits) = (options.method()?, options.limits());
    if method.has_bound() {
        // The check comes first, so that whether a bound is refused never depends on the costs.
        method.check_bound(problem.model())?;
        if let Some(solution) = problem.solve_if_polynomial(&limits)? {
            return Ok(solution);
        }
    }
    Ok(method.solve(problem, &limits, observer)?)
}

/// A given tree beside the best that a search finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The given tree, with its totals and its value.
    pub tree: Tree,
    /// The optimum, or a bound on it if the search was cut short.
    pub best: Solution,
}

/// Values `edges` and solves the problem, or says why they are not an allowed spanning tree.
pub fn evaluate(
    problem: &Problem,
    edges: &[EdgeId],
    options: &Options,
    observer: &dyn Observer,
) -> Result<Evaluation, Error> {
    Ok(Evaluation { tree: problem.evaluate(edges)?, best: solve(problem, options, observer)? })
}

/// The `count` cheapest trees by mean cost, which is each one's `objective`. They are found as they are asked for.
///
/// `usize::MAX` lists every tree. Of the options, only `require`, `forbid` and `forest` apply.
pub fn enumerate(
    instance: impl Into<Arc<Instance>>,
    count: usize,
    options: &Options,
) -> Result<Take<RankedTrees>, Error> {
    // The count tells the problem which edges are too dear to matter, so that they do not set the scale of the rest.
    let problem = options.constrained(instance.into())?.weights("mean".parse()?).alternatives(count.max(1)).build()?;
    Ok(RankedTrees::new(Arc::new(problem)).take(count))
}

/// A one-line warning if the weights give more to the best scenario than to the worst, as reversed ones would.
pub fn weights_warning(problem: &Problem) -> Option<String> {
    let weights = problem.weights().by_rank(problem.instance().scenarios().len()).ok()?;
    (weights.last() > weights.first()).then(|| {
        let weights = problem.weights();
        format!(
            "the weights {weights} give more to the best scenario than to the worst: the first weight is the worst's"
        )
    })
}
