//! A problem's own costs and weights in floats, for bounds that hold on all its trees. The model
//! cannot give those, as presolve keeps only what the optimum needs.

use multiversion::multiversion;

use super::{Budget, Problem};
use crate::instance::Costs;
use crate::matrix::{Cells, Integer, with_cells};
use crate::objective::Criterion;
use crate::{Cost, EdgeId, Number};

const LANES: usize = 8;

enum Rows<'a> {
    /// Each cost is its cell times `unit`.
    Shared {
        cells: &'a Cells,
        unit: f64,
    },
    Copied(Vec<f64>),
}

/// The costs and the weights of a problem, each within a few roundings of its true value.
///
/// A tree's *outcomes* here are what the objective ranks in each scenario, and after those, by how
/// much it is over each budget. *Factors* have one number for each of them.
pub struct Floats<'a> {
    problem: &'a Problem,
    scenario_count: usize,
    rows: Rows<'a>,
    /// The column of each budget.
    budgets: Vec<Vec<f64>>,
}

#[multiversion(targets("x86_64+avx2"))]
fn dot<T: Copy>(row: &[T], factors: &[f64], float: impl Fn(T) -> f64) -> f64 {
    let (cells, last_cells) = row.as_chunks::<LANES>();
    let (factors, last_factors) = factors.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for (cells, factors) in cells.iter().zip(factors) {
        for lane in 0..LANES {
            sums[lane] += float(cells[lane]) * factors[lane];
        }
    }
    let last = last_cells.iter().zip(last_factors);
    let last: f64 = last.map(|(&cell, factor)| float(cell) * factor).sum();
    last + sums.iter().sum::<f64>()
}

impl<'a> Floats<'a> {
    /// It shares the costs if the instance keeps them as integers, and otherwise copies them.
    pub fn new(problem: &'a Problem) -> Self {
        let rows = match &problem.instance.costs {
            Costs::FixedPoint { cells, places } => Rows::Shared {
                cells,
                unit: Cost::from_fixed_point(1, *places).to_f64(),
            },
            Costs::Decimal(costs) => Rows::Copied(costs.iter().map(|cost| cost.to_f64()).collect()),
        };
        let column = |budget: &Budget| budget.costs().iter().map(|cost| cost.to_f64()).collect();
        Self {
            problem,
            scenario_count: problem.instance.scenarios().len(),
            rows,
            budgets: problem.budgets().iter().map(column).collect(),
        }
    }

    /// How many of the outcomes are of scenarios.
    pub fn scenario_count(&self) -> usize {
        self.scenario_count
    }

    fn row(&self, edge: EdgeId) -> std::ops::Range<usize> {
        edge.index() * self.scenario_count..(edge.index() + 1) * self.scenario_count
    }

    /// An edge's cost in each budget, times that budget's factor.
    fn charges(&self, edge: EdgeId, factors: &[f64]) -> impl Iterator<Item = f64> {
        let pairs = self.budgets.iter().zip(&factors[self.scenario_count..]);
        pairs.map(move |(column, factor)| column[edge.index()] * factor)
    }

    /// The sum of what an edge adds to the outcomes, each times its factor.
    #[inline]
    pub fn weighted_sum(&self, edge: EdgeId, factors: &[f64]) -> f64 {
        let row = self.row(edge);
        let weights = &factors[..self.scenario_count];
        let sum = match &self.rows {
            Rows::Shared { cells, unit } => with_cells!(cells, cells => {
                unit * dot(&cells[row], weights, |cell| cell.to_i64() as f64)
            }),
            Rows::Copied(costs) => dot(&costs[row], weights, |cost| cost),
        };
        sum + self.charges(edge, factors).sum::<f64>()
    }

    /// The sizes of that sum's terms come to at most this, if the scenarios' factors sum to 1.
    pub fn size(&self, edge: EdgeId, factors: &[f64]) -> f64 {
        let row = self.row(edge);
        let largest = match &self.rows {
            Rows::Shared { cells, unit } => with_cells!(cells, cells => {
                let sizes = cells[row].iter().map(|cell| cell.to_i64().unsigned_abs());
                unit * sizes.max().unwrap_or(0) as f64
            }),
            Rows::Copied(costs) => costs[row]
                .iter()
                .fold(0.0, |most, cost| cost.abs().max(most)),
        };
        largest + self.charges(edge, factors).map(f64::abs).sum::<f64>()
    }

    /// The outcomes of a tree with no edge.
    pub fn origin(&self) -> Vec<f64> {
        let mut origin = vec![0.0; self.scenario_count];
        if self.problem.is_regret() {
            let optima = self.problem.scenario_optima().iter();
            origin = optima.map(|optimum| -optimum.to_f64()).collect();
        }
        let budgets = self.problem.budgets().iter();
        origin.extend(budgets.map(|budget| -budget.limit().to_f64()));
        origin
    }

    /// Adds an edge's costs to the outcomes.
    #[inline]
    pub fn add(&self, edge: EdgeId, outcomes: &mut [f64]) {
        let row = self.row(edge);
        match &self.rows {
            Rows::Shared { cells, unit } => with_cells!(cells, cells => {
                for (outcome, cell) in outcomes.iter_mut().zip(&cells[row]) {
                    *outcome += unit * cell.to_i64() as f64;
                }
            }),
            Rows::Copied(costs) => {
                for (outcome, cost) in outcomes.iter_mut().zip(&costs[row]) {
                    *outcome += cost;
                }
            }
        }
        for (excess, column) in outcomes[self.scenario_count..]
            .iter_mut()
            .zip(&self.budgets)
        {
            *excess += column[edge.index()];
        }
    }

    /// The weight that falls on each scenario when they rank as these outcomes do, and zero for
    /// each budget. Each is the float nearest to the exact weight.
    pub fn weights_at(&self, outcomes: &[f64]) -> Vec<f64> {
        let mut order = Vec::from_iter(0..self.scenario_count);
        order.sort_unstable_by(|&a, &b| outcomes[b].total_cmp(&outcomes[a]));
        let mut weights = vec![0.0; outcomes.len()];
        let mut share_out = |by_rank: &[Number]| {
            for (weight, &scenario) in by_rank.iter().zip(&order) {
                weights[scenario] = weight.to_f64();
            }
        };
        match &self.problem.criterion {
            Criterion::Ranks(by_rank) => share_out(by_rank),
            Criterion::Probable {
                curve,
                probabilities,
            } => share_out(&curve.weights(order.iter().map(|&at| &probabilities[at]))),
        }
        weights
    }

    /// Whether those weights, for any outcomes, give every tree at most its value.
    pub fn is_convex(&self) -> bool {
        match &self.problem.criterion {
            Criterion::Ranks(weights) => weights.is_sorted_by(|worse, better| worse >= better),
            Criterion::Probable { curve, .. } => curve.is_concave(),
        }
    }
}
