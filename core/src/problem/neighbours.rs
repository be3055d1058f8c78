//! The exact values of the trees that are one swap from a given tree, and the grid that all values
//! lie on.

use super::{Budget, Problem, Tree};
use crate::instance::Costs;
use crate::matrix::{Cells, Integer, with_cells};
use crate::numbers::{count, power_of_ten, whole};
use crate::objective::IntegerWeights;
use crate::{EdgeId, Number};

/// Outcomes and costs up to this size leave room for a swap, and for weights up to 2^61.
const LARGEST: i64 = 1 << 60;

/// Values trees near one tree, on the instance's own numbers.
pub struct Neighbours<'a> {
    problem: &'a Problem,
    outcomes: Vec<Number>,
    /// What the tree leaves of each budget.
    spare: Vec<Number>,
    /// Every tree's value is a whole multiple of it.
    step: Option<Number>,
    /// The cells, and the outcomes of the model's scenarios in their unit, if both fit and there is
    /// a step.
    integers: Option<(&'a Cells, Vec<i64>)>,
}

impl<'a> Neighbours<'a> {
    /// The neighbours of an allowed tree.
    pub fn new(problem: &'a Problem, tree: &Tree) -> Self {
        let spare = |budget: &Budget| &Number::from(budget.limit()) - &budget.total(&tree.edges);
        let mut neighbours = Self {
            problem,
            outcomes: problem.outcomes(&tree.costs).into_owned(),
            spare: problem.budgets().iter().map(spare).collect(),
            step: None,
            integers: None,
        };
        let essential = problem.criterion.essential();
        let weights = essential.and_then(|essential| IntegerWeights::new(&essential.criterion));
        if let Costs::FixedPoint { cells, places } = &problem.instance.costs
            && weights.is_ok_and(|weights| weights.error.is_zero())
        {
            let total_weight = whole(problem.model.owa().total_weight());
            neighbours.step = Some(&power_of_ten(-places) / &total_weight);
            let fits = |integer: &i64| (-LARGEST..LARGEST).contains(integer);
            let per_unit = power_of_ten(*places);
            let in_units = |&scenario: &usize| {
                let outcome = neighbours.outcomes[scenario].times(&per_unit).to_i128()?;
                i64::try_from(outcome).ok().filter(fits)
            };
            let outcomes: Option<_> = problem.scenarios.iter().map(in_units).collect();
            let range = cells.range();
            if fits(range.start()) && fits(range.end()) {
                neighbours.integers = outcomes.map(|outcomes| (&**cells, outcomes));
            }
        }
        neighbours
    }

    /// The value of the tree with `entering` in place of `leaving`, unless that breaks a budget.
    pub fn value(&self, entering: EdgeId, leaving: EdgeId) -> Option<Number> {
        for (budget, spare) in self.problem.budgets().iter().zip(&self.spare) {
            let cost = |edge: EdgeId| Number::from(budget.costs()[edge.index()]);
            if &cost(entering) - &cost(leaving) > *spare {
                return None;
            }
        }
        let Problem {
            instance,
            scenarios,
            ..
        } = self.problem;
        let (Some((cells, outcomes)), Some(step)) = (&self.integers, &self.step) else {
            let added = instance.totals(&[entering]);
            let dropped = instance.totals(&[leaving]);
            let swapped = |at: usize| &(&self.outcomes[at] + &added[at]) - &dropped[at];
            let outcomes = Vec::from_iter((0..self.outcomes.len()).map(swapped));
            return Some(self.problem.criterion.evaluate(&outcomes).value);
        };
        let q = self.outcomes.len();
        let outcomes: Vec<i64> = with_cells!(cells, cells => {
            let added = &cells[entering.index() * q..][..q];
            let dropped = &cells[leaving.index() * q..][..q];
            let pairs = outcomes.iter().zip(scenarios);
            pairs.map(|(outcome, &at)| outcome + added[at].to_i64() - dropped[at].to_i64()).collect()
        });
        Some(&whole(self.problem.model.owa().value(&outcomes)) * step)
    }

    /// A number that no tree's value is below if none is below `bound`. It is the next value on the
    /// grid, or else a short decimal just under the bound.
    pub fn at_least(&self, bound: f64) -> Option<Number> {
        let bound = Number::from_float(bound)?;
        Some(match &self.step {
            Some(step) => &(&bound / step).ceil() * step,
            None if bound.is_zero() => bound,
            None => {
                let unit = power_of_ten(bound.rough_log10() - 17);
                &(&bound / &unit).floor() * &unit
            }
        })
    }
}

impl Problem {
    /// The expectation of a tree's plain totals.
    #[doc(hidden)]
    pub fn mean_of(&self, tree: &Tree) -> Number {
        let Some(probabilities) = self.probabilities() else {
            return &Number::total(&tree.costs) / &count(tree.costs.len());
        };
        let terms = probabilities.iter().zip(&tree.costs);
        let sum = terms.fold(whole(0), |sum, (share, total)| &sum + &share.times(total));
        sum.in_lowest_terms()
    }
}
