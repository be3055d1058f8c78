//! An instance with its objective and constraints.

mod budget;
mod builder;
mod floats;
mod neighbours;
mod tree;
mod variation;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

pub use budget::Budget;
pub use builder::ProblemBuilder;
pub use floats::Floats;
pub use neighbours::Neighbours;
pub use tree::Tree;

use crate::objective::Criterion;
use crate::presolve::{Constraints, Origins};
use crate::{EdgeId, Error, Instance, Model, Number, Weights};

/// What is to be solved: an instance, an objective and constraints, checked and restated as a
/// [`Model`].
#[derive(Clone, Debug)]
pub struct Problem {
    settings: ProblemBuilder,
    instance: Arc<Instance>,
    weights: Weights,
    regret: bool,
    alternatives: Option<usize>,
    criterion: Criterion,
    constraints: Constraints,
    optima: OnceLock<Vec<Number>>,
    mean_tree: OnceLock<Tree>,
    model: Model,
    /// The edges that the model leaves out because every tree holds them.
    pub(crate) fixed: Vec<EdgeId>,
    pub(crate) origins: Origins,
    /// The instance's index of each scenario of the model.
    pub(crate) scenarios: Vec<usize>,
    /// Whether some costs of the model were cut down to a ceiling.
    pub(crate) capped: bool,
}

impl Problem {
    /// The instance.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The problem in integers, for engines.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The weights as they were given.
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    /// The probability of each scenario, scaled to sum 1, if they were given.
    pub fn probabilities(&self) -> Option<Vec<Number>> {
        match &self.criterion {
            Criterion::Ranks(_) => None,
            Criterion::Probable { probabilities, .. } => Some(probabilities.clone()),
        }
    }

    /// Whether totals count less each scenario's own optimum.
    pub fn is_regret(&self) -> bool {
        self.regret
    }

    /// The edges that every tree must hold, in input order.
    pub fn required(&self) -> impl ExactSizeIterator<Item = EdgeId> {
        self.constraints.required.iter().copied()
    }

    /// The edges that no tree may hold, in input order.
    pub fn forbidden(&self) -> impl ExactSizeIterator<Item = EdgeId> {
        self.constraints.forbidden.iter().copied()
    }

    /// The budgets that every tree must keep, in the order in which they were given.
    pub fn budgets(&self) -> &[Budget] {
        &self.settings.budgets
    }

    /// How many of the best trees were asked for, if alternatives were.
    pub fn alternatives(&self) -> Option<usize> {
        self.alternatives
    }

    /// Zero, or where numbers had to be rounded, the difference in value below which the model may
    /// misorder two trees.
    pub fn tolerance(&self) -> Number {
        self.model.units.tolerance()
    }

    /// Each scenario's own optimum over all trees, whatever the constraints. The first call
    /// computes them.
    pub fn scenario_optima(&self) -> &[Number] {
        self.optima.get_or_init(|| self.instance.scenario_optima())
    }

    /// One of the [`scenario_optima`](Self::scenario_optima), without computing the others.
    #[doc(hidden)]
    pub fn scenario_optimum(&self, scenario: usize) -> Number {
        match self.optima.get() {
            Some(optima) => optima[scenario].clone(),
            None => self.instance().scenario_optimum(scenario),
        }
    }

    /// The allowed tree of least mean cost (expected cost, under probabilities), prohibitive edges
    /// aside. It may be over a budget. The first call computes it.
    pub fn mean_tree(&self) -> Tree {
        let compute = || self.tree(&self.model.weighted_tree(self.model.owa.masses()));
        self.mean_tree.get_or_init(compute).clone()
    }

    /// The totals and the value of these edges, or why they are not an allowed spanning tree.
    pub fn evaluate(&self, edges: &[EdgeId]) -> Result<Tree, Error> {
        let edges = self
            .constraints
            .check_tree(self.instance(), edges)
            .map_err(Error::NotATree)?;
        for budget in self.budgets() {
            budget.check_tree(&edges)?;
        }
        Ok(self.with_totals(edges))
    }

    /// The tree of the instance that a spanning tree of the model stands for.
    pub fn tree(&self, model_edges: &[usize]) -> Tree {
        self.with_totals(self.instance_edges(model_edges))
    }

    /// The instance's edge behind an edge of the model.
    pub fn edge_id(&self, model_edge: usize) -> EdgeId {
        self.origins.of(model_edge)
    }

    /// As [`tree`](Self::tree), for edges that an engine claims to be a spanning tree.
    pub(crate) fn checked_tree(&self, model_edges: &[usize]) -> Result<Tree, Error> {
        self.evaluate(&self.instance_edges(model_edges))
    }

    fn instance_edges(&self, model_edges: &[usize]) -> Vec<EdgeId> {
        let chosen = model_edges.iter().map(|&edge| self.origins.of(edge));
        let mut edges: Vec<EdgeId> = chosen.chain(self.fixed.iter().copied()).collect();
        edges.sort_unstable();
        edges
    }

    /// What the objective ranks: the totals, or the regrets.
    fn outcomes<'a>(&self, totals: &'a [Number]) -> Cow<'a, [Number]> {
        if !self.regret {
            return Cow::Borrowed(totals);
        }
        let pairs = totals.iter().zip(self.scenario_optima());
        pairs.map(|(total, optimum)| total - optimum).collect()
    }

    /// A key that orders trees exactly as the objective does.
    pub(crate) fn sort_key(&self, tree: &Tree) -> Vec<Number> {
        if !self.model.leximax {
            return vec![tree.objective.clone()];
        }
        let mut key = self.outcomes(&tree.costs).into_owned();
        key.sort_unstable_by(|a, b| b.cmp(a));
        key
    }

    fn with_totals(&self, edges: Vec<EdgeId>) -> Tree {
        let costs = self.instance.totals(&edges);
        let evaluation = self.criterion.evaluate(&self.outcomes(&costs));
        Tree {
            edges,
            costs,
            objective: evaluation.value,
            weights: evaluation.weights.into_owned(),
        }
    }
}
