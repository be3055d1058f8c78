//! Problems that differ a little from a solved one. An explanation searches thousands of them.

use super::{Problem, ProblemBuilder};
use crate::objective::Criterion;
use crate::presolve::Origins;
use crate::{EdgeId, Instance, Number};

/// The settings that only such problems have.
#[derive(Clone, Debug, Default)]
pub(super) struct Variation {
    /// The edges that a tree may hold besides the required ones, in rising order. By default, all.
    pub(super) candidates: Option<Vec<EdgeId>>,
    /// An allowed tree, in rising order.
    start: Option<Vec<EdgeId>>,
    mean_share: Option<Number>,
    optima: Option<Vec<Number>>,
}

impl Variation {
    pub(super) fn criterion(&self, given: Criterion) -> Criterion {
        match &self.mean_share {
            Some(share) => given.blended(share),
            None => given,
        }
    }

    pub(super) fn optima(&self, instance: &Instance) -> Vec<Number> {
        let known = self.optima.clone();
        known.unwrap_or_else(|| instance.scenario_optima())
    }

    /// The tree to start from as edges of the model, unless presolve has ruled it out.
    pub(super) fn start(&self, fixed: &[EdgeId], origins: &Origins) -> Option<Vec<usize>> {
        let start = self.start.as_ref()?;
        let is_held = |edge: &EdgeId| start.binary_search(edge).is_ok();
        let free = origins.iter().enumerate().filter(|(_, id)| is_held(id));
        let tree: Vec<usize> = free.map(|(edge, _)| edge).collect();
        (tree.len() + fixed.len() == start.len() && fixed.iter().all(is_held)).then_some(tree)
    }
}

impl Problem {
    /// The settings of a search for one tree of least value. Under leximax that is the worst total.
    #[doc(hidden)]
    pub fn variation(&self) -> ProblemBuilder {
        let mut builder = self.to_builder().alternatives(1);
        if self.model.is_leximax() {
            builder = builder.weights("max".parse().expect("a name of weights"));
        }
        builder.variation.optima = self.is_regret().then(|| self.scenario_optima().to_vec());
        builder
    }
}

impl ProblemBuilder {
    /// Forbids all edges but these and the required ones, at no cost for each of the others. They
    /// are in rising order, and have to span the graph.
    #[doc(hidden)]
    pub fn among(mut self, candidates: Vec<EdgeId>) -> Self {
        debug_assert!(candidates.is_sorted());
        self.variation.candidates = Some(candidates);
        self
    }

    /// Gives every engine this tree as an incumbent. It is in rising order, and spans the graph.
    #[doc(hidden)]
    pub fn starting_from(mut self, tree: Vec<EdgeId>) -> Self {
        debug_assert!(tree.is_sorted());
        self.variation.start = Some(tree);
        self
    }

    /// Moves this share of the weight, from 0 to below 1, to the expected outcome.
    #[doc(hidden)]
    pub fn blended_with_mean(mut self, share: Number) -> Self {
        self.variation.mean_share = Some(share);
        self
    }
}
