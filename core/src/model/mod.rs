//! A problem restated in integers, for engines.

mod budget;
mod units;

use serde::{Deserialize, Serialize};

pub use budget::BudgetRow;
pub(crate) use units::Units;

use crate::graph::kruskal;
use crate::matrix::CostMatrix;
use crate::{Number, Owa, Value};

/// What an engine solves: a connected multigraph without loops, with non-negative integer costs.
///
/// A tree's total in each scenario is the [`base`](Self::base) plus the costs of its edges, and
/// stays below 2^62. Its value is the [`owa`](Self::owa) of those totals. Everything else is
/// already folded in: required edges are contracted, forbidden and prohibitive ones are gone, the
/// components of a forest are joined at one vertex, regret is part of the base, and scenarios of
/// probability zero are left out. So there may be one vertex and no edge.
///
/// Vertices, edges and scenarios are numbered from 0. The edge numbers are the model's own:
/// [`Problem::tree`](crate::Problem::tree) turns them into the instance's. The serialised form is
/// for passing a model between processes of one release, not for storage.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Model {
    pub(crate) vertex_count: usize,
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) costs: CostMatrix,
    pub(crate) base: Vec<i64>,
    pub(crate) owa: Owa,
    pub(crate) leximax: bool,
    pub(crate) wanted: usize,
    pub(crate) budgets: Vec<BudgetRow>,
    pub(crate) units: Units,
    /// A tree that every run is offered at its start.
    #[serde(skip)]
    pub(crate) start: Option<Vec<usize>>,
}

impl Model {
    /// The number of vertices, n.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of edges, m.
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// The number of scenarios, q.
    #[inline]
    pub fn scenario_count(&self) -> usize {
        self.base.len()
    }

    /// The two ends of each edge.
    pub fn ends(&self) -> &[[u32; 2]] {
        &self.ends
    }

    /// The cost of an edge in each scenario.
    ///
    /// With more than 32 scenarios the model may keep its costs in fewer bits, and the first call
    /// then makes a copy of them all.
    #[inline]
    pub fn costs(&self, edge: usize) -> &[i64] {
        self.costs.wide_row(edge)
    }

    /// The costs as they are stored.
    #[doc(hidden)]
    #[inline]
    pub fn cost_matrix(&self) -> &CostMatrix {
        &self.costs
    }

    /// The non-negative part of each total that all trees share.
    pub fn base(&self) -> &[i64] {
        &self.base
    }

    /// The objective. Under leximax it is the maximum, and only the first of the ranks to be
    /// proved.
    pub fn owa(&self) -> &Owa {
        &self.owa
    }

    /// Whether trees are ordered by their totals sorted from worst to best.
    pub fn is_leximax(&self) -> bool {
        self.leximax
    }

    /// How many of the best trees are wanted: 1 unless alternatives were asked for.
    pub fn trees_wanted(&self) -> usize {
        self.wanted
    }

    /// The budgets that some tree breaks. [`Run::start`](crate::Run::start) refuses a model that
    /// has one.
    #[doc(hidden)]
    #[inline]
    pub fn budgets(&self) -> &[BudgetRow] {
        &self.budgets
    }

    /// Whether a tree is within every budget.
    #[doc(hidden)]
    pub fn fits(&self, tree: &[usize]) -> bool {
        let fits = |budget: &BudgetRow| budget.room_after(tree.iter().copied()) >= 0;
        self.budgets.iter().all(fits)
    }

    /// Trees that are likely to fit: the least under each budget, and under all together.
    pub(crate) fn thrifty_trees(&self) -> impl Iterator<Item = Vec<usize>> {
        let together = (self.budgets.len() > 1)
            .then(|| self.minimum_tree(|edge| BudgetRow::strain(&self.budgets, edge)));
        let least = |budget: &BudgetRow| self.minimum_tree(|edge| budget.loads[edge]);
        self.budgets.iter().map(least).chain(together)
    }

    /// The total of a tree in each scenario, the base included.
    pub fn totals(&self, tree: &[usize]) -> Vec<i64> {
        let mut totals = self.base.clone();
        self.costs.add_rows(tree.iter().copied(), &mut totals);
        totals
    }

    /// A minimum spanning tree under `key`, by Kruskal's algorithm. Ties go to the earlier edge.
    pub fn minimum_tree<K: Ord + Copy>(&self, key: impl FnMut(usize) -> K) -> Vec<usize> {
        kruskal(self.vertex_count, &self.ends, key)
    }

    /// A minimum spanning tree under the sum of the costs times these non-negative factors.
    pub(crate) fn weighted_tree(&self, factors: &[i64]) -> Vec<usize> {
        let sum = self.costs.weighted_sums(factors);
        if self.costs.sums_fit(factors) {
            self.minimum_tree(|edge| sum(edge) as i64)
        } else {
            self.minimum_tree(sum)
        }
    }

    /// Whether the graph is connected and has no loop, each edge has its costs, and no base is
    /// negative.
    pub(crate) fn is_well_formed(&self) -> bool {
        self.minimum_tree(|edge| edge).len() + 1 == self.vertex_count
            && self.ends.iter().all(|[u, v]| u != v)
            && self.costs.cells().len() == self.edge_count() * self.scenario_count()
            && self.base.iter().all(|&base| base >= 0)
    }

    /// A lower bound on the model's values, as a lower bound on the objective in the input's units.
    pub fn bound_in_input_units(&self, bound: Value) -> Number {
        &self.units.of(bound) - &self.units.error
    }
}
